package hermes.client;

import static hermes.client.Servers.exported;
import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What Hermes needs of a connection, and how it leaves one. */
@ParameterizedClass
@EnumSource(Engine.class)
class SessionTest {
    private final Sandbox sandbox;
    private final Hermes hermes;

    SessionTest(Engine engine) throws IOException, SQLException {
        sandbox = Servers.of(engine);
        hermes = Servers.owner(sandbox);
    }

    @Test
    void theCallersSettingsAreAsTheyWereAndGiveAConditionItsMeaning() throws SQLException {
        EncryptedTable alone = Servers.staff(hermes, "borrowed", 5);
        String settings = "SELECT @@sql_select_limit, @@sql_mode, @@max_sort_length, @@sort_buffer_size,"
                + " @@completion_type, @@sql_notes LIMIT 1";
        try (Connection connection = sandbox.dataSource().getConnection()) {
            sql(
                    connection,
                    "SET sql_select_limit = 0, sql_mode = 'ANSI', max_sort_length = 64, completion_type ="
                            + " 1, sql_notes = 0");
            List<List<String>> before = sql(connection, settings);
            EncryptedTable table = alone.using(connection);
            assertThat(table.sum(
                            SumQuery.of("pay").where("\"team\" || 'x' = 't1x'").groupBy("team", "id")))
                    .hasSize(3);
            table.update(1, Map.of("pay", 2));
            assertThatThrownBy(() -> table.delete(9)).hasMessageContaining("has no row");
            assertThat(sql(connection, settings)).isEqualTo(before);
        }
    }

    @Test
    void whatSqlChangedBehindTheDriversBackIsSeen() throws SQLException {
        EncryptedTable alone = Servers.staff(hermes, "behind", 2);
        try (Connection connection =
                sandbox.database().dataSource("useLocalSessionState=true").getConnection()) {
            EncryptedTable table = alone.using(connection);
            sql(connection, "SET NAMES latin1");
            assertThatThrownBy(() -> table.update(1, Map.of("team", "\u00e9")))
                    .hasMessageContaining("would not reach the server");
            sql(connection, "SET autocommit = 0");
            assertThatThrownBy(() -> table.delete(1)).hasMessageContaining("setAutoCommit(false)");
            connection.setAutoCommit(false);
            sql(connection, "SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED");
            assertThatThrownBy(() -> exported(table)).hasMessageContaining("REPEATABLE READ");
            sql(connection, "SET autocommit = 1");
            assertThatThrownBy(() -> table.delete(1)).hasMessageContaining("commits each statement");
        }
        assertThatThrownBy(() -> alone.update(1, Map.of("team", "half \ud83d")))
                .hasMessageContaining("no valid Unicode");
        assertThat(exported(alone)).containsExactly(List.of("1", "1", "10", "t1"), List.of("2", "2", "20", "t0"));
    }

    @Test
    void aLimitThatCannotBeLiftedStopsARefreshBeforeItLosesAValue() throws SQLException {
        EncryptedTable table = Servers.staff(hermes, "capped", 3000);
        table.update(1, Map.of("pay", 1));
        EncryptedTable capped = Hermes.of(
                        deaf(DataSource.class, sandbox.database().dataSource("maxRows=1000")),
                        Keys.open(sandbox.keys()))
                .table("capped");
        assertThatThrownBy(() -> capped.refresh(rows -> {})).hasMessageContaining("listed only some of the rows");
        assertThatThrownBy(() -> exported(capped)).hasMessageContaining("listed only some of the rows");
        assertThatThrownBy(() -> capped.verify(rows -> {})).hasMessageContaining("listed only some of the rows");
        assertThat(Servers.total(table, "pay")).isEqualTo("4501500");
    }

    /** The same object, whose statements ignore setMaxRows, as those of a pool with a limit of its own would. */
    private static <T> T deaf(Class<T> type, Object real) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    try {
                        Object result = method.getName().equals("setMaxRows") ? null : method.invoke(real, arguments);
                        return result instanceof Connection || result instanceof Statement
                                ? deaf(method.getReturnType(), result)
                                : result;
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                }));
    }
}
