package hermes.client.packs;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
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

    static Object requireKey(Schema schema, @Nullable Object key) {
        Object converted = schema.key().convert(key);
        if (converted == null) {
            throw HermesException.of("the key %s is missing or NULL", schema.keyColumn());
        }
        return converted;
    }

    String table() {
        return schema.table().live().rows();
    }

    String rowColumn() {
        return Sql.quote(schema.rowColumn());
    }

    Optional<Place> find(Object key, boolean lock) throws SQLException {
        String query = "SELECT " + rowColumn() + ", hermes_pack FROM " + table() + " WHERE "
                + Sql.quote(schema.keyColumn()) + " = ?";
        return sql.list(query + (lock ? " FOR UPDATE" : ""), List.of(requireKey(schema, key)), Rows::place).stream()
                .findFirst();
    }

    /** The places of the rows from one number up to another, in order. */
    List<Place> places(long from, long to, boolean lock) throws SQLException {
        return sql.list(select("", lock), List.of(from, to), Rows::place);
    }

    /** Gives the rows from one number up to another to a pack. Their ON UPDATE timestamps stay as they are. */
    void move(long from, long to, long pack) throws SQLException {
        List<String> kept = sql.list(
                "SELECT column_name FROM information_schema.columns WHERE table_schema = DATABASE() AND"
                        + " table_name = ? AND LOWER(extra) LIKE '%on update%'",
                List.of(schema.table().name()),
                row -> ", " + Sql.quote(row.getString(1)) + " = " + Sql.quote(row.getString(1)));
        sql.execute(
                "UPDATE %s SET hermes_pack = ?%s WHERE %s >= ? AND %3$s < ?"
                        .formatted(table(), String.join("", kept), rowColumn()),
                pack,
                from,
                to);
    }

    /** One row. With {@code lock}, the latest, which nobody else can change until the transaction ends. */
    Optional<Map<String, @Nullable Object>> get(Object key, boolean lock) throws SQLException {
        Place place = find(key, lock).orElse(null);
        List<Map<String, @Nullable Object>> found = new ArrayList<>();
        if (place != null) {
            read(place.pack(), place.row(), place.row() + 1, lock, found::add);
        }
        return found.stream().findFirst();
    }

    /** All rows, in the order in which they were added. */
    void export(Consumer<? super Map<String, @Nullable Object>> out) throws SQLException {
        List<Packs.Range> ranges = new Packs(sql, schema).ranges();
        List<Place> before = places(
                Long.MIN_VALUE,
                ranges.isEmpty() ? Long.MAX_VALUE : ranges.get(0).pack(),
                false);
        if (!before.isEmpty()) {
            throw new Packs(sql, schema).lost(before.get(0).pack());
        }
        for (int i = 0; i < ranges.size(); i++) {
            read(ranges.get(i).pack(), ranges.get(i).pack(), end(ranges, i), false, out);
        }
    }

    /** The row number at which a range ends and the next begins. */
    static long end(List<Packs.Range> ranges, int index) {
        return index + 1 < ranges.size() ? ranges.get(index + 1).pack() : Long.MAX_VALUE;
    }

    private void read(long pack, long from, long to, boolean lock, Consumer<? super Map<String, @Nullable Object>> out)
            throws SQLException {
        Packs packs = new Packs(sql, schema);
        Map<String, Map<Long, BigDecimal>> values = new HashMap<>();
        for (Schema.Secret secret : schema.secrets()) {
            values.put(secret.name(), Packs.decrypt(keys, packs.read(secret, pack, lock)));
        }
        List<Column> columns = schema.columns();
        String selected = schema.plain().stream()
                .map(column -> ", " + column.selected(table()))
                .collect(Collectors.joining());
        sql.stream(select(selected, lock), List.of(from, to), result -> {
            Place place = place(result);
            if (place.pack() != pack) {
                throw packs.lost(place.pack());
            }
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

    private String select(String moreColumns, boolean lock) {
        return "SELECT %1$s, hermes_pack%2$s FROM %3$s WHERE %1$s >= ? AND %1$s < ? ORDER BY %1$s%4$s"
                .formatted(rowColumn(), moreColumns, table(), lock ? " FOR UPDATE" : "");
    }

    private static Place place(ResultSet row) throws SQLException {
        return new Place(row.getLong(1), row.getLong(2));
    }
}
