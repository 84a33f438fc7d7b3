package hermes.sandbox;

import hermes.server.ServeCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
        process = Child.java("the service", jvmOptions, ServeCommand.class.getName(), arguments, log());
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
