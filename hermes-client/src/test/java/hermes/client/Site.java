package hermes.client;

import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.client.inventory.Field;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Relation;
import hermes.client.inventory.Reviewer;
import hermes.client.inventory.ServerInventory;
import hermes.client.keys.KeyChain;
import hermes.client.protect.Protection;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;

/** A database of one test's own on a shared server, with a key folder of its own for the records. */
final class Site implements AutoCloseable {
    /** It objects to whatever uses CRC32. */
    static final Reviewer REVIEWER = new Reviewer() {
        @Override
        public Optional<String> objection(Inventory planned, Relation.View view) throws SQLException {
            return planned.find(view.database(), view.name()) == null ? Optional.of("unplanned") : to(view.query());
        }

        @Override
        public Optional<String> objection(Relation.Table table, Field.Computed column) {
            return to(column.expression());
        }

        @Override
        public Optional<String> objection(Relation.Table table, Relation.Check check) {
            return to(check.condition());
        }

        private Optional<String> to(String sql) {
            return sql.contains("crc32") ? Optional.of("no CRC32") : Optional.empty();
        }
    };

    private static final AtomicInteger SITES = new AtomicInteger();

    final Engine engine;
    final Sandbox sandbox;
    final String database = "site" + SITES.incrementAndGet();
    final Path folder;
    final Keys keys;
    final KeyChain chain;
    final DataSource source;
    final Connection connection;
    final List<String> report = new ArrayList<>();

    Site(Engine engine) throws IOException, SQLException {
        this.engine = engine;
        sandbox = Servers.of(engine);
        Servers.sql(sandbox, "CREATE DATABASE " + database + " CHARACTER SET utf8mb4");
        folder = machine();
        keys = Keys.open(folder);
        chain = new KeyChain(List.of(keys.set()));
        source = source("");
        connection = source.getConnection();
    }

    /** The same keys in a new folder, as another machine has them. */
    Path machine() throws IOException {
        Path copy = Files.createTempDirectory(sandbox.folder(), "machine");
        Files.createDirectory(copy.resolve("public"));
        for (String file : List.of("secret.key", "public/public.key")) {
            Files.copy(sandbox.keys().resolve(file), copy.resolve(file), StandardCopyOption.COPY_ATTRIBUTES);
        }
        return copy;
    }

    MysqlDataSource source(String properties) {
        MysqlDataSource made = (MysqlDataSource)
                sandbox.database().dataSource("sslMode=DISABLED&allowPublicKeyRetrieval=true&" + properties);
        made.setUrl(made.getUrl().replace("/hermes?", "/" + database + "?"));
        return made;
    }

    /** Statements, each ended by a semicolon at the end of a line. $D is the database. */
    void run(String script) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.setEscapeProcessing(false);
            for (String sql : script.replace("$D", database).split(";\n")) {
                statement.execute(sql);
            }
        }
    }

    void runUnchecked(String script) {
        try {
            run(script);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A derived table whose column n counts from 1. */
    static String numbers(int count) {
        return "(WITH RECURSIVE s (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < " + count
                + ") SELECT n FROM s) AS s";
    }

    /** Options that interrupt a conversion when it reports a step. */
    static Protection.Options stoppingAt(String step) {
        return new Protection.Options(
                true,
                false,
                line -> {
                    if (line.startsWith(step)) {
                        throw new IllegalStateException("stopped");
                    }
                },
                rows -> {});
    }

    /** The rows of a query, each as one line. */
    List<String> rows(String query) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query.replace("$D", database))) {
            while (result.next()) {
                List<String> row = new ArrayList<>();
                while (row.size() < result.getMetaData().getColumnCount()) {
                    row.add(result.getString(row.size() + 1));
                }
                rows.add(String.join(" ", row));
            }
        }
        return rows;
    }

    /** Every definition and every row of the users' own, as the server shows them. */
    List<String> everything() throws SQLException {
        List<String> all = new ArrayList<>();
        for (String name : rows("SELECT table_name FROM information_schema.tables WHERE table_schema = DATABASE()"
                + " AND table_name <> 'hermes_cells' ORDER BY 1")) {
            String quoted = "`" + name.replace("`", "``") + "`";
            all.addAll(rows("SHOW CREATE TABLE " + quoted));
            all.addAll(rows("SELECT * FROM " + quoted).stream().sorted().toList());
        }
        all.addAll(triggers());
        return all;
    }

    List<String> triggers() throws SQLException {
        return rows("SELECT trigger_name, action_order, action_timing, event_manipulation, action_statement, sql_mode,"
                + " definer, character_set_client, collation_connection FROM information_schema.triggers"
                + " WHERE trigger_schema = DATABASE() ORDER BY 1");
    }

    List<String> columns(String table) throws SQLException {
        return rows("SELECT column_name FROM information_schema.columns WHERE table_schema = DATABASE() AND"
                + " table_name = '" + table + "' ORDER BY ordinal_position");
    }

    Protection protection() {
        return new Protection(source, chain, REVIEWER);
    }

    void protect(String table, String... columns) throws SQLException {
        protection().protect(table, List.of(columns), false, report::add);
    }

    void unprotect(String table, String... columns) throws SQLException {
        protection().unprotect(table, List.of(columns), report::add);
    }

    EncryptedTable table(String name) {
        return Hermes.of(source, keys).table(name);
    }

    List<String> exported(String table) throws SQLException {
        return Servers.exported(table(table)).stream()
                .map(row -> String.join(" ", row))
                .toList();
    }

    Relation find(String name) throws SQLException {
        try (ServerInventory inventory = new ServerInventory(source, chain)) {
            return inventory.find(database, name);
        }
    }

    @Override
    public void close() throws SQLException {
        try (connection) {
            run("UNLOCK TABLES;\nDROP DATABASE $D");
        }
    }
}
