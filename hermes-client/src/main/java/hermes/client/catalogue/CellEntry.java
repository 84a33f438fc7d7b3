package hermes.client.catalogue;

import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.Dialect;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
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
 * @param change one of its schema that has been announced, and may or may not have happened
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
        @Nullable Move move,
        @Nullable Change change) {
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

    /** What the entry is to say as soon as the server shows a sign, which the statement itself gives. */
    public record Change(Sign sign, List<String> key, Declared declared) {}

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
        return new CellEntry(
                table, database, id, System.currentTimeMillis(), keyId, null, origin, key, declared, null, null);
    }

    public CellEntry withKeys(String newKeyId, @Nullable String formerKeyId) {
        return new CellEntry(table, database, id, next(), newKeyId, formerKeyId, origin, key, declared, move, change);
    }

    public CellEntry with(Declared now, @Nullable Move moving) {
        return new CellEntry(table, database, id, next(), keyId, oldKeyId, origin, key, now, moving, null);
    }

    public CellEntry announcing(Change coming) {
        return new CellEntry(table, database, id, next(), keyId, oldKeyId, origin, key, declared, null, coming);
    }

    /** This entry without its change, which has happened or not. */
    public CellEntry settled(boolean happened) {
        Change made = happened ? change : null;
        return new CellEntry(
                table,
                database,
                id,
                generation,
                keyId,
                oldKeyId,
                origin,
                made == null ? key : made.key(),
                made == null ? declared : made.declared(),
                move,
                null);
    }

    /**
     * The same, by the server's sign.
     *
     * @param place the database in which it was found
     */
    public CellEntry settled(Sql sql, String place) throws SQLException {
        if (change == null) {
            return this;
        }
        Sign sign = change.sign();
        return settled(sign.isGiven(ColumnTraits.of(sql, sign.databaseFrom(place), sign.name())));
    }

    /** What it declares, and what it will if it has a change. */
    public List<Declared> forms() {
        return change == null ? List.of(declared) : List.of(declared, change.declared());
    }

    /** Whether it has a view, or is about to. */
    public boolean hasViews() {
        return forms().stream().anyMatch(form -> !form.views().isEmpty());
    }

    /** With the same done to each of its {@link #forms}. */
    CellEntry withEach(UnaryOperator<Declared> edit) {
        return new CellEntry(
                table,
                database,
                id,
                generation,
                keyId,
                oldKeyId,
                origin,
                key,
                edit.apply(declared),
                move,
                change == null ? null : new Change(change.sign(), change.key(), edit.apply(change.declared())));
    }

    /** The entry of a name that this table is about to take. */
    public CellEntry vacant(String name) {
        return new CellEntry(
                name,
                database,
                UUID.randomUUID().toString(),
                next(),
                keyId,
                oldKeyId,
                origin,
                List.of(),
                Declared.NOTHING,
                null,
                null);
    }

    public CellEntry withKey(List<String> columns) {
        return new CellEntry(table, database, id, generation, keyId, oldKeyId, origin, columns, declared, move, change);
    }

    /** This entry as the next of the same table. */
    public CellEntry continuing(CellEntry last) {
        return new CellEntry(
                table, database, last.id, last.next(), keyId, oldKeyId, origin, key, declared, move, change);
    }

    /** As it is to be written in that database. Views elsewhere belong to the table of which it is a copy. */
    public CellEntry in(String place) {
        CellEntry moved =
                new CellEntry(table, place, id, generation, keyId, oldKeyId, origin, key, declared, move, change);
        return place.equals(database)
                ? moved
                : moved.withEach(form -> form.withViews(form.views().stream()
                        .filter(view -> view.database().isEmpty())
                        .toList()));
    }

    /** Whether it only says that the table has become an ordinary one. */
    public boolean isTombstone() {
        return declared.columns().isEmpty() && change == null;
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
