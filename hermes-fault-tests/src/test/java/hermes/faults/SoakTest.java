package hermes.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** 100 connections for {@code hermes.soak.seconds}, in rounds. Later rounds must leave no more than the first did. */
@Timeout(value = 3, unit = TimeUnit.HOURS)
class SoakTest {
    private static final int SECONDS = Integer.getInteger("hermes.soak.seconds", 9);
    private static final int ROUNDS = Math.max(3, SECONDS / 60);
    private static final int KILLED = 1317;
    private static final int CONNECTIONS = 100;
    private static final String SUM = "SELECT HERMES_PACK_GLOBAL_SUM(c) FROM packs WHERE ";
    /** Stops at the fourth row, with the first three in the service. */
    private static final String STALLED = SUM + "id < 5 AND IF(id = 3, SLEEP(%s), 0) = 0";

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final LongAdder finished = new LongAdder();
    private final LongAdder aborted = new LongAdder();

    private record Use(long liveHeapKib, long serviceKib, long databaseKib, long serviceFiles, long databaseFiles) {}

    @Test
    void memoryDescriptorsAndHandlesStayFlat(@TempDir Path folder) throws Exception {
        // The whole heap is resident from the start, so any growth of the process is outside it.
        try (Site site = Site.start(
                folder,
                Site.ENGINE,
                sandbox -> sandbox.serviceJvmOptions("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch")
                        .mysqldOptions("--max-connections=400", "--performance-schema=OFF"))) {
            site.run("CREATE TABLE packs (id INT PRIMARY KEY, c LONGBLOB)");
            for (int id = 0; id < 5; id++) {
                site.run("INSERT INTO packs VALUES (?, ?)", id, site.keys().encryptPack(id, 10));
            }
            site.run("INSERT INTO packs VALUES (5, 'no pack')");
            Use first = round(site, folder);
            for (int round = 1; round < ROUNDS; round++) {
                Use later = round(site, folder);
                assertThat(later.serviceFiles()).isLessThanOrEqualTo(first.serviceFiles());
                assertThat(later.databaseFiles()).isLessThanOrEqualTo(first.databaseFiles());
                // Room for pools and the compiler: between rounds the live heap swings by some 24 MiB either way.
                assertThat(later.liveHeapKib()).isLessThan(first.liveHeapKib() + (48 << 10));
                assertThat(later.serviceKib()).isLessThan(first.serviceKib() + (96 << 10));
                assertThat(later.databaseKib()).isLessThan(first.databaseKib() + (96 << 10));
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private Use round(Site site, Path folder) throws Exception {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS) / ROUNDS;
        Callable<Void> client = () -> {
            do {
                session(site);
            } while (System.nanoTime() - end < 0);
            return null;
        };
        for (Future<Void> done :
                threads.invokeAll(Collections.nCopies(CONNECTIONS, client), SECONDS + 600, TimeUnit.SECONDS)) {
            done.get();
        }
        String others = "SELECT 1 FROM information_schema.processlist WHERE user = 'hermes' AND id <> CONNECTION_ID()";
        Site.await("the database is idle", () -> site.run(others).isEmpty());
        site.awaitEmptyHandleTable();
        long service = site.sandbox().service().pid();
        long database =
                Long.parseLong(Files.readString(folder.resolve("mysqld.pid")).strip());
        Use use = new Use(
                liveHeapKib(service), residentKib(service), residentKib(database), files(service), files(database));
        System.out.println(finished + " finished, " + aborted
                + " failed on bad input, and as many were killed or abandoned: " + use);
        return use;
    }

    /** A sum by way of a handle, a sum that fails midway, and one that is killed or whose client vanishes. */
    private void session(Site site) throws Exception {
        try (Connection connection = site.connect()) {
            Object handle = Site.run(connection, "SELECT HERMES_HOLD((" + SUM + "id < 5))")
                    .get(0);
            byte[] total = Site.<byte[]>run(connection, "SELECT HERMES_FETCH(?)", handle)
                    .get(0);
            assertThat(site.keys().decryptLong(total)).isEqualTo(60);
            Site.run(connection, "SELECT HERMES_RELEASE(?)", handle);
            finished.add(3);

            assertThatThrownBy(() -> Site.run(connection, SUM + "TRUE")).hasMessageContaining("no Hermes ciphertext");
            if (ThreadLocalRandom.current().nextBoolean()) {
                kill(site, connection);
            } else {
                abandon(connection);
            }
            aborted.increment();
        }
    }

    /** The client stops waiting. On a busy machine it may be so late that the answer is there. */
    private static void abandon(Connection connection) throws SQLException {
        connection.setNetworkTimeout(Runnable::run, 50);
        // Not prepared: the timeout is to meet the running statement, and nothing before it.
        try (Statement statement = connection.createStatement()) {
            statement.execute(STALLED.formatted(0.5));
        } catch (SQLException e) {
            if (!String.valueOf(e.getSQLState()).startsWith("08")) {
                throw e;
            }
        }
    }

    private void kill(Site site, Connection victim) throws Exception {
        long id = Site.connectionId(victim);
        Future<?> sum = threads.submit(() -> Site.run(victim, STALLED.formatted(600)));
        try (Connection killer = site.connect()) {
            Site.await("the sum is killed", () -> {
                Thread.sleep(50);
                Site.run(killer, "KILL QUERY " + id);
                return sum.isDone();
            });
        }
        assertThatThrownBy(sum::get)
                .cause()
                .isInstanceOfSatisfying(
                        SQLException.class,
                        e -> assertThat(e.getErrorCode()).as("%s", e).isEqualTo(KILLED));
    }

    private static long liveHeapKib(long pid) throws IOException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        byte[] histogram = new ProcessBuilder(jcmd, Long.toString(pid), "GC.class_histogram")
                .start()
                .getInputStream()
                .readAllBytes();
        return find("Total +\\d+ +(\\d+)", new String(histogram, StandardCharsets.UTF_8)) >> 10;
    }

    private static long residentKib(long pid) throws IOException {
        return find("RssAnon:\\s+(\\d+)", Files.readString(Path.of("/proc/" + pid + "/status")));
    }

    private static long files(long pid) throws IOException {
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + pid + "/fd"))) {
            return descriptors.count();
        }
    }

    private static long find(String pattern, String text) {
        Matcher number = Pattern.compile(pattern).matcher(text);
        assertThat(number.find()).as("%s in %s", pattern, text).isTrue();
        return Long.parseLong(number.group(1));
    }
}
