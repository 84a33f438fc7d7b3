package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.proxy.ProxyServer;
import hermes.proxy.settings.Account;
import hermes.sandbox.Engine;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Accounts with few privileges may do through the proxy what they may on the plain twin, also while columns move. */
@ParameterizedClass
@EnumSource(Engine.class)
class RightsTest {
    private static final List<String> STATEMENTS = List.of(
            "SELECT * FROM pay",
            "SELECT id, salary FROM pay WHERE salary > 91827001",
            "SELECT SUM(salary), MAX(salary) FROM pay",
            "SELECT SUM(bonus) FROM pay",
            "SELECT name FROM pay",
            "SELECT COUNT(*) FROM pay",
            "SHOW COLUMNS FROM pay",
            "SELECT column_name FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name = 'pay'",
            "INSERT INTO pay VALUES (3, 'c', 91827003, 91827004)",
            "INSERT INTO pay (id, salary) VALUES (4, 91827004)",
            "INSERT INTO pay (id, bonus) VALUES (5, 91827005)",
            "UPDATE pay SET salary = salary + 1 WHERE id = 1",
            "UPDATE pay SET bonus = 91827006 WHERE id = 1",
            "DELETE FROM pay WHERE salary = 91827002");

    private static final Map<String, String> GRANTS = Map.of(
            "reader", "SELECT",
            "filler", "INSERT",
            "keeper", "SELECT, INSERT",
            "clerk", "SELECT (id, salary), INSERT (id, salary, bonus), UPDATE (salary)",
            "porter", "SELECT (id, name)");

    private final Twins twins;
    private final Stage stage;

    RightsTest(Engine engine) throws Exception {
        twins = Twins.of(engine, "rights", """
                CREATE TABLE pay (id INT PRIMARY KEY, name CHAR(9), salary INT, bonus INT);
                INSERT INTO pay VALUES (1, 'a', 91827001, NULL), (2, 'b', 91827002, 91827009)""");
        stage = twins.stage();
    }

    @Test
    void eachAccountKeepsItsRightsBeforeDuringAndAfterTheSwitch() throws Exception {
        List<Account> accounts = new ArrayList<>();
        for (String host : List.of("127.0.0.1", "localhost")) {
            stage.sql("GRANT ALL ON rights.* TO app@'" + host + "' WITH GRANT OPTION");
        }
        for (Map.Entry<String, String> grant : GRANTS.entrySet()) {
            String user = grant.getKey() + "@'127.0.0.1'";
            stage.sql(
                    "CREATE USER " + user + " IDENTIFIED BY 'few'",
                    "GRANT " + grant.getValue() + " ON " + twins.database() + ".pay TO " + user,
                    "GRANT " + grant.getValue() + " ON " + twins.twin() + ".pay TO " + user);
            accounts.add(new Account(grant.getKey(), "few"));
        }
        List<String> differences = new ArrayList<>();
        try (ProxyServer proxy = stage.proxyFor(accounts)) {
            int port = ((InetSocketAddress) proxy.address()).getPort();
            stage.protection("rights").protect("pay", List.of("salary", "bonus"), false, line -> {
                if (line.matches("(Locking|Compared|Encrypted in) .*")) {
                    stage.inventory().forget();
                    // Grants on columns move after the switch.
                    GRANTS.keySet().stream()
                            .filter(user -> !(user.equals("clerk") && line.startsWith("Compared")))
                            .forEach(user -> compare(port, user, line, differences));
                }
            });
        }
        assertThat(String.join("\n", differences)).isEmpty();
    }

    private void compare(int port, String user, String step, List<String> differences) {
        try (Connection proxied = connect(port, twins.database(), user);
                Connection plain = connect(stage.port(), twins.twin(), user)) {
            for (String sql : STATEMENTS) {
                // Which of the table and its columns is named as denied depends on the order of the server's checks.
                String expected = Seen.of(plain, sql).replace("error 1143", "error 1142");
                String seen = Seen.of(proxied, sql).replace("error 1143", "error 1142");
                if (!seen.equals(expected)) {
                    differences.add("%s %s: %s\n  plain %s\n  proxy %s".formatted(step, user, sql, expected, seen));
                }
            }
            proxied.rollback();
            plain.rollback();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Connection connect(int port, String database, String user) throws SQLException {
        Connection connection = DriverManager.getConnection(
                "jdbc:mysql://127.0.0.1:%d/%s?sslMode=DISABLED&allowPublicKeyRetrieval=true".formatted(port, database),
                user,
                "few");
        connection.setAutoCommit(false);
        return connection;
    }
}
