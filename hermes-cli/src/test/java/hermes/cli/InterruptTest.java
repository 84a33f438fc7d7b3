package hermes.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.HermesException;
import hermes.cli.Shell.Outcome;
import hermes.cli.console.Failures;
import hermes.cli.console.Progress;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SIGINT and SIGTERM, before any progress has been shown. */
class InterruptTest {
    private static Sandbox sandbox;

    @TempDir
    Path scratch;

    @BeforeAll
    static void start() throws IOException, SQLException {
        sandbox = Sandbox.throwaway().start();
    }

    @AfterAll
    static void stop() throws IOException {
        sandbox.close();
    }

    private Shell shell() {
        return new Shell(scratch, Map.of());
    }

    private Outcome signalled(Shell.Job job, String signal) throws IOException, InterruptedException {
        shell().output("kill -" + signal + " " + job.process().pid());
        return job.finish();
    }

    @ParameterizedTest
    @CsvSource({"INT, 130", "TERM, 143"})
    void aLoadThatStillReadsItsInputStopsWithNothingToWaitFor(String signal, int status) throws Exception {
        shell().output("mkfifo $T/input");
        Shell.Job load = shell().start("exec %s load - --table t --encrypt pay --defaults-file %s --keys %s < $T/input"
                .formatted(Jvm.running(Main.class), sandbox.database().clientFile(), sandbox.keys()));
        try (OutputStream input = Files.newOutputStream(scratch.resolve("input"))) {
            // More than a pipe holds, so the command is reading by the time that this returns.
            input.write(("team,pay\n" + "eng,100\n".repeat(300_000)).getBytes(UTF_8));
            assertThat(signalled(load, signal)).isEqualTo(new Outcome(status, "", ""));
        }
        try (Connection connection = sandbox.dataSource().getConnection();
                ResultSet tables = connection.createStatement().executeQuery("SHOW TABLES LIKE 't%'")) {
            assertThat(tables.next()).isFalse();
        }
    }

    /** Reports too few rows for any to be shown, and cleans up slowly. */
    static final class QuietWork {
        public static void main(String[] arguments) throws InterruptedException {
            try (Progress progress = new Progress(new PrintWriter(System.err, true), "Working")) {
                System.out.println("ready");
                try {
                    for (int i = 0; i < 6000; i++) {
                        progress.accept(1);
                        Thread.sleep(10);
                    }
                } catch (HermesException e) {
                    Thread.sleep(500);
                    System.out.println(e.getMessage() + ", and cleaned up");
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"INT, 130", "TERM, 143"})
    void workThatHasShownNothingIsCalledOffAndMayCleanUp(String signal, int status) throws Exception {
        Shell.Job work = shell().start("exec " + Jvm.running(QuietWork.class)).awaitReady();
        assertThat(signalled(work, signal)).isEqualTo(new Outcome(status, "ready\ninterrupted, and cleaned up\n", ""));
    }

    /** Begins when the JVM is already stopping, as work does that a signal has just overtaken. */
    static final class LateWork {
        public static void main(String[] arguments) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                try {
                    new Progress(new PrintWriter(System.err, true), "Working").close();
                } catch (RuntimeException e) {
                    System.out.println(Failures.describe(e));
                }
            }));
        }
    }

    @Test
    void workDoesNotBeginAfterTheSignal() throws Exception {
        assertThat(shell().output(Jvm.running(LateWork.class))).isEqualTo("interrupted\n");
    }
}
