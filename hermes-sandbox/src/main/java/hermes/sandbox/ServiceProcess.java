package hermes.sandbox;

import hermes.server.ServeCommand;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code hermes serve} in a JVM of its own, from this JVM's class path. */
public final class ServiceProcess implements AutoCloseable {
    private final Path folder;
    private final List<String> jvmOptions;
    private final List<String> arguments;
    private @Nullable Child process;

    ServiceProcess(Path folder, List<String> jvmOptions, List<String> arguments) {
        this.folder = folder;
        this.jvmOptions = List.copyOf(jvmOptions);
        this.arguments = List.copyOf(arguments);
    }

    /** The arguments of {@code hermes serve}. */
    public List<String> arguments() {
        return arguments;
    }

    /** Starts the service and waits until it is ready. */
    public void start() throws IOException {
        launch();
        awaitReady();
    }

    void launch() throws IOException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        new String(Shim.resource("/hermes/server/jvm.options"), StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.startsWith("-"))
                .forEach(command::add);
        Arrays.stream(System.getenv().getOrDefault("HERMES_JAVA_OPTS", "").split("\\s+"))
                .filter(option -> !option.isEmpty())
                .forEach(command::add);
        command.addAll(jvmOptions);
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
        command.addAll(List.of("-cp", classPath, ServeCommand.class.getName()));
        command.addAll(arguments);
        process = new Child("the service", command, Map.of(), log());
        Files.writeString(pidFile(), process.pid() + "\n");
    }

    void awaitReady() throws IOException {
        Child started = started();
        started.await(() -> started.output().contains(" is ready on "));
    }

    public Path log() {
        return folder.resolve("service.log");
    }

    public long pid() {
        return started().pid();
    }

    public boolean isRunning() {
        return process != null && process.isAlive();
    }

    /** Ends the service with SIGKILL, as a crash would. */
    public void kill() {
        started().kill();
    }

    @Override
    public void close() throws IOException {
        if (process != null) {
            process.stop();
            Files.deleteIfExists(pidFile());
        }
    }

    private Path pidFile() {
        return folder.resolve("service.pid");
    }

    private Child started() {
        if (process == null) {
            throw new IllegalStateException("the service was never started");
        }
        return process;
    }
}
