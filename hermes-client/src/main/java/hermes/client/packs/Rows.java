package hermes.client.packs;

import hermes.client.Column;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import hermes.client.layout.KeyLookup;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The table of ordinary columns: finds rows, and reads them together with their decrypted values. */
record Rows(Sql sql, Schema schema, KeyChain keys) {
    /** Where a row's encrypted values are. */
    record Place(long row, long pack) {}

    String table() {
        return schema.table().live().rows();
    }

    String rowColumn() {
        return Sql.quote(schema.rowColumn());
    }

    Optional<Place> find(Object key, boolean lock) throws SQLException {
        return new KeyLookup(sql, schema).find(key, rowColumn() + ", hermes_pack", lock, Rows::place);
    }

    /** The number of rows from one number up to another. */
    long count(long from, long to, boolean lock) throws SQLException {
        return sql.number(
                "SELECT COUNT(*) FROM %1$s WHERE %2$s >= ? AND %2$s < ?%3$s"
                        .formatted(table(), rowColumn(), lock ? " FOR UPDATE" : ""),
                from,
                to);
    }

    /** Fails if a row has a number that Hermes has not given out. */
    void requireIssued(Catalogue.Frontier frontier) throws SQLException {
        String query = "SELECT MIN(%2$s) < 1 OR MAX(%2$s) >= ? FROM %1$s".formatted(table(), rowColumn());
        if (sql.number(query, frontier.nextRow()) != 0) {
            throw new DamageException(
                    schema.table(),
                    "a row has a number that Hermes did not give: it was added or renumbered with plain"
                            + " SQL, or the row in hermes_tables is older than the table");
        }
    }

    /** Fails unless every row has a number that Hermes gave, and names the pack for it. */
    void requireInPlace() throws SQLException {
        List<String> strays = strays(new Packs(sql, schema).ranges());
        if (!strays.isEmpty()) {
            throw new DamageException(schema.table(), strays.get(0) + "; run hermes verify");
        }
        requireIssued(new Catalogue(sql, schema.table()).frontier());
    }

    /** What is wrong with the packs that the rows name. It reads the whole table, since they have no index. */
    List<String> strays(List<Packs.Range> ranges) throws SQLException {
        Map<Long, Long> ends = new HashMap<>();
        for (int i = 0; i < ranges.size(); i++) {
            ends.put(ranges.get(i).pack(), end(ranges, i));
        }
        List<String> findings = new ArrayList<>();
        String query = "SELECT hermes_pack, COUNT(*), MIN(%2$s), MAX(%2$s) FROM %1$s GROUP BY hermes_pack"
                .formatted(table(), rowColumn());
        sql.stream(query, List.of(), row -> {
            long pack = row.getLong(1);
            Long end = ends.get(pack);
            if (end == null) {
                findings.add(row.getLong(2) + " rows name a pack that is missing: " + pack);
            } else if (row.getLong(3) < pack || row.getLong(4) >= end) {
                findings.add("some rows name pack " + pack + ", which is not the one for their row number");
            }
        });
        return findings;
    }

    /** The places of the rows from one number up to another, in order. */
    List<Place> places(long from, long to, boolean lock) throws SQLException {
        return sql.list(select("", lock), List.of(from, to), Rows::place);
    }

    /** Gives the rows from one number up to another to a pack. Their ON UPDATE timestamps stay as they are. */
    void move(long from, long to, long pack) throws SQLException {
        sql.execute(
                "UPDATE %s SET hermes_pack = ?%s WHERE %s >= ? AND %3$s < ?"
                        .formatted(
                                table(),
                                ColumnType.keepingTimestamps(sql, schema.table().name()),
                                rowColumn()),
                pack,
                from,
                to);
    }

    /** One row. With {@code lock}, the latest, which nobody else can change until the transaction ends. */
    Optional<Map<String, @Nullable Object>> get(Object key, boolean lock) throws SQLException {
        Place place = find(key, lock).orElse(null);
        List<Map<String, @Nullable Object>> found = new ArrayList<>();
        if (place != null) {
            Packs packs = new Packs(sql, schema);
            // With a lock, the row and its pack are the latest, and the snapshot's ranges say nothing of them.
            if (place.row() < place.pack()
                    || (!lock
                            && place.row()
                                    >= Math.min(
                                            packs.after(place.pack()),
                                            new Catalogue(sql, schema.table())
                                                    .frontier()
                                                    .nextRow()))) {
                throw new DamageException(
                        schema.table(),
                        "row " + place.row() + " names pack " + place.pack()
                                + ", which is not its own; run hermes verify");
            }
            Map<String, Map<Long, BigDecimal>> values = new HashMap<>();
            for (Schema.Secret secret : schema.secrets()) {
                values.put(secret.name(), Packs.decrypt(keys, packs.read(secret, place.pack(), lock)));
            }
            read(select(plainColumns(), lock), place.row(), place.row() + 1, values, found::add);
        }
        return found.stream().findFirst();
    }

    /** All rows, in the order in which they were added. */
    void export(Consumer<? super Map<String, @Nullable Object>> out) throws SQLException {
        Packs packs = new Packs(sql, schema);
        List<Packs.Range> ranges = packs.ranges();
        List<Place> before = places(
                Long.MIN_VALUE,
                ranges.isEmpty() ? Long.MAX_VALUE : ranges.get(0).pack(),
                false);
        if (!before.isEmpty()) {
            throw packs.lost(before.get(0).pack());
        }
        for (int i = 0; i < ranges.size(); i++) {
            Occupancy range = Occupancy.of(this, ranges.get(i), end(ranges, i), false);
            Map<String, Map<Long, BigDecimal>> values = new HashMap<>();
            for (Schema.Secret secret : schema.secrets()) {
                values.put(
                        secret.name(),
                        range.values(
                                keys, secret, packs.read(secret, ranges.get(i).pack(), false)));
            }
            read(select(plainColumns(), false), ranges.get(i).pack(), range.end(), values, out);
        }
    }

    /** The row number at which a range ends and the next begins. */
    static long end(List<Packs.Range> ranges, int index) {
        return index + 1 < ranges.size() ? ranges.get(index + 1).pack() : Long.MAX_VALUE;
    }

    /** @param values the encrypted columns' values, by column and row number */
    private void read(
            String query,
            long from,
            long to,
            Map<String, Map<Long, BigDecimal>> values,
            Consumer<? super Map<String, @Nullable Object>> out)
            throws SQLException {
        List<Column> columns = schema.columns();
        sql.stream(query, List.of(from, to), result -> {
            Place place = place(result);
            Map<String, @Nullable Object> row = new LinkedHashMap<>();
            int plain = 0;
            for (Column column : columns) {
                Map<Long, BigDecimal> byRow = column instanceof Column.Encrypted ? values.get(column.name()) : null;
                row.put(
                        column.name(),
                        byRow != null
                                ? byRow.get(place.row())
                                : schema.plain().get(plain).read(result, 3 + plain++));
            }
            out.accept(Collections.unmodifiableMap(row));
        });
    }

    private String plainColumns() {
        return schema.plain().stream()
                .map(column -> ", " + column.selected(table()))
                .collect(Collectors.joining());
    }

    private String select(String moreColumns, boolean lock) {
        return "SELECT %1$s, hermes_pack%2$s FROM %3$s WHERE %1$s >= ? AND %1$s < ? ORDER BY %1$s%4$s"
                .formatted(rowColumn(), moreColumns, table(), lock ? " FOR UPDATE" : "");
    }

    private static Place place(ResultSet row) throws SQLException {
        return new Place(row.getLong(1), row.getLong(2));
    }
}
