package hermes.sql;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.core.cell.Cell;
import hermes.sandbox.Engine;
import hermes.sql.serve.RunningProxy;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.io.BufferedReader;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Kills a proxy under a mixed load, as many times as {@code hermes.proxy.kills} says. */
@Timeout(value = 1, unit = TimeUnit.HOURS)
class CrashTest {
    private static final int KILLS = Integer.getInteger("hermes.proxy.kills", 2);

    /** Enough that an update of them all takes several statements. */
    private static final int ACCOUNTS = 600;

    private final AtomicInteger transfers = new AtomicInteger();
    private final Map<Integer, String> acknowledged = new ConcurrentHashMap<>();
    private final AtomicInteger raisesTried = new AtomicInteger();
    private final AtomicInteger raisesAcknowledged = new AtomicInteger();
    private final Set<List<Object>> positions = new HashSet<>();

    /** The proxy's process. It prints its port, and ends with the test's. */
    public static void main(String[] arguments) throws Exception {
        Properties login = new Properties();
        login.putAll(Map.of("user", Stage.APP.user(), "password", Stage.APP.password()));
        try (RunningProxy proxy = RunningProxy.to(arguments[0], login)
                .keys(Path.of(arguments[1]))
                .account(Stage.APP.user(), Stage.APP.password(), Stage.APP.password())
                .start()) {
            System.out.println(((InetSocketAddress) proxy.address()).getPort());
            System.in.read();
        }
    }

    @ParameterizedTest
    @EnumSource
    void noAcknowledgedWriteIsLostAndNoneIsHalfDone(Engine engine) throws Exception {
        Twins ledger = Twins.of(
                engine,
                "ledger",
                """
                CREATE TABLE account (id INT PRIMARY KEY, balance BIGINT NOT NULL);
                CREATE TABLE transfer (id INT PRIMARY KEY, payer INT, payee INT, amount INT NOT NULL);
                INSERT INTO account VALUES\s"""
                        + IntStream.range(0, ACCOUNTS)
                                .mapToObj(id -> "(" + id + ", 0)")
                                .collect(Collectors.joining(", ")),
                "account: balance",
                "transfer: amount");
        Random random = new Random(11);
        ledger.stage().tap().take();
        for (int kill = 0; kill < KILLS; kill++) {
            runAndKill(ledger, random);
            requireNewPositions(ledger.stage().tap().take());
        }
        try (Connection connection = ledger.proxied("mysql")) {
            // The locks wait until the server has ended the last proxy's transactions.
            connection.setAutoCommit(false);
            List<String> accounts = Seen.rows(connection, "SELECT balance FROM account ORDER BY id FOR UPDATE");
            List<String> moved = Seen.rows(connection, "SELECT * FROM transfer FOR UPDATE");
            connection.commit();
            assertThat(moved).containsAll(acknowledged.values());
            long[] raises = accounts.stream().mapToLong(Long::parseLong).toArray();
            for (String transfer : moved) {
                int[] parts = Stream.of(transfer.split("\\|"))
                        .mapToInt(Integer::parseInt)
                        .toArray();
                raises[parts[1]] += parts[3];
                raises[parts[2]] -= parts[3];
            }
            assertThat(raises).containsOnly(raises[0]);
            assertThat(raises[0]).isBetween(raisesAcknowledged.longValue(), raisesTried.longValue());
        }
        System.out.printf(
                "%s: %d kills, %d transfers and %d raises acknowledged, %d cells%n",
                engine, KILLS, acknowledged.size(), raisesAcknowledged.get(), positions.size());
    }

    private void runAndKill(Twins ledger, Random random) throws Exception {
        Process proxy = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        CrashTest.class.getName(),
                        "jdbc:mysql://127.0.0.1:"
                                + ledger.stage().tap().address().getPort() + "/ledger?sslMode=DISABLED",
                        ledger.stage().sandbox().keys().toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        ExecutorService threads = Executors.newCachedThreadPool();
        try (BufferedReader output = proxy.inputReader()) {
            int port = Integer.parseInt(output.readLine());
            int before = acknowledged.size();
            List<Future<SQLException>> clients = new ArrayList<>();
            for (int client = 0; client < 4; client++) {
                Random own = new Random(random.nextLong());
                clients.add(threads.submit(() -> work(port, own)));
            }
            while (acknowledged.size() < before + 20 && clients.stream().noneMatch(Future::isDone)) {
                Thread.sleep(10);
            }
            Thread.sleep(random.nextInt(300));
            proxy.destroyForcibly().waitFor();
            for (Future<SQLException> client : clients) {
                assertThat(client.get().getSQLState())
                        .as(client.get().getMessage())
                        .startsWith("08");
            }
        } finally {
            proxy.destroyForcibly();
            threads.shutdownNow();
        }
    }

    /** Gives the error that ended it. */
    private SQLException work(int port, Random random) {
        try (Connection connection = Stage.connect(port, "ledger", "mysql")) {
            while (true) {
                if (random.nextInt(10) > 0) {
                    transfer(connection, random);
                } else {
                    raisesTried.incrementAndGet();
                    Seen.rows(connection, "UPDATE account SET balance = balance + 1");
                    raisesAcknowledged.incrementAndGet();
                    assertThat(Long.parseLong(Seen.rows(connection, "SELECT SUM(balance) FROM account")
                                            .get(0))
                                    % ACCOUNTS)
                            .isZero();
                }
            }
        } catch (SQLException e) {
            return e;
        }
    }

    /** Rows are locked in the order of their keys, so there is no deadlock. */
    private void transfer(Connection connection, Random random) throws SQLException {
        int id = transfers.incrementAndGet();
        int payer = random.nextInt(ACCOUNTS - 1);
        int payee = payer + 1 + random.nextInt(ACCOUNTS - 1 - payer);
        int amount = random.nextInt(2000) - 1000;
        Seen.rows(connection, "BEGIN");
        Seen.rows(connection, "UPDATE account SET balance = balance - " + amount + " WHERE id = " + payer);
        Seen.rows(connection, "UPDATE account SET balance = balance + " + amount + " WHERE id = " + payee);
        Seen.rows(connection, "INSERT INTO transfer VALUES (%d, %d, %d, %d)".formatted(id, payer, payee, amount));
        Seen.rows(connection, "COMMIT");
        acknowledged.put(id, id + "|" + payer + "|" + payee + "|" + amount);
    }

    private void requireNewPositions(String heard) {
        Pattern.compile("X'(c1[0-9a-f]{94})'")
                .matcher(heard)
                .results()
                .map(match -> Cell.of(HexFormat.of().parseHex(match.group(1))))
                .forEach(cell -> assertThat(positions.add(List.of(cell.seed(), cell.index())))
                        .isTrue());
    }
}
