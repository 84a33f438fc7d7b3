package hermes.client.cells;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.Group;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.layout.KeyLookup;
import hermes.client.layout.SumRequest;
import hermes.client.layout.SumScope;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sums, and rows with their values decrypted. */
record CellReads(CellTable table) {
    List<Group> sum(SumRequest request) throws SQLException {
        SumScope scope = SumScope.of(table.sql(), table.schema(), request);
        int first = scope.groups().size() + 1;
        return scope.run(
                table.sql(),
                query(scope),
                row -> scope.group(row, (column, index) -> table.sum(column, row.getBytes(first + index))));
    }

    String sumSql(SumRequest request) throws SQLException {
        SumScope scope = SumScope.of(table.sql(), table.schema(), request);
        return scope.shown(query(scope));
    }

    Optional<Map<String, @Nullable Object>> get(Object key, boolean lock) throws SQLException {
        return new KeyLookup(table.sql(), table.schema()).find(key, selected(), lock, reader());
    }

    /** All rows, in the order of their keys. */
    void export(Consumer<? super Map<String, @Nullable Object>> out) throws SQLException {
        Sql.RowReader<Map<String, @Nullable Object>> reader = reader();
        scan(selected(), row -> out.accept(reader.read(row)));
    }

    /** Reads every row, in the order of the keys, and shows that none was held back. */
    void scan(String selected, Sql.RowHandler handler) throws SQLException {
        String order = table.schema().rowKey().stream()
                .map(column -> table.name() + "." + Sql.quote(column))
                .collect(Collectors.joining(", "));
        long[] left = {table.sql().number("SELECT COUNT(*) FROM " + table.name())};
        table.sql().stream("SELECT " + selected + " FROM " + table.name() + " ORDER BY " + order, List.of(), row -> {
            handler.handle(row);
            left[0]--;
        });
        if (left[0] != 0) {
            throw HermesException.of(
                    "the server or the driver listed only some of the rows of %s",
                    table.schema().table());
        }
    }

    private String query(SumScope scope) {
        List<String> selected = new ArrayList<>(scope.groupValues(table.name()));
        for (int i = 0; i < scope.columns().size(); i++) {
            selected.add(
                    "HERMES_CELL_SUM(" + Sql.quote(scope.columns().get(i).stored()) + ") AS hermes_total_" + (i + 1));
        }
        return "SELECT " + String.join(",\n       ", selected) + "\n" + scope.chosenRows()
                + scope.grouping(table.name());
    }

    /** The ordinary columns, then the cells. */
    private String selected() {
        return table.schema().plain().stream()
                        .map(column -> column.selected(table.name()) + ", ")
                        .collect(Collectors.joining())
                + Sql.quoteAll(table.storedColumns());
    }

    private Sql.RowReader<Map<String, @Nullable Object>> reader() {
        Schema schema = table.schema();
        List<Column> columns = schema.columns();
        return result -> {
            Map<String, @Nullable Object> row = new LinkedHashMap<>();
            int plain = 0;
            int secret = 0;
            for (Column column : columns) {
                row.put(
                        column.name(),
                        column instanceof Column.Encrypted
                                ? table.value(
                                        schema.secrets().get(secret),
                                        result.getBytes(schema.plain().size() + ++secret))
                                : schema.plain().get(plain).read(result, ++plain));
            }
            return Collections.unmodifiableMap(row);
        };
    }
}
