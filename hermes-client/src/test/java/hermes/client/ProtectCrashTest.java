package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.client.catalogue.Lease;
import hermes.client.inventory.Relation;
import hermes.client.inventory.ServerInventory;
import hermes.client.keys.KeyChain;
import hermes.client.protect.Protection;
import hermes.sandbox.Engine;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Conversions are interrupted, and no acknowledged write is lost. {@code hermes.protect.kills} asks for the long form:
 * so many kills of each command, the real lease, and a cut before every statement that changes something.
 */
@ParameterizedClass
@EnumSource(Engine.class)
@Timeout(value = 60, unit = TimeUnit.MINUTES)
class ProtectCrashTest {
    private static final boolean LONG = Integer.getInteger("hermes.protect.kills") != null;
    private static final int KILLS = Integer.getInteger("hermes.protect.kills", 1);
    private static final int ROWS = LONG ? 20_000 : 3000;
    private static final List<String> COMMANDS = List.of("protect", "rekey", "unprotect");

    private final Site site;
    private final Keys next;
    private final long seed = System.nanoTime();
    private final Random random = new Random(seed);
    private final Map<String, Integer> kills = new HashMap<>();

    /** For how many milliseconds each command is thought to run. */
    private final Map<String, Integer> spans = new HashMap<>();

    ProtectCrashTest(Engine engine) throws IOException, SQLException {
        site = new Site(engine);
        next = Servers.nextKeys(site.sandbox);
    }

    @AfterEach
    void close() throws SQLException {
        Lease.assumeNoProxy(true);
        site.close();
    }

    /** The process that is killed. Its arguments are the command, the URL, both key folders and whether to wait. */
    public static void main(String[] arguments) throws SQLException {
        MysqlDataSource source = new MysqlDataSource();
        source.setUrl(arguments[1]);
        source.setUser("hermes");
        source.setPassword(System.getenv("PASSWORD"));
        Lease.assumeNoProxy(!Boolean.parseBoolean(arguments[4]));
        Keys keys = Keys.open(Path.of(arguments[2]));
        Keys next = Keys.open(Path.of(arguments[3]));
        source.getConnection().close();
        System.out.println("ready");
        run(arguments[0], source, keys, next);
    }

    private static void run(String command, DataSource source, Keys keys, Keys next) throws SQLException {
        Protection protection = new Protection(source, new KeyChain(List.of(keys.set(), next.set())), Site.REVIEWER);
        switch (command) {
            case "protect" -> protection.protect("t", List.of("v"), false, line -> {});
            case "unprotect" -> protection.unprotect("t", List.of(), line -> {});
            default -> Hermes.of(source, keys, next).table("t").rekey(next, rows -> {});
        }
    }

    @Test
    void killsAtRandomMomentsLoseNoWrite() throws Exception {
        Lease.assumeNoProxy(!LONG);
        site.run(Clerk.SCHEMA + ";\nINSERT INTO team VALUES (0, 0)");
        site.run("INSERT INTO t (team, id, v) SELECT 0, a.n * 100 + b.n, a.n - b.n FROM "
                + Site.numbers(ROWS / 100).replaceFirst("s$", "a") + ", "
                + Site.numbers(100).replaceFirst("s$", "b"));
        List<String> expected = new ArrayList<>(site.rows("SELECT * FROM t"));
        List<String> triggers = site.triggers();
        KeyChain both = site.chain.with(next.set());
        ExecutorService pool = Executors.newCachedThreadPool();
        try (ServerInventory inventory = new ServerInventory(site.source, both)) {
            List<Clerk> clerks =
                    List.of(new Clerk(site, inventory, both, LONG, 1), new Clerk(site, inventory, both, LONG, 2));
            List<Future<Long>> running = clerks.stream().map(pool::submit).toList();
            try {
                while (COMMANDS.stream().anyMatch(command -> kills.getOrDefault(command, 0) < KILLS)) {
                    cycle();
                }
            } finally {
                clerks.forEach(clerk -> clerk.stopped = true);
                pool.shutdown();
            }
            long writes = 0;
            for (Future<Long> clerk : running) {
                writes += clerk.get();
            }
            clerks.forEach(clerk -> expected.addAll(clerk.acknowledged()));
            System.out.println(site.engine + ": kills " + kills + ", and " + writes + " writes acknowledged");
            assertThat(writes).isPositive();
        }
        assertThat(site.rows("SELECT * FROM t").stream().sorted().toList())
                .as("seed %d", seed)
                .isEqualTo(expected.stream().sorted().toList());
        assertThat(site.triggers()).isEqualTo(triggers);
        assertThat(site.rows("SELECT COUNT(v) FROM seen")).containsExactly("" + expected.size());
    }

    private void cycle() throws IOException, InterruptedException, SQLException {
        for (String command : COMMANDS) {
            // Some kills hit a run that is itself resuming.
            for (int left = LONG ? 1 + random.nextInt(3) : 1;
                    left > 0 && kills.getOrDefault(command, 0) < KILLS;
                    left--) {
                if (!kill(command)) {
                    break;
                }
            }
            run(command, site.source, site.keys, next);
            if (command.equals("rekey")) {
                assertThat(Hermes.of(site.source, next).table("t").verify(rows -> {}))
                        .isEmpty();
            }
        }
    }

    /** Gives whether the command was still running. */
    private boolean kill(String command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        getClass().getName(),
                        command,
                        site.source("").getUrl(),
                        site.folder.toString(),
                        next.set().folder().toString(),
                        "" + LONG)
                .redirectErrorStream(true);
        builder.environment().put("PASSWORD", site.sandbox.database().password());
        Process process = builder.start();
        try (BufferedReader out = process.inputReader(StandardCharsets.UTF_8)) {
            assertThat(out.readLine()).isEqualTo("ready");
            int span = spans.getOrDefault(command, LONG ? 8000 : 1200);
            boolean ended = process.waitFor(span / 10 + random.nextInt(span), TimeUnit.MILLISECONDS);
            spans.put(command, ended ? span * 4 / 5 : span * 21 / 20);
            if (ended) {
                assertThat(process.exitValue())
                        .as(out.lines().collect(Collectors.joining("\n")))
                        .isZero();
            } else {
                kills.merge(command, 1, Integer::sum);
            }
            return !ended;
        } finally {
            process.destroyForcibly().waitFor();
        }
    }

    @Test
    void afterACutAnywhereTheCommandOrItsOppositeEndsIt() throws SQLException {
        site.run(ProtectTest.PAYROLL);
        List<String> before = site.everything();
        int step = LONG ? 1 : 17;
        for (boolean encrypting : List.of(true, false)) {
            boolean cut = true;
            for (int changes = random.nextInt(step); cut; changes += step) {
                for (boolean wanted : LONG ? List.of(true, false) : List.of(random.nextBoolean())) {
                    String what = (encrypting ? "protect" : "unprotect") + " cut after " + changes + ", then " + wanted;
                    convert(site.source, !encrypting);
                    cut = isCut(encrypting, changes);
                    assertNoUpdateMissesItsTriggers(what);
                    assertThat(site.find("staff") == null).as(what).isEqualTo(site.find("paid") == null);
                    convert(site.source, wanted);
                    if (wanted) {
                        assertThat(((Relation.Table) site.find("staff")).move())
                                .as(what)
                                .isNull();
                    }
                    convert(site.source, false);
                    assertThat(site.everything()).as(what).isEqualTo(before);
                }
            }
        }
    }

    private boolean isCut(boolean encrypting, int changes) {
        try {
            convert(new Tap(site.source).cuttingAfter(changes).source(), encrypting);
            return false;
        } catch (SQLException e) {
            assertThat(e.getSQLState()).as("%s", e).startsWith("08");
            return true;
        }
    }

    private void assertNoUpdateMissesItsTriggers(String what) throws SQLException {
        site.run("BEGIN");
        try {
            site.run("UPDATE staff SET team = 2 WHERE id = 1");
            assertThat(site.rows("SELECT edits, (SELECT COUNT(*) FROM audit) FROM staff WHERE id = 1"))
                    .as(what)
                    .containsExactly("1 1");
        } catch (SQLException e) {
            assertThat(e.getMessage()).as(what).contains("was interrupted");
        }
        site.run("ROLLBACK");
    }

    private void convert(DataSource source, boolean encrypting) throws SQLException {
        Protection protection = new Protection(source, site.chain, Site.REVIEWER);
        if (encrypting) {
            protection.protect("staff", List.of("pay", "bonus"), false, line -> {});
        } else {
            protection.unprotect("staff", List.of(), line -> {});
        }
    }
}
