package hermes.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.client.Column;
import hermes.client.EncryptedTable;
import hermes.client.SumQuery;
import hermes.sandbox.DatabaseServer;
import hermes.sandbox.Engine;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The recipes of docs/scale-out.md. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ScaleOutTest {
    private static final int ROWS = 5000;
    private static final Map<String, Site> SITES = new HashMap<>();

    @TempDir
    static Path folder;

    @AfterAll
    static void stop() throws Exception {
        for (Site site : SITES.values()) {
            site.close();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDumpRestoresOnAnotherServer(Engine engine) throws Exception {
        Site source = emptySite(engine, 1);
        Site target = emptySite(engine, 2);
        BigDecimal expected = fillSales(source, 0);
        source.run("CREATE TABLE texts (c LONGTEXT)");
        source.run("INSERT INTO texts VALUES (HERMES_ENC_SINGULAR(42))");
        Path dump = folder.resolve(engine + ".sql");

        execute(new ProcessBuilder(
                "mariadb-dump",
                defaults(source),
                "--single-transaction",
                "--hex-blob",
                "--max-allowed-packet=1G",
                "--result-file=" + dump,
                "hermes"));
        execute(new ProcessBuilder("mariadb", defaults(target), "--max-allowed-packet=1G", "hermes")
                .redirectInput(dump.toFile()));

        assertSales(target, expected);
        assertThat(target.sum("SELECT HERMES_PACK_GLOBAL_SUM(c) FROM texts")).isEqualTo(42);
        target.hermes().table("sales").insert(Map.of("id", -1, "amount", 1));
        assertSales(target, expected.add(BigDecimal.ONE));
    }

    @ParameterizedTest
    @EnumSource
    void aReplicaSumsWithItsOwnService(Engine engine) throws Exception {
        Site primary = emptySite(engine, 1);
        Site replica = emptySite(engine, 2);
        DatabaseServer server = primary.sandbox().database();
        Position start = Position.of(primary);
        String source =
                "CHANGE REPLICATION SOURCE TO SOURCE_HOST = '127.0.0.1', SOURCE_PORT = %d, SOURCE_USER = 'hermes',"
                        + " SOURCE_PASSWORD = '%s', SOURCE_LOG_FILE = '%s', SOURCE_LOG_POS = %d";
        replica.run(dialect(engine, source).formatted(server.port(), server.password(), start.file(), start.offset()));
        replica.run("START REPLICA");
        try {
            BigDecimal expected = fillSales(primary, 0);
            primary.run("CREATE TABLE packs (format VARCHAR(9) PRIMARY KEY, c LONGBLOB)");
            for (String format : List.of("ROW", "MIXED", "STATEMENT")) {
                try (Connection connection = primary.connect()) {
                    Site.run(
                            connection,
                            "INSERT INTO packs VALUES (?, ?)",
                            format,
                            primary.keys().encryptPack(1, 2));
                    Site.run(connection, "SET binlog_format = " + format);
                    Site.run(connection, "UPDATE packs SET c = HERMES_PACK_ADD(c, 4, 0) WHERE format = ?", format);
                }
            }
            Position end = Position.of(primary);
            String wait = dialect(engine, "SELECT SOURCE_POS_WAIT(?, ?, 300)");
            assertThat(replica.<Long>run(wait, end.file(), end.offset()).get(0)).isNotNegative();

            assertSales(replica, expected);
            assertThat(replica.sum("SELECT HERMES_PACK_GLOBAL_SUM(c) FROM packs"))
                    .isEqualTo(21);
            String digests = "SELECT CONCAT(format, ' ', MD5(c)) FROM packs";
            List<String> differing = replica.run(digests);
            differing.removeAll(primary.run(digests));
            assertThat(differing).singleElement().asString().startsWith("STATEMENT");
        } finally {
            replica.run("STOP REPLICA");
        }
    }

    @Test
    void spiderAddsTheTotalsOfShardsOrFails() throws Exception {
        Site coordinator = emptySite(Engine.MARIADB, 3);
        Path script = Path.of(System.getProperty("hermes.checkout"), "scripts", "fetch-spider.sh");
        Path spider = Path.of(execute(new ProcessBuilder(script.toString(), System.getenv("HERMES_CACHE"))));
        Files.copy(spider, coordinator.sandbox().database().pluginFolder().resolve("ha_spider.so"));
        coordinator.run("INSTALL SONAME 'ha_spider'");
        BigDecimal expected = BigDecimal.ZERO;
        Site shard = null;
        for (int number = 1; number <= 2; number++) {
            shard = emptySite(Engine.MARIADB, number);
            expected = expected.add(fillSales(shard, number * ROWS));
            shard.run("""
                    CREATE VIEW sales_total AS
                    SELECT %d AS shard,
                           IF(COALESCE(SUM(row_count), 0) = (SELECT COUNT(*) FROM sales WHERE hermes_pack > 0),
                              HERMES_PACK_GLOBAL_SUM(ciphertext), 'needs a refresh') AS total
                    FROM sales_hermes_packs WHERE column_number = 1""".formatted(number));
            DatabaseServer server = shard.sandbox().database();
            coordinator.run("""
                    CREATE SERVER shard%d FOREIGN DATA WRAPPER mysql
                    OPTIONS (HOST '127.0.0.1', PORT %d, DATABASE 'hermes', USER 'hermes', PASSWORD '%s')
                    """.formatted(number, server.port(), server.password()));
        }
        coordinator.run("""
                CREATE TABLE sales_totals (shard INT, total LONGBLOB)
                ENGINE = SPIDER COMMENT = 'wrapper "mysql", table "sales_total"'
                PARTITION BY LIST (shard) (
                  PARTITION p1 VALUES IN (1) COMMENT = 'srv "shard1"',
                  PARTITION p2 VALUES IN (2) COMMENT = 'srv "shard2"')""");

        String sum = "SELECT HERMES_PACK_GLOBAL_SUM(total) FROM sales_totals";
        assertThat(coordinator.hermes().decrypt(sum)).contains(expected);

        shard.sandbox().service().kill();
        try {
            assertThatThrownBy(() -> coordinator.run(sum)).hasMessageContaining("cannot reach the service");
        } finally {
            shard.sandbox().service().start();
        }
        assertThat(coordinator.hermes().decrypt(sum)).contains(expected);

        shard.run("DELETE FROM sales WHERE id = ?", 2 * ROWS + 1);
        assertThatThrownBy(() -> coordinator.run(sum)).hasMessageContaining("no Hermes ciphertext");
        shard.hermes().table("sales").refresh(rows -> {});
        assertThat(coordinator.hermes().decrypt(sum)).contains(expected.add(BigDecimal.valueOf(5)));
    }

    /** The end of a server's binary log. */
    private record Position(String file, long offset) {
        static Position of(Site site) throws SQLException {
            try (Connection connection = site.connect();
                    ResultSet status = connection.createStatement().executeQuery("SHOW MASTER STATUS")) {
                status.next();
                return new Position(status.getString(1), status.getLong(2));
            }
        }
    }

    /** Servers take seconds to make, so the tests share them. */
    private static Site emptySite(Engine engine, int id) throws Exception {
        String name = engine.toString() + id;
        if (!SITES.containsKey(name)) {
            String[] options = {"--server-id=" + id, "--log-bin=binlog", "--binlog-format=ROW"};
            SITES.put(name, Site.start(folder.resolve(name), engine, sandbox -> sandbox.mysqldOptions(options)));
        }
        try (Connection connection = SITES.get(name).connect()) {
            Site.run(connection, "DROP DATABASE hermes");
            Site.run(connection, "CREATE DATABASE hermes");
        }
        return SITES.get(name);
    }

    /** Makes an encrypted table of two packs, edits it, and gives its sum, which is far past 64 bits. */
    private static BigDecimal fillSales(Site site, long firstId) throws SQLException {
        List<List<Long>> rows = LongStream.range(firstId, firstId + ROWS)
                .mapToObj(id -> List.of(id, Long.MAX_VALUE - id))
                .toList();
        List<Column> columns = List.of(new Column.Plain("id", "BIGINT"), new Column.Encrypted("amount", 0));
        site.hermes().load("sales").key("id").rows(columns, rows.iterator());
        EncryptedTable sales = site.hermes().table("sales");
        sales.delete(firstId);
        sales.update(firstId + 1, Map.of("amount", -5));
        return rows.stream()
                .skip(2)
                .map(row -> BigDecimal.valueOf(row.get(1)))
                .reduce(BigDecimal.valueOf(-5), BigDecimal::add);
    }

    private static void assertSales(Site site, BigDecimal expected) throws SQLException {
        EncryptedTable sales = site.hermes().table("sales");
        assertThat(sales.sum(SumQuery.of()).get(0).sums().get("amount").sum()).isEqualTo(expected);
        assertThat(sales.verify(rows -> {})).isEmpty();
    }

    private static String dialect(Engine engine, String mysql) {
        return engine == Engine.MYSQL
                ? mysql
                : mysql.replace("REPLICATION ", "").replace("SOURCE", "MASTER");
    }

    private static String defaults(Site site) {
        return "--defaults-file=" + site.sandbox().database().clientFile();
    }

    /** Runs a program, which must succeed, and gives its output. */
    private static String execute(ProcessBuilder program) throws Exception {
        Path errors = folder.resolve("errors");
        Process process = program.redirectError(errors.toFile()).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor())
                .as("%s", Files.readString(errors, StandardCharsets.ISO_8859_1))
                .isZero();
        return output.strip();
    }
}
