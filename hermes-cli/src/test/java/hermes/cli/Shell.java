package hermes.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs shell commands from the root of the checkout, as a user would. */
record Shell(Path scratch, Map<String, String> environment) {
    static final Path CHECKOUT = Path.of(System.getProperty("hermes.checkout"));

    record Outcome(int status, String out, String err) {}

    /** A command that is running, with its output in files. */
    record Job(Process process, Path out, Path err) {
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
        Path out = Files.createTempFile(scratch, "out", "");
        Path err = Files.createTempFile(scratch, "err", "");
        ProcessBuilder builder = new ProcessBuilder("bash", "-euo", "pipefail", "-c", script)
                .directory(CHECKOUT.toFile())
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
        Outcome outcome = run(script);
        if (outcome.status() != 0) {
            throw new AssertionError(script + "\nfailed: " + outcome);
        }
        return outcome.out();
    }
}
