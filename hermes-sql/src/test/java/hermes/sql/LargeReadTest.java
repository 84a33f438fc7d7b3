package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.client.Column;
import hermes.client.Hermes;
import hermes.client.Keys;
import hermes.client.Load;
import hermes.sandbox.Engine;
import hermes.sql.twin.Chosen;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import java.io.BufferedReader;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Selects as many encrypted values as {@code hermes.read.rows} says, through a proxy with a heap of 256 MB. */
@EnabledIfSystemProperty(named = "hermes.read.rows", matches = ".+")
@Timeout(value = 2, unit = TimeUnit.HOURS)
class LargeReadTest {
    private static final int ROWS = Integer.getInteger("hermes.read.rows", 0);

    @ParameterizedTest
    @MethodSource("hermes.sql.twin.Chosen#engines")
    void everyValueArrives(Engine engine) throws Exception {
        Stage stage = Stage.of(engine);
        stage.sql("CREATE DATABASE large");
        Process proxy = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-cp",
                        System.getProperty("java.class.path"),
                        CrashTest.class.getName(),
                        "jdbc:mysql://127.0.0.1:" + stage.port() + "/large?sslMode=DISABLED",
                        stage.sandbox().keys().toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try (BufferedReader output = proxy.inputReader()) {
            int port = Integer.parseInt(output.readLine());
            for (String layout : Chosen.among("hermes.layout", List.of("cells", "packs"))) {
                load(stage, layout);
                try (Connection connection = Stage.connect(port, "large", "mysql")) {
                    long start = System.nanoTime();
                    readAll(connection, layout);
                    System.out.printf(
                            "%s, %s: %d values in %.0f s%n", engine, layout, ROWS, (System.nanoTime() - start) / 1e9);
                    assertThat(Seen.rows(connection, "SELECT amount FROM " + layout + " ORDER BY amount DESC LIMIT 1"))
                            .containsExactly(amount(ROWS - 1).toString());
                }
            }
        } finally {
            proxy.destroyForcibly().waitFor();
        }
    }

    private static BigDecimal amount(int id) {
        return BigDecimal.valueOf(7919L * id - 1_000_000, 2);
    }

    private static void load(Stage stage, String layout) throws Exception {
        Load load = Hermes.of(
                        Stage.source(stage.port(), "large"),
                        Keys.open(stage.sandbox().keys()))
                .load(layout)
                .key("id");
        (layout.equals("cells") ? load.cells() : load)
                .rows(
                        List.of(new Column.Plain("id", "INT"), new Column.Encrypted("amount", 2)),
                        IntStream.range(0, ROWS)
                                .mapToObj(id -> List.<Object>of(id, amount(id)))
                                .iterator());
        // A proxy knows a new table within a second.
        Thread.sleep(2000);
    }

    private static void readAll(Connection connection, String table) throws SQLException, InterruptedException {
        BitSet seen = new BitSet(ROWS);
        int count = 0;
        try (Statement statement = connection.createStatement()) {
            statement.setFetchSize(Integer.MIN_VALUE);
            ResultSet rows = statement.executeQuery("SELECT id, amount FROM " + table);
            // A proxy that read on while its client does not would fill its heap meanwhile.
            Thread.sleep(10_000);
            for (; rows.next(); count++) {
                assertThat(rows.getBigDecimal(2)).isEqualTo(amount(rows.getInt(1)));
                seen.set(rows.getInt(1));
            }
        }
        assertThat(List.of(count, seen.cardinality())).containsOnly(ROWS);
    }
}
