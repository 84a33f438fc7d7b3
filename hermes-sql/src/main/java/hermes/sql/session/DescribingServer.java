package hermes.sql.session;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.Signature;
import hermes.proxy.handler.SqlException;
import hermes.sql.term.Block;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A server that can only say what a query would give, even before the columns for its cells are there. */
final class DescribingServer implements Server {
    private static final Pattern MISSING =
            Pattern.compile("(?s)Unknown column '(?:.*\\.)?(" + Schema.OWN + ".+)' in .*");
    private static final int UTF8MB4 = 45;

    private static final Map<String, Integer> TYPES = Map.ofEntries(
            Map.entry("TINYINT", FieldType.TINY),
            Map.entry("BOOLEAN", FieldType.TINY),
            Map.entry("SMALLINT", FieldType.SHORT),
            Map.entry("MEDIUMINT", FieldType.INT24),
            Map.entry("INT", FieldType.LONG),
            Map.entry("INTEGER", FieldType.LONG),
            Map.entry("BIGINT", FieldType.LONGLONG),
            Map.entry("DECIMAL", FieldType.NEWDECIMAL),
            Map.entry("DOUBLE", FieldType.DOUBLE),
            Map.entry("FLOAT", FieldType.FLOAT),
            Map.entry("YEAR", FieldType.YEAR),
            Map.entry("DATE", FieldType.DATE),
            Map.entry("TIME", FieldType.TIME),
            Map.entry("DATETIME", FieldType.DATETIME),
            Map.entry("TIMESTAMP", FieldType.TIMESTAMP),
            Map.entry("JSON", 245));

    private final Connection connection;
    private final Inventory planned;
    private final SessionState state;

    DescribingServer(Connection connection, Inventory planned) throws SQLException {
        this.connection = connection;
        this.planned = planned;
        Map<String, String> variables = Map.of(
                "character_set_client", "utf8mb4",
                "div_precision_increment", "4",
                "max_sort_length", "1024",
                "sql_select_limit", Long.toString(Block.Limit.ALL));
        String version = connection.getMetaData().getDatabaseProductVersion();
        state = new SessionState("", version, connection.getCatalog(), variables, 0, false, false);
    }

    @Override
    public Signature describe(Bytes query) throws SqlException {
        // What stands in for a cell or a total does not matter, since the planner never asks for its type.
        String sql = Encoding.UTF_8.decode(query).replace("HERMES_CELL_SUM(", "GROUP_CONCAT(");
        while (true) {
            try (Statement statement = connection.createStatement()) {
                statement.setEscapeProcessing(false);
                String empty = sql.startsWith("WITH")
                        ? sql.replaceFirst("( LIMIT \\d+( OFFSET \\d+)?)?$", " LIMIT 0")
                        : "(" + sql + ") LIMIT 0";
                try (ResultSet rows = statement.executeQuery(empty)) {
                    return new Signature(List.of(), columns(rows.getMetaData()));
                }
            } catch (SQLException e) {
                Matcher missing = MISSING.matcher(String.valueOf(e.getMessage()).replaceFirst("^\\(conn=\\d+\\) ", ""));
                String changed = missing.matches()
                        ? sql.replace(Quoting.name(missing.group(1)), Quoting.name(declared(missing.group(1))))
                        : sql;
                if (changed.equals(sql)) {
                    throw Errors.of(e.getErrorCode(), "HY000", String.valueOf(e.getMessage()));
                }
                sql = changed;
            }
        }
    }

    @Override
    public Result query(Bytes sql) {
        throw new IllegalStateException("a review runs nothing");
    }

    @Override
    public Outcome load(Bytes sql, Upload upload) {
        throw new IllegalStateException("a review runs nothing");
    }

    @Override
    public SessionState state() {
        return state;
    }

    @Override
    public void relearnState() {}

    /** A long name is cut short in that of its cells. */
    private String declared(String stored) throws SqlException {
        try {
            return planned.all().stream()
                    .flatMap(relation ->
                            relation instanceof Relation.Table table ? table.fields().stream() : Stream.empty())
                    .map(Field::name)
                    .filter(name -> Schema.stored(name).equals(stored))
                    .findFirst()
                    .orElse(stored);
        } catch (SQLException e) {
            throw Errors.failure("cannot read the catalogue: " + e.getMessage());
        }
    }

    private static List<Column> columns(ResultSetMetaData data) throws SQLException {
        List<Column> columns = new ArrayList<>();
        for (int i = 1; i <= data.getColumnCount(); i++) {
            int type = TYPES.getOrDefault(data.getColumnTypeName(i).replaceFirst(" .*", ""), FieldType.VAR_STRING);
            int collation = type == FieldType.VAR_STRING ? UTF8MB4 : Column.BINARY_COLLATION;
            int decimals = type == FieldType.DOUBLE && data.getScale(i) == 0 ? 31 : data.getScale(i);
            long length = data.getPrecision(i) + (type == FieldType.NEWDECIMAL && decimals > 0 ? 2L : 1L);
            columns.add(Column.computed(Bytes.utf8(data.getColumnLabel(i)), collation, length, type, 0, decimals));
        }
        return columns;
    }
}
