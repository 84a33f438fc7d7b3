package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.cell.Cell;
import hermes.sandbox.Engine;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Twins;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Writers beside each other, and what they cost the server. */
@ParameterizedClass
@EnumSource(Engine.class)
class WritersTest {
    private static final int CLIENTS = 8;
    private static final String ADDING = " ON DUPLICATE KEY UPDATE balance = balance + VALUES(balance)";

    private final Twins bank;

    WritersTest(Engine engine) throws Exception {
        bank = Twins.of(engine, "bank", """
                CREATE TABLE account (id INT PRIMARY KEY, balance BIGINT NOT NULL);
                INSERT INTO account VALUES (1, 0), (2, 0), (3, 0), (4, 0), (5, 0), (6, 0), (7, 0), (8, 0), (9, 0);
                CREATE TABLE rate (id INT PRIMARY KEY, step INT NOT NULL);
                INSERT INTO rate VALUES (1, 1);
                CREATE VIEW funds AS SELECT id, balance FROM account""", "account: balance");
    }

    @Test
    void eightClientsThatEachAddOneAThousandTimesAddEightThousand() throws Exception {
        long before = balance(1);
        together(client -> {
            try (Connection connection = bank.proxied(client % 2 == 0 ? "mysql" : "mariadb?useServerPrepStmts=true");
                    PreparedStatement add =
                            connection.prepareStatement("UPDATE account SET balance = balance + ? WHERE id = 1")) {
                connection.setTransactionIsolation(1 << (client / 2));
                add.setInt(1, 1);
                for (int i = 0; i < 1000; i++) {
                    assertThat(add.executeUpdate()).isOne();
                }
            }
        });
        assertThat(balance(1)).isEqualTo(before + 8000);
    }

    /** Each key is new once, so several clients race to insert it. */
    @Test
    void upsertsOfOneRowNeitherLoseAnUpdateNorDeadlock() throws Exception {
        together(client -> {
            try (Connection connection = bank.proxied(client % 2 == 0 ? "mysql" : "mariadb?useServerPrepStmts=true");
                    PreparedStatement add = connection.prepareStatement("INSERT INTO account VALUES (?, ?)" + ADDING)) {
                connection.setTransactionIsolation(1 << (client / 2));
                for (int i = 0; i < 60; i++) {
                    add.setInt(1, 1000 + i / 3);
                    add.setInt(2, client + 1);
                    add.executeUpdate();
                }
            }
        });
        for (int id = 1000; id < 1020; id++) {
            assertThat(balance(id)).isEqualTo(3 * 36);
        }
    }

    /** Between a statement's two runs, another may insert the row that its first run did. */
    @Test
    void upsertsOfOldAndNewRowsLoseNoUpdate() throws Exception {
        together(client -> {
            try (Connection connection = bank.proxied("mysql")) {
                for (int i = 0; i < 15; ) {
                    String seen = Seen.of(
                            connection,
                            "INSERT INTO account VALUES (%d, 1), (%d, 1)%s".formatted(2000 + i, 2100 + client, ADDING));
                    assertThat(seen).matches("(?s)count.*|error 1213.*");
                    i += seen.startsWith("count") ? 1 : 0;
                }
            }
        });
        for (int i = 0; i < CLIENTS; i++) {
            assertThat(balance(2000 + i)).isEqualTo(CLIENTS);
            assertThat(balance(2100 + i)).isEqualTo(15);
        }
    }

    @Test
    void anUpsertLocksNoGapAndACopyLocksWhatItReads() throws Exception {
        try (Connection one = bank.proxied("mysql");
                Connection other = bank.proxied("mysql?sessionVariables=innodb_lock_wait_timeout=1")) {
            one.setAutoCommit(false);
            other.setAutoCommit(false);
            Seen.rows(one, "INSERT INTO account VALUES (3001, 5)" + ADDING);
            Seen.rows(other, "INSERT INTO account VALUES (3002, 5)" + ADDING);
            Seen.rows(one, "INSERT INTO account SELECT 3003, balance FROM account WHERE id = 4");
            assertThat(Seen.of(other, "SELECT id FROM account WHERE id = 4 LOCK IN SHARE MODE"))
                    .endsWith("4");
            assertThat(Seen.of(other, "SELECT id FROM account WHERE id = 4 FOR UPDATE NOWAIT"))
                    .matches("error (3572|1205) .*");
            one.rollback();
            other.rollback();
        }
    }

    @Test
    void aCopyAndAJoinReadTheLatestRows() throws Exception {
        try (Connection early = bank.proxied("mysql");
                Connection other = bank.proxied("mysql")) {
            Seen.rows(other, "INSERT INTO account VALUES (4000, 1), (4001, 1)");
            early.setAutoCommit(false);
            Seen.rows(early, "SELECT * FROM account");
            Seen.rows(other, "UPDATE account SET balance = 10 WHERE id = 4000");
            Seen.rows(early, "INSERT INTO account SELECT 4002, balance FROM funds WHERE id = 4000");
            Seen.rows(
                    early,
                    "INSERT INTO account VALUES (4003, (SELECT balance FROM (SELECT balance FROM account WHERE"
                            + " id = 4000) t))");
            Seen.rows(
                    early,
                    "UPDATE account JOIN (SELECT MAX(balance) AS top FROM account WHERE id = 4000) t SET"
                            + " balance = top WHERE id = 4001");
            early.commit();
            assertThat(Seen.rows(other, "SELECT balance FROM account WHERE id BETWEEN 4000 AND 4003"))
                    .containsExactly("10", "10", "10", "10");
        }
    }

    @Test
    void noPositionIsUsedTwiceAcrossThreadsRollbacksAndFailures() throws Exception {
        bank.stage().tap().take();
        together(client -> {
            try (Connection connection = bank.proxied("mysql")) {
                connection.setAutoCommit(false);
                for (int i = 0; i < 50; i++) {
                    Seen.rows(connection, "UPDATE account SET balance = balance + 7 WHERE id = " + (client + 2));
                    assertThat(Seen.of(connection, "INSERT INTO account VALUES (" + (client + 2) + ", 7)"))
                            .startsWith("error 1062");
                    connection.rollback();
                }
            }
        });
        assertThat(Pattern.compile("X'(c1[0-9a-f]{94})'")
                        .matcher(bank.stage().tap().take())
                        .results()
                        .map(match -> Cell.of(HexFormat.of().parseHex(match.group(1))))
                        .map(cell -> List.of(cell.seed(), cell.index())))
                .hasSize(CLIENTS * 100)
                .doesNotHaveDuplicates();
    }

    @Test
    void transactionsOnDifferentRowsNeverWaitForEachOther() throws Exception {
        List<Connection> open = new ArrayList<>();
        try {
            for (int id = 1; id <= CLIENTS; id++) {
                Connection connection = bank.proxied("mysql?sessionVariables=innodb_lock_wait_timeout=1");
                open.add(connection);
                connection.setAutoCommit(false);
                // On one thread, so that any wait would end in a timeout.
                Seen.rows(connection, "SELECT balance FROM account WHERE id = " + id + " FOR UPDATE");
                Seen.rows(connection, "UPDATE account SET balance = balance + 5 WHERE id = " + id);
                Seen.rows(connection, "INSERT INTO account VALUES (" + (100 + id) + ", 5)");
                Seen.rows(connection, "DELETE FROM account WHERE id = " + (100 + id) + " AND balance = 5");
                Seen.rows(connection, "SELECT SUM(balance) FROM account");
            }
            assertThatThrownBy(() -> Seen.rows(open.get(0), "UPDATE account SET balance = 0 WHERE id = 2"))
                    .hasMessageContaining("Lock wait timeout");
        } finally {
            for (Connection connection : open) {
                connection.rollback();
                connection.close();
            }
        }
    }

    @Test
    void forUpdateLocksTheRowsBehindAView() throws Exception {
        try (Connection holder = bank.proxied("mysql");
                Connection other = bank.proxied("mysql")) {
            holder.setAutoCommit(false);
            Seen.rows(holder, "SELECT * FROM funds WHERE id = 3 FOR UPDATE");
            assertThat(Seen.of(other, "SELECT id FROM account WHERE id = 3 FOR UPDATE NOWAIT"))
                    .matches("error (3572|1205) .*");
            assertThat(Seen.rows(other, "SELECT id FROM account WHERE id = 4 FOR UPDATE NOWAIT"))
                    .containsExactly("4");
            holder.rollback();
        }
    }

    @Test
    void aWriteReadsTheLatestRowsAndNotItsSnapshot() throws Exception {
        try (Connection early = bank.proxied("mysql");
                Connection other = bank.proxied("mysql")) {
            early.setAutoCommit(false);
            long before = Long.parseLong(
                    Seen.rows(early, "SELECT balance FROM account WHERE id = 9").get(0));
            Seen.rows(other, "UPDATE account SET balance = balance + 100 WHERE id = 9");
            Seen.rows(other, "UPDATE rate SET step = 20");
            Seen.rows(early, "UPDATE account SET balance = balance + (SELECT step FROM rate) WHERE id = 9");
            early.commit();
            assertThat(balance(9)).isEqualTo(before + 120);
        }
    }

    @Test
    void anUpdateWritesAtMostTwiceThePlainBytesToTheBinaryLog() throws Exception {
        try (Connection proxied = bank.proxied("mysql");
                Connection plain = bank.plain("mysql")) {
            assertThat(logged(proxied)).isPositive().isLessThanOrEqualTo(2 * logged(plain));
        }
    }

    private long logged(Connection connection) throws SQLException {
        long before = Long.parseLong(
                Seen.rows(connection, "SHOW MASTER STATUS").get(0).split("\\|")[1]);
        Seen.rows(connection, "UPDATE account SET balance = balance + 1 WHERE id = 8");
        long bytes = Long.parseLong(
                        Seen.rows(connection, "SHOW MASTER STATUS").get(0).split("\\|")[1])
                - before;
        System.out.println(connection.getMetaData().getDatabaseProductVersion() + " logs " + bytes + " bytes in "
                + connection.getCatalog());
        return bytes;
    }

    private long balance(int id) throws SQLException {
        try (Connection connection = bank.proxied("mysql")) {
            return Long.parseLong(Seen.rows(connection, "SELECT balance FROM account WHERE id = " + id)
                    .get(0));
        }
    }

    private interface Client {
        void run(int number) throws Exception;
    }

    private static void together(Client client) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
        try {
            for (Future<Void> done : threads.invokeAll(IntStream.range(0, CLIENTS)
                    .<Callable<Void>>mapToObj(number -> () -> {
                        client.run(number);
                        return null;
                    })
                    .toList())) {
                done.get();
            }
        } finally {
            threads.shutdownNow();
        }
    }
}
