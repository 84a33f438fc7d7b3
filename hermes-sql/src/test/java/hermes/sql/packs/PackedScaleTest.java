package hermes.sql.packs;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.client.Column;
import hermes.proxy.ProxyServer;
import hermes.sandbox.Engine;
import hermes.sql.run.Memory;
import hermes.sql.run.Shared;
import hermes.sql.session.Handlers;
import hermes.sql.twin.Packed;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a read of all values holds. The full size is {@code -Dhermes.rows=6000000}, with {@code -Xmx256m}. */
class PackedScaleTest {
    private static final long ROWS = Long.getLong("hermes.rows", 50_000);
    /** A 256 MB heap gives a statement this much for each of six million values. */
    private static final long BYTES_FOR_A_VALUE = 11;

    /** They spread over all 64 bits, which takes the most room. */
    private static long value(long row) {
        return row * 0x9E3779B97F4A7C15L;
    }

    @ParameterizedTest
    @MethodSource("hermes.sql.twin.Chosen#engines")
    void allValuesStreamWithinAStatementsMemoryAndFailClearlyBeyondIt(Engine engine) throws Exception {
        Twins twins = Twins.of(engine, "scale", "DO 0");
        Packed.hermes(twins)
                .load("big")
                .rows(
                        List.of(new Column.Encrypted("amount", 0)),
                        LongStream.rangeClosed(1, ROWS)
                                .mapToObj(row -> List.of(value(row)))
                                .iterator());
        twins.stage().inventory().forget();
        try (ProxyServer proxy = proxy(twins.stage(), BYTES_FOR_A_VALUE * ROWS);
                Connection connection = connect(proxy);
                Statement statement = connection.createStatement()) {
            statement.setFetchSize(Integer.MIN_VALUE);
            long right = 0;
            try (ResultSet rows = statement.executeQuery("SELECT * FROM big")) {
                while (rows.next()) {
                    right += rows.getLong(2) == value(rows.getLong(1)) ? 1 : 0;
                }
            }
            assertThat(right).isEqualTo(ROWS);
        }
        try (ProxyServer proxy = proxy(twins.stage(), ROWS);
                Connection connection = connect(proxy)) {
            assertThat(Seen.of(connection, "SELECT * FROM big")).startsWith("error 1038");
            assertThat(Seen.rows(connection, "SELECT amount FROM big WHERE row_id = 7"))
                    .containsExactly(Long.toString(value(7)));
        }
    }

    private static ProxyServer proxy(Stage stage, long bytes) throws Exception {
        return stage.proxy(new Handlers(new Shared(
                stage.inventory(), stage.keys(), false, new Memory.Pool(bytes, 1L << 30, new AtomicLong()))));
    }

    private static Connection connect(ProxyServer proxy) throws Exception {
        return Stage.connect(((InetSocketAddress) proxy.address()).getPort(), "scale", "mysql");
    }
}
