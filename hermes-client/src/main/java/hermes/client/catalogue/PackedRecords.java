package hermes.client.catalogue;

import hermes.client.Column;
import hermes.client.keys.KeyChain;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that the owner has seen in packed tables. Their catalogue has no MAC, since a load needs only the public
 * key, and a change of the table does not update it. Names of tables are as the server keeps them.
 */
public final class PackedRecords {
    static final String SUFFIX = ".packs";

    private static final String START = "hermes packs 1";

    private final Records folders;

    /** What read-only folders could not take. */
    private final Map<Path, Seen> unwritten = new ConcurrentHashMap<>();

    /** The files that they could not give up. */
    private final Set<Path> forgotten = ConcurrentHashMap.newKeySet();

    /** One record, whose columns are all that users see, in order. */
    public record Seen(Path file, String database, String table, List<String> columns, List<String> encrypted) {}

    public PackedRecords(KeyChain keys) {
        folders = new Records(keys);
    }

    /** All that can be read. A damaged one fails only the table that it is for. */
    public List<Seen> all() {
        List<Seen> all =
                new ArrayList<>(folders.readAll(file -> file.toString().endsWith(SUFFIX), PackedRecords::read));
        all.removeIf(seen -> forgotten.contains(seen.file()));
        all.addAll(unwritten.values());
        return all;
    }

    /** For a table that the server says has neither packs nor cells. */
    public void requireNone(String database, String table) {
        for (Seen seen : of(database, table)) {
            throw differs(seen, "it is not packed");
        }
    }

    public void requireNoneOpen(String database, String table, List<Column> columns) {
        for (Seen seen : of(database, table)) {
            for (Column column : columns) {
                if (column instanceof Column.Plain && Declared.has(seen.encrypted(), column.name())) {
                    throw differs(seen, "the column " + column.name() + " is not encrypted");
                }
            }
        }
    }

    /** For a table that has come to have cells, and so has a record of its entry. */
    public void giveWayTo(String database, String table, CellEntry entry) {
        for (Seen seen : of(database, table)) {
            if (!seen.encrypted().stream()
                    .allMatch(name -> Declared.has(entry.whilePlain().names(), name))) {
                throw differs(seen, "it has other encrypted columns");
            }
            forget(database, table);
        }
    }

    /** Keeps a table's columns, unless an encrypted one has left its place. Then it gives the record that says so. */
    public Optional<Path> follow(String database, String table, List<Column> columns) {
        requireNoneOpen(database, table, columns);
        List<String> names = columns.stream().map(Column::name).toList();
        List<String> encrypted = columns.stream()
                .filter(Column.Encrypted.class::isInstance)
                .map(Column::name)
                .toList();
        List<Seen> known = of(database, table);
        for (Seen seen : known) {
            if (!seen.encrypted().stream().allMatch(name -> hasStayed(name, seen.columns(), names))) {
                return Optional.of(seen.file());
            }
        }
        files(database, table)
                .map(file -> new Seen(file, database, table, names, encrypted))
                .filter(now -> !known.contains(now))
                .forEach(this::keep);
        return Optional.empty();
    }

    public void forget(String database, String table) {
        files(database, table).forEach(file -> {
            unwritten.remove(file);
            if (Records.isWritable(file)) {
                Records.delete(file);
            } else {
                forgotten.add(file);
            }
        });
    }

    /**
     * Whether no column has changed sides. A new one right behind it counts too, if others follow: the server could
     * only be told to put that behind the plain column before.
     */
    private static boolean hasStayed(String column, List<String> before, List<String> now) {
        int was = before.indexOf(column);
        int is = now.indexOf(column);
        return is >= 0
                && !Declared.meet(before.subList(0, was), now.subList(is, now.size()))
                && !Declared.meet(before.subList(was, before.size()), now.subList(0, is))
                && (was + 1 == before.size()
                        || !now.contains(before.get(was + 1))
                        || now.indexOf(before.get(was + 1)) == is + 1);
    }

    private List<Seen> of(String database, String table) {
        return files(database, table)
                .map(file -> unwritten.containsKey(file) || forgotten.contains(file) ? unwritten.get(file) : read(file))
                .filter(Objects::nonNull)
                .toList();
    }

    private Stream<Path> files(String database, String table) {
        return folders.files(database, table).stream().map(file -> file.resolveSibling(file.getFileName() + SUFFIX));
    }

    private void keep(Seen seen) {
        if (!Records.isWritable(seen.file())) {
            unwritten.put(seen.file(), seen);
            return;
        }
        StringBuilder text = new StringBuilder(START + "\n");
        EntryFormat.line(text, "table", seen.table(), seen.database());
        EntryFormat.line(text, "columns", seen.columns(), seen.encrypted());
        Records.write(seen.file(), seen.table(), text.toString());
    }

    private static @Nullable Seen read(Path file) {
        return Records.read(file, text -> {
            List<String> lines = text.lines().toList();
            if (lines.size() != 3 || !lines.get(0).equals(START) || !text.endsWith("\n")) {
                throw new IllegalArgumentException("no record of packs");
            }
            EntryFormat.Words place = new EntryFormat.Words(lines.get(1));
            EntryFormat.Words columns = new EntryFormat.Words(lines.get(2));
            String table = place.text();
            Seen seen = new Seen(file, place.text(), table, columns.list(), columns.list());
            if (!seen.columns().containsAll(seen.encrypted())) {
                throw new IllegalArgumentException("an encrypted column has no place");
            }
            return seen;
        });
    }

    private DamageException differs(Seen seen, String claim) {
        return new DamageException(
                seen.table(),
                "you have seen it as a packed table, and the server now says that " + claim
                        + "; if this is another table of the same name, or it is gone for good, "
                        + (unwritten.containsKey(seen.file()) ? "restart the proxy" : "delete " + seen.file()));
    }
}
