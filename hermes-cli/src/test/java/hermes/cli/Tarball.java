package hermes.cli;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.cli.Shell.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The release, unpacked outside the checkout, and programs run as an operator would run them. */
record Tarball(Path home) {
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
        return start(environment, Stream.concat(Stream.of(program), Stream.of(arguments)))
                .finish();
    }

    /** Starts {@code hermes serve}, and waits until it is ready. */
    Process serve(Path keys, Path socket, String... options) throws Exception {
        Shell.Job service = start(
                Map.of("HERMES_KEYS", keys.toString(), "HERMES_SOCKET", socket.toString()),
                Stream.concat(Stream.of(home.resolve("bin/hermes"), "serve", "--no-warm-up"), Stream.of(options)));
        assertThat(service.awaitReady().out()).content().contains("keyless");
        return service.process();
    }

    private Shell.Job start(Map<String, String> environment, Stream<?> command) throws IOException {
        Map<String, String> all = new HashMap<>(environment);
        // These commands are too short to win back what the optimising compiler costs.
        all.put("HERMES_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
        return new Shell(home, all).start(home, command.map(Object::toString).toList());
    }
}
