package hermes.client;

import hermes.client.catalogue.Lease;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.ParameterSet;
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
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One keyless sandbox for each engine, shared by the tests and stopped with the JVM. */
final class Servers {
    static final List<Column> STAFF = List.of(
            new Column.Plain("id", "INT"),
            new Column.Encrypted("pay", 0),
            new Column.Encrypted("bonus", 0),
            new Column.Plain("team", "VARCHAR(9)"));

    private static final Map<Engine, Sandbox> RUNNING = new EnumMap<>(Engine.class);

    static {
        Lease.assumeNoProxy(true);
    }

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

    /** A second key set, which the sandbox's service has too. */
    static synchronized Keys nextKeys(Sandbox sandbox) {
        KeyFolder folder = new KeyFolder(sandbox.keys().resolve("next"));
        if (!folder.hasPublicKey()) {
            folder.create(KeyMaterial.generate(ParameterSet.DEFAULT), null);
        }
        return Keys.open(folder.path());
    }

    /** Adds the time zone Test/Autumn, whose clocks go back an hour on 29 October 2023 at 01:00 UTC. */
    static void addAutumnZone(Sandbox sandbox) throws SQLException {
        for (String rows : List.of(
                "time_zone VALUES (9000, 'N')",
                "time_zone_name VALUES ('Test/Autumn', 9000)",
                "time_zone_transition_type VALUES (9000, 0, 3600, 0, 'W'), (9000, 1, 7200, 1, 'S')",
                "time_zone_transition VALUES (9000, 1679792400, 1), (9000, 1698541200, 0)")) {
            sql(sandbox, "REPLACE INTO mysql." + rows);
        }
    }

    /** A table of rows 1 to count, each paid its id, with a bonus of ten times that. */
    static EncryptedTable staff(Hermes hermes, String name, int count) throws SQLException {
        hermes.load(name).key("id").rows(STAFF, staffRows(1, count));
        return hermes.table(name);
    }

    static Iterator<List<Object>> staffRows(int first, int last) {
        return IntStream.rangeClosed(first, last)
                .mapToObj(i -> List.<Object>of(i, i, 10 * i, "t" + i % 2))
                .iterator();
    }

    /** Makes a table that has a key anew, with the same rows in cells. */
    static void reloadAsCells(Hermes hermes, String name) throws SQLException {
        EncryptedTable table = hermes.table(name);
        List<Column> columns = table.columns();
        String key = table.keyColumn();
        List<List<Object>> rows = new ArrayList<>();
        table.export(row -> rows.add(new ArrayList<>(row.values())));
        table.drop();
        hermes.load(name).key(key).cells().rows(columns, rows.iterator());
    }

    /** The sum of a column over all rows. */
    static String total(EncryptedTable table, String column) throws SQLException {
        return text(table.sum(SumQuery.of(column)).get(0).sums().get(column).sum());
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

    /** Each group as SQL gives it: the key, then SUM, COUNT and AVG of each column. */
    static List<List<String>> sums(List<Group> groups) {
        return groups.stream()
                .map(group -> Stream.concat(
                                group.key().stream(),
                                group.sums().values().stream()
                                        .flatMap(sum -> Stream.of(sum.sum(), sum.count(), sum.average())))
                        .map(Servers::text)
                        .toList())
                .toList();
    }

    static String text(Object value) {
        return value instanceof BigDecimal number ? number.toPlainString() : String.valueOf(value);
    }
}
