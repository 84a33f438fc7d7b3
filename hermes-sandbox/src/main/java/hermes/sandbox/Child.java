package hermes.sandbox;

import hermes.HermesException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** A child process whose output goes to a log file, and whose failures quote that log. */
final class Child {
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final int QUOTED_LINES = 8;

    private final String name;
    private final Path log;
    private final long logStart;
    private final Process process;

    /** Something to wait for. */
    interface Condition {
        boolean holds() throws IOException;
    }

    Child(String name, List<String> command, Map<String, String> environment, Path log) throws IOException {
        this.name = name;
        this.log = log;
        this.logStart = Files.exists(log) ? Files.size(log) : 0;
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(log.resolve("..").normalize().toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
        builder.environment().putAll(environment);
        this.process = builder.start();
        process.getOutputStream().close();
    }

    /** A long-lived JVM, from this one's class path. */
    static Child java(String name, List<String> jvmOptions, String main, List<String> arguments, Path log)
            throws IOException {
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
        command.addAll(List.of("-cp", classPath, main));
        command.addAll(arguments);
        return new Child(name, command, Map.of(), log);
    }

    /** Runs a program to its end, which must be a success. */
    static void run(String name, List<String> command, Path log) throws IOException {
        Child child = new Child(name, command, Map.of(), log);
        try {
            child.await(() -> !child.process.isAlive() && child.process.exitValue() == 0);
        } finally {
            child.kill();
        }
    }

    long pid() {
        return process.pid();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** What this process has logged. */
    String output() throws IOException {
        try (InputStream in = Files.newInputStream(log)) {
            in.skipNBytes(logStart);
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    /** Waits for a condition, and fails if the process ends first. */
    void await(Condition condition) throws IOException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        boolean alive = true;
        while (!condition.holds()) {
            if (!alive || System.nanoTime() - deadline > 0) {
                List<String> lines = output().lines().toList();
                throw HermesException.of(
                        "%s %s. The end of %s:%n%s",
                        name,
                        alive ? "did not get ready" : "failed",
                        log,
                        String.join("\n", lines.subList(Math.max(0, lines.size() - QUOTED_LINES), lines.size())));
            }
            try {
                alive = !process.waitFor(25, TimeUnit.MILLISECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted while waiting for " + name);
            }
        }
    }

    /** SIGTERM, and SIGKILL only if that is ignored for minutes. */
    void stop() {
        process.destroy();
        process.onExit()
                .completeOnTimeout(process, PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
        kill();
    }

    /** SIGKILL, for the process and any that it started. */
    void kill() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }
}
