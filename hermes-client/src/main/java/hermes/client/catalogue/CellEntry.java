package hermes.client.catalogue;

import hermes.client.jdbc.Dialect;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What the owner has declared of a table of cells, as docs/cells.md specifies it.
 *
 * @param database where the entry was written; a restored dump may stand elsewhere
 * @param id the same in all entries of one table, and in no other table's
 * @param generation larger in each later entry for this name
 * @param keyId the key of new cells, and of the entry's own MAC
 * @param oldKeyId the key of the other cells, while the table changes keys
 * @param key the columns that identify a row
 * @param declared with the columns that are moving
 */
public record CellEntry(
        String table,
        String database,
        String id,
        long generation,
        String keyId,
        @Nullable String oldKeyId,
        Origin origin,
        List<String> key,
        Declared declared,
        @Nullable Move move) {
    /** Who made the table. */
    public enum Origin {
        LOAD,
        /** A load that numbers the rows. */
        NUMBERED,
        USER
    }

    /**
     * Columns that the table may have in either form.
     *
     * @param triggers the table's triggers in their order. Those of UPDATE are muted for the copy, and must be put back
     */
    public record Move(boolean encrypting, List<String> columns, List<Trigger> triggers) {}

    /**
     * A trigger as its users wrote it.
     *
     * @param statement its CREATE TRIGGER, which means what it meant only in its dialect
     * @param lost whether it goes with the plaintext
     */
    public record Trigger(String name, String statement, Dialect dialect, boolean lost) {}

    /** The time serves to order the entries of a table that was dropped and made anew. */
    public static CellEntry first(
            String database, String table, String keyId, Origin origin, List<String> key, Declared declared) {
        String id = UUID.randomUUID().toString();
        return new CellEntry(table, database, id, System.currentTimeMillis(), keyId, null, origin, key, declared, null);
    }

    public CellEntry withKeys(String newKeyId, @Nullable String formerKeyId) {
        return new CellEntry(table, database, id, next(), newKeyId, formerKeyId, origin, key, declared, move);
    }

    public CellEntry with(Declared now, @Nullable Move moving) {
        return new CellEntry(table, database, id, next(), keyId, oldKeyId, origin, key, now, moving);
    }

    public CellEntry withKey(List<String> columns) {
        return new CellEntry(table, database, id, generation, keyId, oldKeyId, origin, columns, declared, move);
    }

    /** This entry as the next of the same table. */
    public CellEntry continuing(CellEntry last) {
        return new CellEntry(table, database, last.id, last.next(), keyId, oldKeyId, origin, key, declared, move);
    }

    /** As it is to be written in that database. Views elsewhere belong to the table of which it is a copy. */
    public CellEntry in(String place) {
        Declared here = place.equals(database)
                ? declared
                : declared.withViews(declared.views().stream()
                        .filter(view -> view.database().isEmpty())
                        .toList());
        return new CellEntry(table, place, id, generation, keyId, oldKeyId, origin, key, here, move);
    }

    /** Whether it only says that the table has become an ordinary one. */
    public boolean isTombstone() {
        return declared.columns().isEmpty();
    }

    /** What is declared while the moving columns are plain. */
    public Declared whilePlain() {
        return move == null ? declared : declared.without(move.columns());
    }

    /** The column that gathers the values of one that is being unprotected. */
    public String plainCopy(String column) {
        return Schema.PLAIN_COPY + declared.names().indexOf(column);
    }

    private long next() {
        return Math.max(generation + 1, System.currentTimeMillis());
    }
}
