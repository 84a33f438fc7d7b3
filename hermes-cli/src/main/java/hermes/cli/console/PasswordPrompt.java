package hermes.cli.console;

import hermes.HermesException;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/**
 * Asks for a password on the process's terminal. {@link java.io.Console} would not do: it is absent as soon as standard
 * input or output is redirected, as for most loads and exports.
 */
public final class PasswordPrompt {
    private static final File TERMINAL = new File("/dev/tty");

    private PasswordPrompt() {}

    /** What was typed, unseen; or nothing, if there is no terminal. */
    public static Optional<String> ask(String prompt) {
        Optional<String> settings = stty("-g");
        if (settings.isEmpty()) {
            return Optional.empty();
        }
        // Ctrl-C ends the JVM without running a finally block.
        Thread restore = new Thread(() -> stty(settings.get()));
        Runtime.getRuntime().addShutdownHook(restore);
        try (InputStream in = Files.newInputStream(TERMINAL.toPath());
                OutputStream out = Files.newOutputStream(TERMINAL.toPath(), StandardOpenOption.WRITE)) {
            if (stty("-echo").isEmpty()) {
                throw new IOException("stty cannot turn the echo off");
            }
            out.write(prompt.getBytes(StandardCharsets.UTF_8));
            ByteArrayOutputStream typed = new ByteArrayOutputStream();
            for (int next = in.read(); next >= 0 && next != '\n' && next != '\r'; next = in.read()) {
                typed.write(next);
            }
            out.write('\n');
            return Optional.of(typed.toString(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new HermesException("cannot ask for the password: " + Failures.describe(e), e);
        } finally {
            stty(settings.get());
            Runtime.getRuntime().removeShutdownHook(restore);
        }
    }

    /** What stty printed, if it succeeded. */
    private static Optional<String> stty(String argument) {
        try {
            Process stty = new ProcessBuilder("stty", argument)
                    .redirectInput(TERMINAL)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            String printed = new String(stty.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
            return stty.onExit().join().exitValue() == 0 ? Optional.of(printed.strip()) : Optional.empty();
        } catch (IOException noTerminal) {
            return Optional.empty();
        }
    }
}
