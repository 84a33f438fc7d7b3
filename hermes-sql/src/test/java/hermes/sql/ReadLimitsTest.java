package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.proxy.ProxyServer;
import hermes.sandbox.Engine;
import hermes.sql.run.Memory;
import hermes.sql.run.Shared;
import hermes.sql.session.Handlers;
import hermes.sql.twin.Firm;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a read of several steps may hold, and how large it may grow. */
class ReadLimitsTest {
    private static final String MANY = "item a JOIN digit b JOIN digit c ON c.d < 2";

    private static final List<String> HOLDING = List.of(
            "SELECT SUM(price) OVER () FROM " + MANY + " LIMIT 1",
            "SELECT id FROM staff WHERE salary IN (SELECT price + b.d * 1000 + c.d * 10000 FROM " + MANY + ")",
            "SELECT (SELECT COUNT(*) FROM " + MANY + " WHERE price > salary) FROM staff",
            "SELECT COUNT(*) FROM seat, (SELECT DISTINCT price, b.d, c.d AS e FROM " + MANY + ") t");

    private static final List<String> STREAMING = List.of(
            "SELECT id FROM staff WHERE salary < (SELECT MAX(price) FROM " + MANY + ")",
            "SELECT id FROM staff WHERE salary > ANY (SELECT price FROM " + MANY + ")",
            "SELECT (SELECT MAX(price) FROM " + MANY + " WHERE seller = id) FROM staff",
            "SELECT id FROM staff WHERE EXISTS (SELECT 1 FROM " + MANY + " WHERE seller = id AND price > 91827500)",
            "SELECT COUNT(*) FROM " + MANY + " WHERE price > (SELECT MIN(worth) FROM tree WHERE worth > price - 5)",
            "SELECT MAX(price) FROM (SELECT price FROM " + MANY + " UNION ALL SELECT worth FROM tree) t");

    @Test
    void whatIsHeldCountsAgainstTheLimitAndWhatStreamsDoesNot() throws Exception {
        Twins twins = Firm.of(Engine.MYSQL);
        Stage stage = twins.stage();
        Memory.Pool pool = new Memory.Pool(1 << 20, 1 << 21, new AtomicLong());
        try (ProxyServer proxy = stage.proxy(new Handlers(new Shared(stage.inventory(), stage.keys(), false, pool)));
                Connection proxied =
                        Stage.connect(((InetSocketAddress) proxy.address()).getPort(), twins.database(), "mysql");
                Connection plain = twins.plain("mysql")) {
            for (String sql : HOLDING) {
                assertThat(Seen.of(proxied, sql)).as(sql).startsWith("error 1038");
            }
            for (String sql : STREAMING) {
                assertThat(Seen.rows(proxied, sql)).as(sql).containsExactlyInAnyOrderElementsOf(Seen.rows(plain, sql));
            }
            Seen.rows(proxied, "DO 0");
            assertThat(pool.held()).hasValue(0);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT m + m AS m FROM %s",
                "SELECT (SELECT m FROM %1$s) + (SELECT m + 1 FROM %1$s) AS m",
                "SELECT a.m + b.m AS m FROM %1$s a, %1$s b",
                "SELECT m FROM %1$s UNION ALL SELECT m FROM %1$s"
            })
    void aQueryThatDoublesAtEachLevelIsRefused(String level) throws Exception {
        StringBuilder sql = new StringBuilder("WITH t0 AS (SELECT worth AS m FROM tree)");
        for (int i = 1; i <= 40; i++) {
            sql.append(", t%d AS (%s)".formatted(i, level.formatted("t" + (i - 1))));
        }
        try (Connection proxied = Firm.of(Engine.MYSQL).proxied("mysql")) {
            assertThat(Seen.of(proxied, sql + " SELECT m FROM t40")).contains("so many queries inside one another");
        }
    }
}
