package hermes.client;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** One keyless sandbox for each engine, shared by the tests and stopped with the JVM. */
final class Servers {
    private static final Map<Engine, Sandbox> RUNNING = new EnumMap<>(Engine.class);

    private Servers() {}

    static synchronized Sandbox of(Engine engine) throws IOException, SQLException {
        if (!RUNNING.containsKey(engine)) {
            RUNNING.put(
                    engine,
                    Sandbox.throwaway()
                            .engine(engine)
                            .serviceOptions("--no-warm-up")
                            .serviceJvmOptions("-XX:-UseFMA")
                            .mysqldOptions("--log-bin=binlog", "--sync-binlog=0", "--innodb-flush-log-at-trx-commit=0")
                            .start());
        }
        return RUNNING.get(engine);
    }

    static Hermes owner(Sandbox sandbox) {
        return Hermes.of(sandbox.dataSource(), Keys.open(sandbox.keys()));
    }

    static List<List<String>> sql(Sandbox sandbox, String sql, Object... parameters) throws SQLException {
        try (Connection connection = sandbox.dataSource().getConnection()) {
            return sql(connection, sql, parameters);
        }
    }

    /** Runs a statement, and gives its rows as text. */
    static List<List<String>> sql(Connection connection, String sql, Object... parameters) throws SQLException {
        List<List<String>> rows = new ArrayList<>();
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            ResultSet result = statement.execute() ? statement.getResultSet() : null;
            while (result != null && result.next()) {
                List<String> row = new ArrayList<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(text(result.getObject(i)));
                }
                rows.add(row);
            }
        }
        return rows;
    }

    static List<List<String>> exported(EncryptedTable table) throws SQLException {
        List<List<String>> rows = new ArrayList<>();
        table.export(row -> rows.add(row.values().stream().map(Servers::text).toList()));
        return rows;
    }

    static String text(Object value) {
        return value instanceof BigDecimal number ? number.toPlainString() : String.valueOf(value);
    }
}
