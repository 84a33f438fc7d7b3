package hermes.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The release, unpacked outside the checkout, and programs run as an operator would run them. */
record Tarball(Path home) {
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

    static Tarball unpack(Path folder) throws Exception {
        String file = new Tarball(folder)
                .run(Map.of(), Path.of(System.getProperty("hermes.checkout"), "hermes"), "dist")
                .succeeded()
                .strip();
        assertThat(file).matches(".*/target/hermes-[\\d.]+-linux-x86_64\\.tar\\.gz");
        Tarball tarball = new Tarball(Files.createDirectory(folder.resolve("hermes release")));
        tarball.run(Map.of(), "tar", "--strip-components=1", "-xzf", file, "-C", tarball.home)
                .succeeded();
        return tarball;
    }

    Outcome hermes(Map<String, String> environment, Object... arguments) throws Exception {
        return run(environment, home.resolve("bin/hermes"), arguments);
    }

    Outcome run(Map<String, String> environment, Object program, Object... arguments) throws Exception {
        Path out = Files.createTempFile(home, "out", "");
        Path err = Files.createTempFile(home, "err", "");
        Process process = builder(environment, program, arguments)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("it ends").isTrue();
            return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            process.destroyForcibly();
        }
    }

    /** Starts {@code hermes serve}, and waits until it is ready. */
    Process serve(Path keys, Path socket, String... options) throws IOException {
        ProcessBuilder builder = builder(
                Map.of("HERMES_KEYS", keys.toString(), "HERMES_SOCKET", socket.toString()),
                home.resolve("bin/hermes"),
                (Object[]) options);
        builder.command().addAll(1, List.of("serve", "--no-warm-up"));
        Path log = Files.createTempFile(home, "service", ".log");
        Process service = builder.redirectError(log.toFile()).start();
        assertThat(service.inputReader().readLine()).as(Files.readString(log)).contains("ready", "keyless");
        return service;
    }

    private ProcessBuilder builder(Map<String, String> environment, Object program, Object... arguments) {
        ProcessBuilder builder = new ProcessBuilder(program.toString()).directory(home.toFile());
        Arrays.stream(arguments).map(Object::toString).forEach(builder.command()::add);
        builder.environment().keySet().removeIf(name -> name.startsWith("HERMES_"));
        builder.environment().put("HERMES_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        builder.environment().putAll(environment);
        return builder;
    }
}
