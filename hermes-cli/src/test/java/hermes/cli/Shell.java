package hermes.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs shell commands from the root of the checkout, as a user would. */
record Shell(Path scratch, Map<String, String> environment) {
    static final Path CHECKOUT = Path.of(System.getProperty("hermes.checkout"));

    record Outcome(int status, String out, String err) {
        String succeeded() {
            assertThat(status).as(out + err).isZero();
            return out;
        }

        String failed() {
            assertThat(status).as(out + err).isOne();
            return out + err;
        }
    }

    /** A command that is running, with its output in files. */
    record Job(Process process, Path out, Path err) {
        Job awaitReady() throws IOException, InterruptedException {
            while (!Files.readString(out).contains("ready")) {
                assertThat(process.isAlive()).as(Files.readString(err)).isTrue();
                Thread.sleep(50);
            }
            return this;
        }

        Outcome finish() throws IOException, InterruptedException {
            if (!process.waitFor(5, TimeUnit.MINUTES)) {
                process.descendants().forEach(ProcessHandle::destroy);
                process.destroy();
                throw new AssertionError("the command hangs: " + Files.readString(err));
            }
            return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
        }
    }

    Job start(String script) throws IOException {
        return start(CHECKOUT, List.of("bash", "-euo", "pipefail", "-c", script));
    }

    Job start(Path folder, List<String> command) throws IOException {
        Path out = Files.createTempFile(scratch, "out", "");
        Path err = Files.createTempFile(scratch, "err", "");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("HERMES_") && !name.equals("HERMES_CACHE"));
        builder.environment().putAll(environment);
        builder.environment().put("T", scratch.toString());
        Process process = builder.start();
        process.getOutputStream().close();
        return new Job(process, out, err);
    }

    Outcome run(String script) throws IOException, InterruptedException {
        return start(script).finish();
    }

    /** The output of a command that must succeed. */
    String output(String script) throws IOException, InterruptedException {
        return run(script).succeeded();
    }
}
