package hermes.seal;

import hermes.HermesException;
import hermes.core.keys.KeyFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;

/** The lines that the commands read and print. */
final class Lines {
    /** More than the largest Hermes value takes as base64. */
    private static final int MAX_BYTES = 64 << 20;

    private Lines() {}

    /** Passes on each line that is not blank, and adds its number to any failure. */
    static void forEach(InputStream in, Consumer<String> action) {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        byte[] chunk = new byte[1 << 16];
        long number = 1;
        try {
            for (int length = in.read(chunk); length >= 0; length = in.read(chunk)) {
                int start = 0;
                for (int i = 0; i < length; i++) {
                    if (chunk[i] == '\n') {
                        line.write(chunk, start, i - start);
                        pass(line, action);
                        number++;
                        start = i + 1;
                    }
                }
                line.write(chunk, start, length - start);
                if (line.size() > MAX_BYTES) {
                    throw new HermesException("it is longer than any ciphertext");
                }
            }
            pass(line, action);
        } catch (IOException e) {
            throw new HermesException("cannot read standard input: " + KeyFile.reason(e), e);
        } catch (HermesException e) {
            throw new HermesException("line " + number + ": " + e.getMessage(), e);
        }
    }

    /** A PrintWriter hides failures, and a ciphertext that a full disk cut short is a lost value. */
    static void print(CommandSpec spec, String line) {
        PrintWriter out = spec.commandLine().getOut();
        out.println(line);
        if (out.checkError()) {
            throw new HermesException("cannot write to standard output");
        }
    }

    private static void pass(ByteArrayOutputStream line, Consumer<String> action) {
        String text = line.toString(StandardCharsets.ISO_8859_1).strip();
        line.reset();
        if (!text.isEmpty()) {
            action.accept(text);
        }
    }
}
