package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.HermesException;
import hermes.client.jdbc.LockWaits;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Changes of layout are cut off, or meet writers, and no acknowledged write is lost. {@code hermes.convert.rounds} asks
 * for the long form: a cut before every statement that changes something, and so many rounds beside writers.
 */
@ParameterizedClass
@EnumSource(Engine.class)
@Timeout(value = 60, unit = TimeUnit.MINUTES)
class ConvertCrashTest {
    private static final boolean LONG = Integer.getInteger("hermes.convert.rounds") != null;
    private static final int ROUNDS = Integer.getInteger("hermes.convert.rounds", 1);

    private final Site site;
    private final long seed = Long.getLong("hermes.convert.seed", System.nanoTime());
    private final Random random = new Random(seed);

    /** What each row is paid. */
    private final Map<Integer, Integer> acknowledged = new ConcurrentSkipListMap<>();

    ConvertCrashTest(Engine engine) throws IOException, SQLException {
        site = new Site(engine);
    }

    @AfterEach
    void close() throws SQLException {
        site.close();
    }

    @Test
    void afterACutAnywhereTheTableWorksAndEitherCommandEndsIt() throws SQLException {
        load(5);
        int step = LONG ? 1 : 3;
        for (boolean toPacks : List.of(false, true)) {
            boolean cut = true;
            for (int changes = random.nextInt(step); cut; changes += step) {
                for (boolean wanted : LONG ? List.of(true, false) : List.of(random.nextBoolean())) {
                    String what =
                            "seed %d: to packs %s, cut after %d, then %s".formatted(seed, toPacks, changes, wanted);
                    convert(site.source, !toPacks);
                    cut = isCut(toPacks, changes);
                    site.table("t").update(1, Map.of("pay", changes));
                    acknowledged.put(1, changes);
                    assertWhole(what);
                    assertThat(site.find("t")).as(what).isNotNull();
                    convert(site.source, wanted);
                    assertWhole(what);
                    assertNothingLeft(what, wanted);
                }
            }
        }
    }

    @Test
    void writersLoseNothingBesideIt() throws Exception {
        load(LONG ? 9000 : 300);
        AtomicBoolean stopped = new AtomicBoolean();
        ExecutorService pool = Executors.newCachedThreadPool();
        List<Future<Integer>> writers = new ArrayList<>();
        for (int parity : List.of(0, 1)) {
            writers.add(pool.submit(() -> write(parity, stopped)));
        }
        try {
            for (int round = 0; round < 2 * ROUNDS; round++) {
                isCut(round % 2 == 1, random.nextInt(LONG ? 120 : 12));
                convert(site.source, round % 2 == 1);
            }
        } finally {
            stopped.set(true);
            pool.shutdown();
        }
        for (Future<Integer> writer : writers) {
            assertThat(writer.get()).isPositive();
        }
        assertWhole("seed " + seed);
    }

    /** Gives the number of writes. One that meets the switch fails, and must then have changed nothing. */
    private int write(int parity, AtomicBoolean stopped) {
        Random own = new Random(seed + parity);
        EncryptedTable table = site.table("t");
        int span = acknowledged.size() * 3 / 4;
        int writes = 0;
        while (!stopped.get()) {
            int id = 2 * own.nextInt(span) + parity;
            int pay = own.nextInt();
            try {
                if (!acknowledged.containsKey(id)) {
                    table.insert(Map.of("id", id, "pay", pay));
                    acknowledged.put(id, pay);
                } else if (pay % 4 == 0) {
                    table.delete(id);
                    acknowledged.remove(id);
                } else {
                    table.update(id, Map.of("pay", pay));
                    acknowledged.put(id, pay);
                }
                writes++;
            } catch (SQLException | HermesException atTheSwitch) {
                LockWaits.pause(Duration.ofMillis(10));
            }
        }
        return writes;
    }

    private void assertWhole(String what) throws SQLException {
        assertThat(site.table("t").columns()).as(what).hasSameSizeAs(Servers.STAFF);
        assertThat(Servers.exported(site.table("t")).stream()
                        .map(row -> row.get(0) + "=" + row.get(1))
                        .sorted())
                .as(what)
                .containsExactlyElementsOf(acknowledged.entrySet().stream()
                        .map(Object::toString)
                        .sorted()
                        .toList());
        assertThat(site.table("t").verify(rows -> {})).as(what).isEmpty();
    }

    private void assertNothingLeft(String what, boolean packed) throws SQLException {
        assertThat(String.join(" ", site.columns("t")))
                .as(what)
                .isEqualTo(packed ? "hermes_row hermes_pack id team" : "id hermes_pay hermes_bonus team");
        assertThat(site.rows("SELECT table_comment FROM information_schema.tables WHERE table_schema = DATABASE()"
                        + " AND table_name = 't_hermes_packs'"))
                .as(what)
                .isEqualTo(packed ? List.of("") : List.of());
        assertThat(site.rows("SELECT COUNT(*) FROM hermes_tables")).as(what).containsExactly(packed ? "1" : "0");
        if (!site.columns("hermes_cells").isEmpty()) {
            assertThat(site.rows("SELECT COUNT(*) FROM hermes_cells")).as(what).containsExactly(packed ? "0" : "1");
        }
    }

    private boolean isCut(boolean toPacks, int changes) {
        try {
            convert(new Tap(site.source).cuttingAfter(changes).source(), toPacks);
            return false;
        } catch (SQLException e) {
            assertThat(e.getSQLState()).as("%s", e).startsWith("08");
            return true;
        }
    }

    /** The server takes a moment to see that a connection is gone, and to free its lock. */
    private void convert(DataSource source, boolean toPacks) throws SQLException {
        site.run("DO GET_LOCK(SHA2('hermes load$D.t', 256), 60), RELEASE_ALL_LOCKS()");
        ConvertTest.convert(site, source, toPacks, line -> {});
    }

    private void load(int count) throws SQLException {
        Servers.staff(Hermes.of(site.source, site.keys), "t", count);
        for (int id = 1; id <= count; id++) {
            acknowledged.put(id, id);
        }
    }
}
