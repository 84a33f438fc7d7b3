package hermes.faults;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.client.Column;
import hermes.client.EncryptedTable;
import hermes.client.SumQuery;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** SIGKILL for the service, {@code hermes.kills} times, and for the database a tenth as often, under a mixed load. */
@Timeout(value = 3, unit = TimeUnit.HOURS)
class CrashTest {
    private static final int SERVICE_KILLS = Integer.getInteger("hermes.kills", 4);

    private final List<Writer<?>> writers = new ArrayList<>();

    @Test
    void noAcknowledgedWriteIsLostAndNoSumIsWrong(@TempDir Path folder) throws Exception {
        try (Site site = Site.start(folder, Site.ENGINE, sandbox -> sandbox)) {
            List<Column> columns = List.of(
                    new Column.Plain("id", "BIGINT"),
                    new Column.Plain("owner", "INT"),
                    new Column.Encrypted("amount", 0));
            site.hermes()
                    .load("ledger")
                    .key("id")
                    .rows(columns, List.of(List.of(-1, -1, 0)).iterator());
            site.run("CREATE TABLE packs (owner INT, copy INT, c LONGBLOB, PRIMARY KEY (owner, copy))");
            EncryptedTable ledger = site.hermes().table("ledger");
            List<Writer<?>> ofRows = List.of(new RowWriter(ledger, 0), new RowWriter(ledger, 1));
            List<Writer<?>> ofPacks = List.of(new PackWriter(site, 2), new PackWriter(site, 3));
            writers.addAll(ofRows);
            writers.addAll(ofPacks);

            int databaseKills = crashUnderLoad(site);

            assertThat(ledger.verify(rows -> {})).isEmpty();
            assertThat(sum(ledger, SumQuery.of()))
                    .isEqualTo(ofRows.stream().mapToLong(Writer::modelSum).sum());
            assertThat(site.sum("SELECT HERMES_PACK_GLOBAL_SUM(c) FROM packs"))
                    .isEqualTo(ofPacks.stream().mapToLong(Writer::modelSum).sum());
            assertThat(count(writer -> writer.failed))
                    .as("edits that met a dead service")
                    .isPositive();
            // A few kills may all miss the edits.
            assertThat(count(writer -> writer.inFlight))
                    .as("edits in flight")
                    .isGreaterThanOrEqualTo(SERVICE_KILLS / 20);
            System.out.printf(
                    "%d kills of the service and %d of %s: %d edits acknowledged, %d failed, %d cut off;"
                            + " %d of those in flight%n",
                    SERVICE_KILLS,
                    databaseKills,
                    Site.ENGINE,
                    count(writer -> writer.acknowledged),
                    count(writer -> writer.failed),
                    count(writer -> writer.inDoubt),
                    count(writer -> writer.inFlight));
        }
    }

    private int crashUnderLoad(Site site) throws Exception {
        AtomicBoolean going = new AtomicBoolean(true);
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<?>> running = new ArrayList<>();
        for (Writer<?> writer : writers) {
            running.add(threads.submit(() -> {
                writer.runWhile(going::get);
                return null;
            }));
        }
        Random random = new Random(1);
        int databaseKills = 0;
        try {
            for (int kill = 0; kill < SERVICE_KILLS && running.stream().noneMatch(Future::isDone); kill++) {
                letWork(running, random);
                site.sandbox().service().kill();
                site.sandbox().service().start();
                if (kill % 10 == 1) {
                    letWork(running, random);
                    site.sandbox().database().kill();
                    site.sandbox().database().start();
                    databaseKills++;
                }
            }
            going.set(false);
            for (Future<?> writer : running) {
                writer.get();
            }
            return databaseKills;
        } finally {
            going.set(false);
            threads.shutdownNow();
        }
    }

    /** So that each kill meets writers at full speed, at no fixed point of their work. */
    private void letWork(List<Future<?>> running, Random random) throws Exception {
        int goal = count(writer -> writer.acknowledged) + 12;
        Site.await(
                "edits succeed again",
                () -> count(writer -> writer.acknowledged) >= goal
                        || running.stream().anyMatch(Future::isDone));
        Thread.sleep(random.nextInt(100));
    }

    private int count(Function<Writer<?>, AtomicInteger> counter) {
        return writers.stream().map(counter).mapToInt(AtomicInteger::get).sum();
    }

    private static long sum(EncryptedTable ledger, SumQuery query) throws SQLException {
        BigDecimal sum = ledger.sum(query).get(0).sums().get("amount").sum();
        return sum == null ? 0 : sum.longValueExact();
    }

    /** Owns some rows of an encrypted table, in packs that it shares with the other writer. */
    private static final class RowWriter extends Writer<Map<Long, Long>> {
        private final EncryptedTable ledger;
        private final int owner;

        RowWriter(EncryptedTable ledger, int owner) {
            super(owner, Map.of());
            this.ledger = ledger;
            this.owner = owner;
        }

        @Override
        Edit<Map<Long, Long>> nextEdit() {
            Map<Long, Long> after = new TreeMap<>(model);
            long id = 1000L * owner + random.nextInt(30);
            long value = nextValue();
            if (after.put(id, value) == null) {
                return new Edit<>(after, () -> ledger.insert(Map.of("id", id, "owner", owner, "amount", value)));
            }
            if (random.nextBoolean()) {
                return new Edit<>(after, () -> ledger.update(id, Map.of("amount", value)));
            }
            after.remove(id);
            return new Edit<>(after, () -> ledger.delete(id));
        }

        @Override
        Map<Long, Long> read() throws SQLException {
            Map<Long, Long> rows = new TreeMap<>();
            ledger.export(row -> {
                if (((Number) row.get("owner")).intValue() == owner) {
                    rows.put(((Number) row.get("id")).longValue(), ((Number) row.get("amount")).longValue());
                }
            });
            return rows;
        }

        @Override
        long sum() throws SQLException {
            return CrashTest.sum(ledger, SumQuery.of().where("owner = ?", owner));
        }

        @Override
        long modelSum() {
            return model.values().stream().mapToLong(Long::longValue).sum();
        }
    }

    /** Owns two equal packs and edits both in one statement, so that half a statement would show. */
    private static final class PackWriter extends Writer<List<Long>> {
        private final Site site;
        private final int owner;

        PackWriter(Site site, int owner) throws SQLException {
            super(owner, List.of(1L));
            this.site = site;
            this.owner = owner;
            byte[] pack = site.keys().encryptPack(1);
            site.run("INSERT INTO packs VALUES (?, 0, ?), (?, 1, ?)", owner, pack, owner, pack);
        }

        @Override
        Edit<List<Long>> nextEdit() {
            List<Long> after = new ArrayList<>(model);
            int index = random.nextInt(model.size());
            if (model.size() > 1 + random.nextInt(40)) {
                after.remove(index);
                return new Edit<>(
                        after,
                        () -> site.run("UPDATE packs SET c = HERMES_PACK_RMV(c, ?) WHERE owner = ?", index, owner));
            }
            long value = nextValue();
            after.add(index, value);
            Object operand = random.nextBoolean() ? value : site.keys().encryptScalar(value);
            return new Edit<>(
                    after,
                    () -> site.run(
                            "UPDATE packs SET c = HERMES_PACK_ADD(c, ?, ?) WHERE owner = ?", operand, index, owner));
        }

        @Override
        List<Long> read() throws SQLException {
            List<byte[]> packs = site.run("SELECT c FROM packs WHERE owner = ?", owner);
            List<BigDecimal> values = site.keys().decryptValues(packs.get(0));
            assertThat(site.keys().decryptValues(packs.get(1))).isEqualTo(values);
            return values.stream().map(BigDecimal::longValueExact).toList();
        }

        @Override
        long sum() throws SQLException {
            return site.sum("SELECT HERMES_PACK_GLOBAL_SUM(c) FROM packs WHERE owner = ?", owner);
        }

        @Override
        long modelSum() {
            return 2 * model.stream().mapToLong(Long::longValue).sum();
        }
    }
}
