package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Layout;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Twins;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A read of several steps sees one snapshot. Another client moves money before each query that the read sends to the
 * server, so that no gap between two steps is left to chance.
 */
class SnapshotTest {
    private static final String TABLES = """
            CREATE TABLE wallet (id INT PRIMARY KEY, balance DECIMAL(12,2) NOT NULL);
            CREATE TABLE deposit (id INT PRIMARY KEY, owner INT NOT NULL, balance DECIMAL(12,2) NOT NULL);
            INSERT INTO wallet VALUES (1, 100), (2, 200), (3, 300);
            INSERT INTO deposit VALUES (1, 1, 50), (2, 2, 150), (3, 3, 200)""";

    /** The rows of each add up to 1000. */
    private static final List<String> READS = List.of(
            "SELECT w.balance + d.balance FROM wallet w JOIN deposit d ON d.owner = w.id",
            "SELECT SUM(w.balance) + SUM(d.balance) FROM wallet w JOIN deposit d ON d.owner = w.id",
            "SELECT (SELECT SUM(balance) FROM wallet) + (SELECT SUM(balance) FROM deposit)",
            "SELECT SUM(balance) + (SELECT SUM(balance) FROM deposit WHERE balance > -1000000) FROM wallet",
            "SELECT balance + (SELECT MAX(balance) FROM deposit WHERE owner = w.id) FROM wallet w",
            "SELECT 1000 FROM wallet HAVING SUM(balance) = (SELECT 1000 - SUM(balance) FROM deposit)",
            "SELECT balance FROM wallet UNION ALL SELECT balance FROM deposit",
            "SELECT SUM(b) FROM (SELECT SUM(balance) AS b FROM wallet UNION ALL SELECT balance FROM deposit) u",
            "SELECT balance + b FROM wallet JOIN (SELECT owner, MAX(balance) AS b FROM deposit GROUP BY owner) d"
                    + " ON owner = id",
            "SELECT w.balance + d.balance FROM wallet w LEFT JOIN deposit d ON owner = w.id AND d.balance > -1000000");

    private static final AtomicInteger BANKS = new AtomicInteger();

    private final AtomicInteger moved = new AtomicInteger();
    private final List<SQLException> failures = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @MethodSource("hermes.sql.twin.Chosen#enginesAndLayouts")
    void theTotalNeverChanges(Engine engine, Layout layout) throws Exception {
        Twins bank = bank(engine, layout);
        SoftAssertions softly = new SoftAssertions();
        int turn = 0;
        for (String level : List.of("READ COMMITTED", "REPEATABLE READ", "SERIALIZABLE")) {
            for (String start : List.of("SET autocommit = 1", "SET autocommit = 0", "BEGIN")) {
                try (Connection mover = bank.proxied("mysql?sessionVariables=innodb_lock_wait_timeout=1");
                        Connection reader = bank.proxied("mysql")) {
                    Seen.rows(reader, "SET SESSION TRANSACTION ISOLATION LEVEL " + level);
                    int before = moved.get();
                    // A transfer rewrites two packs, so there each way to start takes a third of the reads.
                    int third = turn + turn / 3;
                    turn++;
                    List<String> reads = IntStream.range(0, READS.size())
                            .filter(i -> layout == Layout.CELLS || i % 3 == third % 3)
                            .mapToObj(READS::get)
                            .toList();
                    bank.stage().tap().beforeEachCommand(reader, command -> {
                        if (isStep(command)) {
                            move(mover);
                        }
                    });
                    for (String read : reads) {
                        Seen.rows(reader, start);
                        softly.assertThat(total(reader, read))
                                .as("%s, %s: %s", level, start, read)
                                .isEqualTo("1000");
                        Seen.rows(reader, "COMMIT");
                    }
                    bank.stage().tap().beforeEachCommand(reader, command -> {});
                    assertThat(moved.get() - before).as("transfers").isGreaterThanOrEqualTo(reads.size());
                }
            }
        }
        assertThat(failures).isEmpty();
        softly.assertAll();
        bank.drop();
    }

    @Test
    void twoReadsDoSeeMoneyMoveBetweenThem() throws Exception {
        Twins bank = bank(Engine.MYSQL, Layout.CELLS);
        try (Connection mover = bank.proxied("mysql");
                Connection reader = bank.proxied("mysql")) {
            bank.stage().tap().beforeEachCommand(reader, command -> move(mover));
            BigDecimal wallets = new BigDecimal(total(reader, "SELECT balance FROM wallet"));
            BigDecimal deposits = new BigDecimal(total(reader, "SELECT balance FROM deposit"));
            bank.stage().tap().beforeEachCommand(reader, command -> {});
            assertThat(wallets.add(deposits)).isGreaterThan(new BigDecimal(1000));
        }
        bank.drop();
    }

    /** What is only prepared or closed reads no rows. */
    private static boolean isStep(String command) {
        return command.matches("(?s).*\\x00\\x00(\\x03.*SELECT|\\x17).*");
    }

    private static Twins bank(Engine engine, Layout layout) throws Exception {
        Twins bank = Twins.of(engine, "moving" + BANKS.incrementAndGet(), TABLES);
        layout.encrypt(bank, "wallet: balance", "deposit: balance");
        return bank;
    }

    private static String total(Connection reader, String read) {
        try {
            return Seen.rows(reader, read).stream()
                    .map(row -> row.equals("null") ? BigDecimal.ZERO : new BigDecimal(row))
                    .reduce(BigDecimal.ZERO, BigDecimal::add)
                    .stripTrailingZeros()
                    .toPlainString();
        } catch (SQLException e) {
            return e.getMessage();
        }
    }

    /** The deposit also gets a new key, so that a step that reads keys must agree with one that reads amounts. */
    private void move(Connection mover) {
        int owner = 1 + moved.get() % 3;
        try {
            Seen.rows(mover, "BEGIN");
            // A reader that locks is waiting for this to end, so the transfer must not wait for the reader.
            if (!Seen.of(mover, "SELECT w.id FROM wallet w, deposit d FOR UPDATE NOWAIT")
                    .matches("error (3572|1205) .*")) {
                Seen.rows(mover, "UPDATE wallet SET balance = balance - 1.25 WHERE id = " + owner);
                Seen.rows(mover, "UPDATE deposit SET balance = balance + 1.25, id = id + 3 WHERE owner = " + owner);
                moved.incrementAndGet();
            }
            Seen.rows(mover, "COMMIT");
        } catch (SQLException e) {
            failures.add(e);
        }
    }
}
