package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.client.catalogue.TableName;
import hermes.client.convert.Converter;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Relation;
import hermes.client.protect.Protection;
import hermes.proxy.ProxyServer;
import hermes.sandbox.Engine;
import hermes.sql.session.Handlers;
import hermes.sql.twin.Marks;
import hermes.sql.twin.NoOtherProxy;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A table changes its layout under a proxy that knows of that, and under one that does not yet. */
@ExtendWith(NoOtherProxy.class)
class ConvertedTest {
    private static final String TABLE = """
            CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, pay DECIMAL(20,2), team INT);
            INSERT INTO t VALUES (1, 91827001.50, 1), (2, NULL, 1), (5, -91827002, 2)""";

    private static final List<String> WORK = List.of(
            "INSERT INTO t (pay, team) VALUES (91827003, 2)",
            "INSERT INTO t (team) VALUES (3)",
            "UPDATE t SET pay = pay + 91827004 WHERE id = 1",
            "DELETE FROM t WHERE pay < -91827000",
            "SELECT * FROM t ORDER BY id",
            "SELECT SUM(pay) FROM t",
            "SELECT COUNT(pay) FROM t",
            "SELECT team, AVG(pay) FROM t GROUP BY team");

    @ParameterizedTest
    @EnumSource
    void oneAnswersAsTheTwinAndTheOtherFails(Engine engine) throws Exception {
        Twins twins = Twins.of(engine, "converted", TABLE, "t: pay");
        Stage stage = twins.stage();
        stage.tap().take();
        for (boolean toPacks : List.of(true, false)) {
            try (ProxyServer behind = stage.proxy(new Handlers(frozen(twins), stage.keys(), false));
                    Connection stale =
                            Stage.connect(((InetSocketAddress) behind.address()).getPort(), twins.database(), "mysql");
                    Connection proxied = twins.proxied("mysql");
                    Connection plain = twins.plain("mysql")) {
                convert(twins, toPacks);
                // A lenient session would let in a row that lacks its number.
                Seen.rows(stale, "SET sql_mode = ''");
                for (String sql : WORK) {
                    assertThat(Seen.of(stale, sql)).as(sql).startsWith("error");
                    assertThat(Seen.of(proxied, sql)).as(sql).isEqualTo(Seen.of(plain, sql));
                }
            }
        }
        assertThat(Marks.sent(stage.tap().take())).isEmpty();
    }

    /** It leaves the old packs and their entry, as a kill right after the switch does. */
    private static void convert(Twins twins, boolean toPacks) throws SQLException {
        Stage stage = twins.stage();
        Converter converter = new Converter(
                Stage.source(stage.tap().address().getPort(), twins.database()),
                stage.keys(),
                new TableName("t"),
                new Protection.Options(false, false, line -> {}, rows -> {}));
        List<String> left = List.of("t_hermes_packs", "hermes_tables", "hermes_columns");
        try (Connection direct = twins.direct()) {
            if (toPacks) {
                converter.toPacks();
            } else {
                for (String table : left) {
                    Seen.rows(direct, "CREATE TABLE old_%1$s SELECT * FROM %1$s".formatted(table));
                }
                converter.toCells();
                for (String table : left) {
                    Seen.rows(direct, "DROP TABLE IF EXISTS " + table);
                    Seen.rows(direct, "RENAME TABLE old_%1$s TO %1$s".formatted(table));
                }
            }
        }
        stage.inventory().forget();
    }

    /** The inventory, with the table as it is now for ever. */
    private static Inventory frozen(Twins twins) throws SQLException {
        Inventory real = twins.stage().inventory();
        Relation table = real.find(twins.database(), "t");
        return (Inventory) Proxy.newProxyInstance(
                Inventory.class.getClassLoader(),
                new Class<?>[] {Inventory.class},
                (proxy, method, arguments) -> method.getName().equals("find") && arguments[1].equals("t")
                        ? table
                        : method.invoke(real, arguments));
    }
}
