package hermes.cli.keys;

import hermes.HermesException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a pipe that are not blank. Each byte is one character, since the mysql client prints binary as it is;
 * after a byte-order mark, as Windows writes it, the input is text.
 */
final class Lines {
    /** The largest value, as hexadecimal. */
    private static final int MAX_CHARACTERS = 96 << 20;

    private final Reader in;
    private final boolean wide;
    private long number;

    Lines(InputStream input) throws IOException {
        BufferedInputStream bytes = new BufferedInputStream(input);
        bytes.mark(3);
        int first = bytes.read();
        if (first != 0xEF || bytes.read() != 0xBB || bytes.read() != 0xBF) {
            bytes.reset();
        }
        this.wide = first >= 0xFE;
        this.in = new BufferedReader(
                new InputStreamReader(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.ISO_8859_1));
    }

    /** The next line without its LF, or null at the end. */
    @Nullable
    String next() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int c = 0; c >= 0 && line.toString().isBlank(); number++) {
            line.setLength(0);
            for (c = in.read(); c >= 0 && c != '\n'; c = in.read()) {
                if (line.append((char) c).length() > MAX_CHARACTERS) {
                    throw HermesException.of("line %d is longer than any Hermes value", number + 1);
                }
            }
        }
        return line.toString().isBlank() ? null : line.toString();
    }

    /** The number of the line that was last read. */
    long number() {
        return number;
    }

    /** A part of a line as the text that it stands for. Bytes are UTF-8 if they can be, and else Latin-1. */
    String text(String part) {
        try {
            ByteBuffer bytes = ByteBuffer.wrap(part.getBytes(StandardCharsets.ISO_8859_1));
            return wide
                    ? part
                    : StandardCharsets.UTF_8.newDecoder().decode(bytes).toString();
        } catch (CharacterCodingException latin1) {
            return part;
        }
    }
}
