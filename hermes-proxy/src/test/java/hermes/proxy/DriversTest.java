package hermes.proxy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.proxy.handler.Handler;
import hermes.sandbox.Engine;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.net.SocketAddress;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Stock clients see the same through the proxy as directly, whether their statements pass or are taken over. */
class DriversTest {
    static Stream<Arguments> drivers() {
        return Stream.of(Engine.values())
                .flatMap(engine -> Stream.of(
                                "mysql?useServerPrepStmts=false",
                                "mysql?useServerPrepStmts=true&useAffectedRows=true",
                                "mysql?rewriteBatchedStatements=true&useCursorFetch=true&defaultFetchSize=2",
                                "mariadb?useServerPrepStmts=false",
                                "mariadb?useServerPrepStmts=true&useBulkStmtsForInserts=false")
                        .map(driver -> Arguments.of(engine, driver + "&allowMultiQueries=true")));
    }

    @ParameterizedTest
    @MethodSource("drivers")
    void aDriverSeesTheSameRowsMetadataCountsAndErrors(Engine engine, String driver) throws Exception {
        EveryType.create(engine);
        List<String> direct = transcript(Servers.address(engine), driver);
        assertThat(direct)
                .contains("error 1062 23000", "error 1146 42S02", "warning 1292")
                .hasSizeGreaterThan(200);
        for (Handler handler : List.of(Scripted.PASSING, new Replaying())) {
            try (ProxyServer proxy = Servers.proxy(engine, handler)) {
                assertThat(transcript(proxy.address(), driver)).containsExactlyElementsOf(direct);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void theCommandLineClientPrintsTheSame(Engine engine) throws Exception {
        EveryType.create(engine);
        String script = """
                SELECT c0, c10, c11, c13, c18, c21, c22, c30 FROM every_type;
                SELECT * FROM missing;
                USE second
                SELECT DATABASE(), CAST('1x' AS SIGNED);
                """;
        String[] options = {"--table", "--column-type-info", "--force", "--show-warnings", "--unbuffered"};
        String direct = Servers.commandLine(Servers.address(engine), script, options);
        assertThat(direct).contains("18446744073709551615", "ERROR 1146", "| second", "Code 1292");
        for (Handler handler : List.of(Scripted.PASSING, new Replaying())) {
            try (ProxyServer proxy = Servers.proxy(engine, handler)) {
                assertThat(Servers.commandLine(proxy.address(), script, options))
                        .isEqualTo(direct);
            }
        }
    }

    private static List<String> transcript(SocketAddress address, String driver) throws SQLException {
        List<String> seen = new ArrayList<>();
        try (Connection connection = Servers.connect(address, driver)) {
            seen.add(connection.getMetaData().getDatabaseProductVersion());
            text(
                    connection,
                    seen,
                    "DROP TABLE IF EXISTS t; CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, a BIGINT,"
                            + " b DECIMAL(9,2), c DOUBLE, d DATETIME(6), e DATE, f TIME, g TEXT, h MEDIUMBLOB)");
            insertBatch(connection, seen);
            text(connection, seen, "SELECT * FROM t; UPDATE t SET a = 0 WHERE id < 4; SELECT 1 FROM t LIMIT 0; DO 1");
            text(connection, seen, "DO 1; INSERT INTO t (id) VALUES (1); SELECT 2");
            text(connection, seen, "SELECT * FROM missing");
            text(connection, seen, "SELECT CAST('1x' AS SIGNED)");
            text(connection, seen, "SELECT * FROM every_type");
            connection.setAutoCommit(false);
            text(connection, seen, "DELETE FROM t");
            connection.rollback();
            for (String sql : List.of("SELECT * FROM t WHERE id > ?", "SELECT * FROM every_type WHERE 1 = ?")) {
                try (PreparedStatement statement = connection.prepareStatement(sql)) {
                    for (int value = 1; value <= 2; value++) {
                        statement.setInt(1, value);
                        rows(statement.executeQuery(), seen);
                    }
                }
            }
            seen.add("valid " + connection.isValid(0));
        }
        return seen;
    }

    private static void insertBatch(Connection connection, List<String> seen) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement(
                "INSERT INTO t VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", Statement.RETURN_GENERATED_KEYS)) {
            for (int i = 0; i < 5; i++) {
                insert.setLong(1, i * -1234567890123L);
                insert.setBigDecimal(2, i == 2 ? null : BigDecimal.valueOf(i * 1001, 2));
                insert.setDouble(3, i / 7.0);
                insert.setObject(4, LocalDateTime.of(2024, 2, 29, i, 0, 0, i * 1000));
                insert.setObject(5, LocalDate.of(1999, 12, 1 + i));
                insert.setObject(6, LocalTime.of(i, 2 * i));
                insert.setString(7, "it's ü" + i);
                insert.setBinaryStream(
                        8, new ByteArrayInputStream("ÿ\0'".repeat(9000 * i).getBytes(ISO_8859_1)));
                insert.addBatch();
            }
            seen.add(Arrays.toString(insert.executeBatch()));
            rows(insert.getGeneratedKeys(), seen);
        }
    }

    private static void text(Connection connection, List<String> seen, String sql) {
        try (Statement statement = connection.createStatement()) {
            // With a fetch size, Connector/J would prepare it.
            statement.setFetchSize(0);
            boolean hasRows = statement.execute(sql);
            for (; hasRows || statement.getUpdateCount() >= 0; hasRows = statement.getMoreResults()) {
                seen.add("count " + statement.getUpdateCount());
                if (hasRows) {
                    rows(statement.getResultSet(), seen);
                }
            }
            if (sql.contains("CAST")) {
                seen.add("warning " + statement.getWarnings().getErrorCode());
            }
        } catch (SQLException e) {
            seen.add("error " + e.getErrorCode() + " " + e.getSQLState());
            seen.add(e.getMessage().replaceFirst("\\(conn=\\d+\\)", ""));
        }
    }

    private static void rows(ResultSet rows, List<String> seen) throws SQLException {
        ResultSetMetaData about = rows.getMetaData();
        for (int i = 1; i <= about.getColumnCount(); i++) {
            seen.add(List.of(
                            about.getColumnLabel(i),
                            about.getTableName(i),
                            String.valueOf(about.getColumnTypeName(i)),
                            about.getPrecision(i),
                            about.getScale(i),
                            about.isNullable(i),
                            about.isAutoIncrement(i))
                    .toString());
        }
        while (rows.next()) {
            for (int i = 1; i <= about.getColumnCount(); i++) {
                try {
                    seen.add(Arrays.deepToString(new Object[] {rows.getObject(i)}));
                } catch (SQLException unreadable) {
                    // Zero dates and long times have no Java value.
                    seen.add(unreadable.getMessage());
                }
            }
        }
    }
}
