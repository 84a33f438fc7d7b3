package hermes.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.format.Form;
import hermes.core.format.ValueFormat;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.Amount;
import hermes.core.pack.ParameterSet;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One set of tests, through Connector/J, on both servers. */
@ParameterizedClass
@EnumSource(Engine.class)
class SqlFunctionsTest {
    private static final Path CHECKOUT = Path.of(System.getProperty("hermes.checkout"));
    private static final String FOREIGN = new String(
            Form.TEXT.fromBinary(ValueFormat.write(KeyMaterial.generate(ParameterSet.DEFAULT)
                    .publicKeys()
                    .packer()
                    .scalar(Amount.of(1, 0)))),
            StandardCharsets.US_ASCII);

    @TempDir
    static Path folder;

    private static Sandbox sandbox;
    private static int databases;

    @Parameter
    Engine engine;

    @BeforeParameterizedClassInvocation
    static void start(Engine engine) throws IOException, SQLException {
        sandbox = Sandbox.in(folder.resolve(engine.toString()))
                .engine(engine)
                .secretKey(true)
                .serviceOptions("--no-warm-up")
                .mysqldOptions("--sync-binlog=0", "--innodb-flush-log-at-trx-commit=0")
                .start();
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        sandbox.close();
    }

    /** In these files, "-- =>" gives a row of the result above it, and "-- error:" a part of its error. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "paper.sql",
                "numbers.sql",
                "errors.sql",
                "survival.sql",
                "keyed.sql",
                "traps.sql",
                "../../../../../sql/tour.sql"
            })
    void statementsGiveTheResultsWrittenUnderThem(String file) throws IOException, SQLException {
        String text = Files.readString(
                CHECKOUT.resolve("hermes-sandbox/src/test/resources/sql").resolve(file));
        SoftAssertions all = new SoftAssertions();
        try (Connection connection = sandbox.dataSource().getConnection()) {
            rows(connection, "CREATE DATABASE test" + ++databases);
            connection.setCatalog("test" + databases);
            rows(connection, "SET @foreign = '" + FOREIGN + "'");
            for (String block : text.split("(?<=;\\n|-- (?:=>|error:) .{0,200}\\n)(?!-- (=>|error:) )")) {
                String sql = block.replaceAll("(?m)^--.*\\n", "").strip().replaceFirst(";$", "");
                List<String> expected = block.lines()
                        .filter(line -> line.startsWith("-- => "))
                        .map(line -> line.substring(6))
                        .toList();
                int error = block.indexOf("-- error: ");
                if (error >= 0) {
                    all.assertThatThrownBy(() -> rows(connection, sql), "%s", sql)
                            .hasMessageContaining(block.substring(error + 10).strip());
                } else if (!sql.isEmpty()) {
                    all.assertThatCode(() -> assertThat(rows(connection, sql)).isEqualTo(expected))
                            .as("%s", sql)
                            .doesNotThrowAnyException();
                }
            }
        }
        all.assertAll();
    }

    @Test
    void serverSideStatementsRunTwiceWithOtherTypes() throws SQLException {
        try (Connection connection = sandbox.dataSource().getConnection();
                PreparedStatement statement =
                        connection.prepareStatement("SELECT HERMES_DEC_SUM(HERMES_ENC_SINGULAR(?, 2))")) {
            for (Object value : List.of(Long.MIN_VALUE / 100, 1.005, "7.5", new BigDecimal("-0.25"), 3)) {
                statement.setObject(1, value);
                try (ResultSet row = statement.executeQuery()) {
                    row.next();
                    assertThat(new BigDecimal(row.getString(1)))
                            .isEqualTo(new BigDecimal(value.toString()).setScale(2, RoundingMode.HALF_UP));
                }
            }
        }
    }

    /** The ways that docs/errors.md gives, since MySQL can crash on such a parameter of a server-side statement. */
    @Test
    void nullsAndDecimalsAreBoundThroughAVariableOrByTheDriver() throws SQLException {
        String sql = "SELECT HERMES_DEC_SUM(HERMES_ENC_SINGULAR(%s, 2))";
        try (Connection serverSide = sandbox.dataSource().getConnection();
                Connection clientSide = sandbox.database()
                        .dataSource("useServerPrepStmts=false")
                        .getConnection();
                PreparedStatement set = serverSide.prepareStatement("SET @v = ?");
                PreparedStatement ofVariable = serverSide.prepareStatement(sql.formatted("@v"));
                PreparedStatement ofLiteral = clientSide.prepareStatement(sql.formatted("?"))) {
            BigDecimal wide = new BigDecimal("12345678901234567.25");
            for (Object value : Arrays.asList(null, wide, null, 9007199254740993L, "1.25", wide, null)) {
                String expected = value == null
                        ? null
                        : new BigDecimal(value.toString()).setScale(2).toPlainString();
                set.setObject(1, value);
                set.execute();
                ofLiteral.setObject(1, value);
                assertThat(cell(ofVariable)).isEqualTo(expected);
                assertThat(cell(ofLiteral)).isEqualTo(expected);
            }
        }
    }

    @Test
    void sixteenConnectionsAtOnceGetRightAnswers() throws Exception {
        query("CREATE TABLE shared (id INT PRIMARY KEY, c LONGBLOB)");
        query("INSERT INTO shared SELECT 0, FROM_BASE64(HERMES_PACK_CONVERT(0))");
        List<Callable<List<String>>> clients = IntStream.rangeClosed(1, 16)
                .<Callable<List<String>>>mapToObj(id -> () -> {
                    try (Connection connection = sandbox.dataSource().getConnection()) {
                        rows(connection, "INSERT INTO shared SELECT " + id + ", HERMES_PACK_CONVERT(0)");
                        for (int i = 1; i <= 8; i++) {
                            rows(
                                    connection,
                                    "UPDATE shared SET c = HERMES_PACK_ADD(c, " + id * i + ", 0) WHERE id IN (0, " + id
                                            + ")");
                        }
                        return rows(connection, "SELECT HERMES_SUM_BFV(c) FROM shared WHERE id = " + id);
                    }
                })
                .toList();
        ExecutorService pool = Executors.newFixedThreadPool(16);
        List<Future<List<String>>> answers = pool.invokeAll(clients);
        pool.shutdown();
        for (int id = 1; id <= 16; id++) {
            assertThat(answers.get(id - 1).get()).containsExactly(String.valueOf(36 * id));
        }
        assertThat(query("SELECT HERMES_COUNT(c), HERMES_DEC_SUM(c) FROM shared WHERE id = 0"))
                .containsExactly("129 " + 36 * 136);
    }

    @Test
    void aStoppedServiceFailsTheStatementAndPacksOutliveBothServers() throws IOException, SQLException {
        query("CREATE TABLE lasting AS SELECT HERMES_PACK_CONVERT(41) AS c");
        String handle = query("SELECT HERMES_HOLD(c) FROM lasting").get(0);
        try (Connection connection = sandbox.dataSource().getConnection();
                PreparedStatement edit =
                        connection.prepareStatement("UPDATE lasting SET c = HERMES_PACK_ADD(c, 1, 0)")) {
            edit.executeUpdate();
            sandbox.service().kill();
            assertThatThrownBy(edit::executeUpdate).hasMessageContainingAll("HERMES_PACK_ADD", "hermes serve");
            sandbox.service().start();
            edit.executeUpdate();
        }
        assertThatThrownBy(() -> query("SELECT HERMES_FETCH('" + handle + "')")).hasMessageContaining("expired");
        stop();
        start(engine);
        assertThat(query("SELECT HERMES_DEC_VECTOR(c) FROM lasting")).containsExactly("1,1,41");
    }

    @Test
    void theInstallScriptsAreSafeToRepeat() throws IOException, SQLException {
        try (Connection connection = sandbox.dataSource().getConnection()) {
            for (String script : List.of("uninstall", "uninstall", "install", "install")) {
                for (String line : Files.readAllLines(CHECKOUT.resolve("sql/" + script + ".sql"))) {
                    if (!line.startsWith("--") && !line.isEmpty()) {
                        rows(connection, line);
                    }
                    if (line.startsWith("CREATE") || line.startsWith("DROP")) {
                        assertThat(rows(connection, "SELECT @@sql_log_bin + 0")).containsExactly("0");
                    }
                }
                assertThat(rows(connection, "SELECT COUNT(*), @@sql_log_bin + 0 FROM mysql.func"))
                        .containsExactly(
                                (script.equals("install") ? Shim.definitions().size() : 0) + " 1");
            }
        }
    }

    /** The way that docs/sql.md gives, since neither server evaluates an aggregate for IS NULL. */
    @Test
    void aNullTotalIsFoundByComparison() throws SQLException {
        assertThat(query("SELECT n FROM (SELECT 1 AS n, NULL AS v UNION SELECT 2, 5 UNION SELECT"
                        + " 3, NULL) AS t GROUP BY n HAVING HERMES_PACK_GROUP_SUM(v) <=> NULL ORDER BY n"))
                .containsExactly("1", "3");
    }

    private static String cell(PreparedStatement statement) throws SQLException {
        try (ResultSet row = statement.executeQuery()) {
            row.next();
            return row.getString(1);
        }
    }

    private static List<String> query(String sql) throws SQLException {
        try (Connection connection = sandbox.dataSource().getConnection()) {
            return rows(connection, sql);
        }
    }

    private static List<String> rows(Connection connection, String sql) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement()) {
            ResultSet result = statement.execute(sql) ? statement.getResultSet() : null;
            while (result != null && result.next()) {
                List<String> cells = new ArrayList<>();
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    cells.add(result.getString(i) == null ? "NULL" : result.getString(i));
                }
                rows.add(String.join(" ", cells));
            }
        }
        return rows;
    }
}
