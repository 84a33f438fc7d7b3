package hermes.client.protect;

import hermes.HermesException;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.OwnerRecord;
import hermes.client.catalogue.PackedRecords;
import hermes.client.catalogue.Records;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.StoredEntry;
import hermes.client.catalogue.TableName;
import hermes.client.inventory.Field;
import hermes.client.inventory.Place;
import hermes.client.inventory.Relation;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.KeptConnection;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The catalogue's side of one statement that changes tables or views, over a connection of its own. The session that
 * runs the statement must hold the {@link NamedLock#serversName lock} of each table before its entry is read, and until
 * it is settled. For one thread.
 */
public final class SchemaChange implements AutoCloseable {
    private final KeptConnection connection;
    private final KeyChain keys;
    private final Map<Place, CellEntry> announced = new LinkedHashMap<>();

    /** The generation of each entry as it was last read or written; none if there was no row. */
    private final Map<Place, Long> generations = new HashMap<>();

    public SchemaChange(DataSource source, KeyChain keys) {
        this.connection = new KeptConnection(source);
        this.keys = keys;
    }

    /** Asks the server something. */
    public <T> T read(Transactions.Work<T> question) throws SQLException {
        return connection.read(question);
    }

    /** Null for an ordinary table, and for none. A change that an earlier statement has left is settled first. */
    public @Nullable CellEntry entry(Place table) throws SQLException {
        return read(sql -> checked(sql, table))
                .filter(entry -> !entry.isTombstone())
                .orElse(null);
    }

    /** A packed table needs an entry only to hold its views, so this may be its first. */
    public CellEntry entry(Relation.Table packed) throws SQLException {
        Place table = new Place(packed.database(), packed.name());
        Field.Packing packing = Objects.requireNonNull(packed.packing());
        List<Declared.Secret> columns = new ArrayList<>();
        for (Field field : packed.fields()) {
            if (field instanceof Field.Encrypted encrypted) {
                columns.add(Declared.Secret.loaded(encrypted.name(), encrypted.scale()));
            }
        }
        // A conversion to packs removes an entry without views, and leaves its record.
        boolean none = read(sql -> stored(sql, table) == null)
                && record(table).entries().stream().noneMatch(CellEntry::hasViews);
        CellEntry kept = none ? null : entry(table);
        Declared declared = new Declared(
                columns,
                List.of(),
                List.of(),
                kept == null ? List.of() : kept.declared().views());
        if (kept != null) {
            return kept.with(declared, null).withKeys(packed.keyId(), null);
        }
        CellEntry.Origin origin =
                packing.keyColumn().equals(packing.rowColumn()) ? CellEntry.Origin.NUMBERED : CellEntry.Origin.LOAD;
        CellEntry first = CellEntry.first(
                table.database(), table.name(), packed.keyId(), origin, List.of(packing.keyColumn()), declared);
        return read(sql -> last(sql, table)).map(first::continuing).orElse(first);
    }

    /**
     * The entry of a free name that a table is about to take. It continues an earlier one, so that machines which
     * missed the end of that catch up.
     */
    public CellEntry vacant(Place name, CellEntry table) throws SQLException {
        CellEntry fresh = table.vacant(new TableName(name.name()).name());
        return read(sql -> last(sql, name)).map(fresh::continuing).orElse(fresh);
    }

    /** Writes entries that have changes. After that, and the wait of a {@link Lease}, the statement may run. */
    public void announce(Map<Place, CellEntry> entries) throws SQLException {
        for (Map.Entry<Place, CellEntry> each : entries.entrySet()) {
            // If the answer is lost, the entry may be written all the same.
            announced.put(each.getKey(), each.getValue());
            read(sql -> {
                if (ColumnType.of(sql, each.getKey().database(), CellCatalogue.TABLE)
                        .isEmpty()) {
                    CellCatalogue.createTable(sql, catalogue(each.getKey()));
                }
                return write(sql, each.getKey(), each.getValue());
            });
        }
    }

    /** Once the statement has ended, or will never start. If this does not happen, readers go by the signs. */
    public void settle() throws SQLException {
        for (Map.Entry<Place, CellEntry> each : announced.entrySet()) {
            Place table = each.getKey();
            read(sql -> {
                StoredEntry stored = stored(sql, table);
                CellEntry now = stored == null ? null : stored.authentic(keys);
                // The end of a rekey may have written it anew.
                if (now != null && Objects.equals(now.change(), each.getValue().change())) {
                    settle(sql, table, now);
                }
                return true;
            });
        }
    }

    /** For a table that the owner has dropped, and whose entry was lost or damaged. */
    public void forget(Place table) throws SQLException {
        read(sql -> {
            Optional<CellEntry> last = last(sql, table);
            if (!ColumnType.of(sql, table.database(), table.name()).isEmpty()) {
                return false;
            }
            new PackedRecords(keys).forget(table.database(), table.name());
            if (last.isPresent()) {
                CellEntry tombstone = tombstone(last.get(), table);
                if (generations.containsKey(table)) {
                    write(sql, table, tombstone);
                }
                record(table).catchUp(tombstone);
            }
            return true;
        });
    }

    /** The tables of a database of which the owner has records. */
    public List<Place> recorded(String database) {
        Stream<Place> cells = new Records(keys)
                .all().stream()
                        .filter(kept -> !kept.entry().isTombstone())
                        .map(kept -> new Place(kept.database(), kept.entry().table()));
        Stream<Place> packs =
                new PackedRecords(keys).all().stream().map(seen -> new Place(seen.database(), seen.table()));
        return Stream.concat(cells, packs)
                .filter(place -> place.database().equals(database))
                .distinct()
                .toList();
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }

    private static CellEntry tombstone(CellEntry last, Place table) {
        return last.in(table.database()).withKey(List.of()).with(Declared.NOTHING, null);
    }

    private Optional<CellEntry> checked(Sql sql, Place table) throws SQLException {
        OwnerRecord record = record(table);
        StoredEntry stored = stored(sql, table);
        if (!record.exists() && (stored == null || stored.claimsTombstone())) {
            if (!Schema.isPacked(ColumnType.of(sql, table.database(), table.name()))) {
                new PackedRecords(keys).requireNone(table.database(), table.name());
            }
            return Optional.empty();
        } else if (stored == null) {
            throw record.lostEntry();
        }
        CellEntry entry = stored.authentic(keys);
        record.require(
                entry,
                ColumnType.of(sql, table.database(), table.name()).stream()
                        .map(ColumnType::name)
                        .toList(),
                true);
        return Optional.of(entry.change() == null ? entry.in(table.database()) : settle(sql, table, entry));
    }

    private CellEntry settle(Sql sql, Place table, CellEntry entry) throws SQLException {
        CellEntry now = entry.in(table.database()).settled(sql, table.database());
        return write(sql, table, now.with(now.declared(), null));
    }

    /** The newest entry of a name that is the owner's own. */
    private Optional<CellEntry> last(Sql sql, Place table) throws SQLException {
        List<CellEntry> known = new ArrayList<>(record(table).entries());
        StoredEntry stored = stored(sql, table);
        try {
            if (stored != null) {
                known.add(stored.authentic(keys));
            }
        } catch (HermesException foreignOrDamaged) {
            // It is about to be replaced.
        }
        return known.stream().max(Comparator.comparingLong(CellEntry::generation));
    }

    private @Nullable StoredEntry stored(Sql sql, Place table) throws SQLException {
        List<StoredEntry> rows = sql.listIfThere(select(table), List.of(table.name()), StoredEntry::new);
        generations.remove(table);
        rows.forEach(row -> generations.put(table, generation(row)));
        return rows.isEmpty() ? null : rows.get(0);
    }

    /** Fails if someone else has written since it was read, as a rekey may. */
    private CellEntry write(Sql sql, Place table, CellEntry entry) throws SQLException {
        Long expected = generations.get(table);
        Transactions.once(sql, inTransaction -> {
            // Locking a row that is not there would lock the gap in which another table's is inserted.
            if (expected != null) {
                List<Long> found = sql.list(
                        select(table) + " FOR UPDATE", List.of(table.name()), row -> generation(new StoredEntry(row)));
                if (!found.contains(expected) && !found.contains(entry.generation())) {
                    throw HermesException.of("the entry of %s has changed meanwhile; try again", table);
                }
            }
            CellCatalogue.put(sql, catalogue(table), entry, keys);
            return true;
        });
        generations.put(table, entry.generation());
        record(table).catchUp(entry);
        return entry;
    }

    private OwnerRecord record(Place table) {
        return new OwnerRecord(table.database(), table.name(), keys);
    }

    private static long generation(StoredEntry row) {
        return row.claim().map(CellEntry::generation).orElse(0L);
    }

    private static String select(Place table) {
        return "SELECT " + StoredEntry.COLUMNS + " FROM " + catalogue(table) + " WHERE table_name = ?";
    }

    private static String catalogue(Place table) {
        return new Place(table.database(), CellCatalogue.TABLE).quoted();
    }
}
