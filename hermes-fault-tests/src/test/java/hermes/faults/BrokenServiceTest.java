package hermes.faults;

import static hermes.faults.Impostor.frame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.sandbox.Engine;
import hermes.server.protocol.Reply;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A real database server, whose service is frozen or talks nonsense. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BrokenServiceTest {
    /** IGNORE, because an error that became a warning would erase the pack. */
    private static final String EDIT = "UPDATE IGNORE packs SET c = HERMES_PACK_ADD(c, 4, 0)";
    /** More than the socket holds, so it blocks in sending, and an edit in receiving. */
    private static final String SUM = "SELECT HERMES_PACK_GLOBAL_SUM(c) FROM packs, packs_times";

    private static final byte[] NO_BODY_YET = frame(reply().setInBody(true), 1000);
    private static final List<Nonsense> NONSENSE = List.of(
            new Nonsense("no reply", new byte[0], "lost the connection"),
            new Nonsense("a cut prefix", Arrays.copyOf(NO_BODY_YET, 5), "lost the connection"),
            new Nonsense("a cut header", Arrays.copyOf(NO_BODY_YET, 9), "lost the connection"),
            new Nonsense("a cut body", Arrays.copyOf(NO_BODY_YET, 500), "lost the connection"),
            new Nonsense("a long header", frame(new byte[1025], 0), "an oversized reply"),
            new Nonsense("a body of 4 GiB", frame(reply().setInBody(true), -1), "an oversized reply"),
            new Nonsense("text", "HTTP/1.1 400 Bad Request".getBytes(StandardCharsets.US_ASCII), "an oversized reply"),
            new Nonsense("no protobuf", frame(new byte[] {-1, -1, -1}, 0), "an unreadable reply"),
            new Nonsense("no result", frame(reply(), 0), "the wrong kind of result"),
            new Nonsense("a number for a pack", frame(reply().setInteger(7), 0), "the wrong kind of result"),
            new Nonsense("another version", frame(reply().setVersion(9).setIsNull(true), 0), "protocol version 9"),
            new Nonsense("a format string", frame(reply().setError("%s%n%s"), 0), "%s%n%s"));

    private record Nonsense(String name, byte[] reply, String error) {}

    @SuppressWarnings("try") // An impostor only has to be there.
    @ParameterizedTest
    @EnumSource
    void statementsFailAndTheServerAndItsDataSurvive(Engine engine, @TempDir Path folder) throws Exception {
        // Longer than the test may take: until it is shortened, only KILL QUERY ends a wait.
        setTimeout(folder, 3_600_000);
        try (Site site = Site.start(folder, engine, sandbox -> sandbox)) {
            System.out.println(engine);
            byte[] pack = site.keys().encryptPack(1, 2, 3);
            site.run("CREATE TABLE packs (c LONGBLOB)");
            site.run("INSERT INTO packs VALUES (?)", pack);
            site.run("CREATE TABLE packs_times (n INT)");
            site.run("INSERT INTO packs_times VALUES (0)" + ", (0)".repeat(99));

            signal(site, "STOP");
            assertKillable(site, EDIT);
            assertKillable(site, SUM);
            signal(site, "CONT");
            assertThat(site.sum(SUM)).isEqualTo(600);

            site.sandbox().service().kill();
            for (Nonsense nonsense : NONSENSE) {
                try (Impostor impostor = new Impostor(site.sandbox().socket(), nonsense.reply(), true)) {
                    assertFails(site, nonsense.name(), EDIT, nonsense.error());
                }
            }

            setTimeout(folder, 1000);
            site.sandbox().database().kill();
            site.sandbox().database().start();
            try (Impostor impostor = new Impostor(site.sandbox().socket(), NO_BODY_YET, false)) {
                assertFails(site, "silence within a reply", EDIT, "did not respond within 1000 ms");
            }
            site.sandbox().service().start();
            signal(site, "STOP");
            assertFails(site, "a frozen service, in an edit", EDIT, "did not respond within 1000 ms");
            assertFails(site, "a frozen service, in a sum", SUM, "did not respond within 1000 ms");

            assertThat(site.<byte[]>run("SELECT c FROM packs")).containsExactly(pack);
        }
    }

    private static void assertKillable(Site site, String sql) throws Exception {
        try (Connection victim = site.connect();
                Connection killer = site.connect()) {
            long id = Site.connectionId(victim);
            FutureTask<?> statement = new FutureTask<>(() -> Site.run(victim, sql));
            new Thread(statement).start();
            String running = "SELECT 1 FROM information_schema.processlist WHERE id = ? AND time >= 1"
                    + " AND info LIKE '%HERMES_PACK%'";
            Site.await(
                    "the statement waits", () -> !Site.run(killer, running, id).isEmpty());
            long start = System.nanoTime();
            Site.run(killer, "KILL QUERY " + id);
            assertThatThrownBy(statement::get).hasMessageContaining("the statement was killed");
            Site.printTime("KILL QUERY of " + sql, start);
            assertThat(Site.connectionId(victim)).isEqualTo(id);
        }
    }

    private static void assertFails(Site site, String fault, String sql, String error) throws SQLException {
        try (Connection connection = site.connect()) {
            long start = System.nanoTime();
            assertThatThrownBy(() -> Site.run(connection, sql), fault).hasMessageContaining(error);
            Site.printTime(fault, start);
            assertThat(connection.isValid(0)).isTrue();
        }
    }

    private static void setTimeout(Path folder, int milliseconds) throws Exception {
        Path plugins = Files.createDirectories(folder.resolve("plugin"));
        Files.writeString(plugins.resolve("hermes_udf.conf"), "timeout_ms = " + milliseconds + "\n");
    }

    private static void signal(Site site, String name) throws Exception {
        String command = "kill -" + name + " " + site.sandbox().service().pid();
        assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isZero();
    }

    private static Reply.Builder reply() {
        return Reply.newBuilder().setVersion(1);
    }
}
