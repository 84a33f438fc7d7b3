package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConcurrencyTest {
    private static final int ROWS = 24;
    private static final int OPENING = 1000;
    private static final int DEADLOCK = 1213;

    private final AtomicLongArray moved = new AtomicLongArray(ROWS + 1);

    @ParameterizedTest
    @EnumSource(Engine.class)
    void eightWritersMoveAmountsWhileReadersSumAndARefreshJoinsPacks(Engine engine) throws Exception {
        Sandbox sandbox = Servers.of(engine);
        Hermes hermes = Servers.owner(sandbox);
        List<Column> columns = List.of(new Column.Plain("side", "INT"), new Column.Encrypted("balance", 0));
        for (int pack = 0; pack < 4; pack++) {
            Load load = pack == 0
                    ? hermes.load("accounts")
                    : hermes.load("accounts").append();
            load.rows(
                    columns,
                    IntStream.range(0, ROWS / 4)
                            .mapToObj(i -> List.of(i % 2, OPENING))
                            .iterator());
        }
        EncryptedTable table = hermes.table("accounts");
        ExecutorService pool = Executors.newCachedThreadPool();
        List<Future<?>> writers = new ArrayList<>();
        for (int seed = 0; seed < 8; seed++) {
            Random random = new Random(seed);
            writers.add(pool.submit(() -> write(sandbox, table, random)));
        }
        List<Future<List<BigDecimal>>> readers = new ArrayList<>();
        for (SumQuery query : List.of(SumQuery.of(), SumQuery.of().groupBy("side"))) {
            readers.add(pool.submit(() -> {
                List<BigDecimal> totals = new ArrayList<>();
                do {
                    totals.add(table.sum(query).stream()
                            .map(group -> group.sums().get("balance").sum())
                            .reduce(BigDecimal.ZERO, BigDecimal::add));
                } while (!writers.stream().allMatch(Future::isDone));
                return totals;
            }));
        }
        pool.shutdown();
        for (Future<?> writer : writers) {
            table.refresh(rows -> {});
            writer.get();
        }
        for (Future<List<BigDecimal>> reader : readers) {
            assertThat(reader.get()).hasSizeGreaterThan(1).containsOnly(BigDecimal.valueOf(ROWS * OPENING));
        }
        assertThat(Servers.exported(table))
                .hasSize(ROWS)
                .allSatisfy(row -> assertThat(Long.parseLong(row.get(2)))
                        .isEqualTo(OPENING + moved.get(Integer.parseInt(row.get(0)))));
        assertThat(Servers.sql(sandbox, "SELECT pack FROM accounts_hermes_packs"))
                .hasSize(2);
        assertThat(table.verify(rows -> {})).isEmpty();
    }

    private Void write(Sandbox sandbox, EncryptedTable shared, Random random) throws SQLException {
        try (Connection connection = sandbox.dataSource().getConnection()) {
            connection.setAutoCommit(false);
            EncryptedTable table = shared.using(connection);
            for (int done = 0; done < 8; ) {
                int from = random.nextInt(ROWS) + 1;
                int to = random.nextInt(ROWS) + 1;
                int amount = random.nextInt(100);
                try {
                    add(table, from, -amount);
                    add(table, to, amount);
                    connection.commit();
                    moved.addAndGet(from, -amount);
                    moved.addAndGet(to, amount);
                    done++;
                } catch (SQLException e) {
                    assertThat(e.getErrorCode()).as("%s", e).isEqualTo(DEADLOCK);
                    connection.rollback();
                }
            }
        }
        return null;
    }

    private static void add(EncryptedTable table, int key, int amount) throws SQLException {
        BigDecimal balance = (BigDecimal) table.getForUpdate(key).orElseThrow().get("balance");
        table.update(key, Map.of("balance", balance.add(BigDecimal.valueOf(amount))));
    }
}
