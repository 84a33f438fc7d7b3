package hermes.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.zip.CRC32C;

/**
 * Decodes a file for the parser, and tells its caller two things through the text itself, where the parser will give
 * them a line and a column.
 *
 * <p>A byte that cannot be decoded, or a NUL, becomes a lone surrogate, which valid text never holds. And a last line
 * of just {@link #END} follows the text: if that turns up inside a cell, a quote was never closed.
 */
final class TextReader extends Reader {
    static final char END = 0;

    private static final int ESCAPE = 0xDC00;
    private static final int BUFFER = 1 << 16;

    private final InputStream in;
    private final CharsetDecoder decoder;
    private final CRC32C checksum = new CRC32C();
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
    private final CharBuffer chars = CharBuffer.allocate(2 * BUFFER).flip();
    private int markBytes;
    private boolean ended;
    private boolean damaged;

    TextReader(InputStream in, Encoding encoding) {
        this.in = in;
        decoder = encoding.charset().newDecoder();
        markBytes = encoding.markBytes();
    }

    /** Whether any byte so far was escaped. Until then, cells need no search. */
    boolean damaged() {
        return damaged;
    }

    long checksum() {
        return checksum.getValue();
    }

    static boolean isDamaged(String text) {
        return text.codePoints().anyMatch(TextReader::isEscape);
    }

    static boolean heldNul(String text) {
        return text.codePoints().anyMatch(c -> c == ESCAPE);
    }

    /** How text that was decoded as UTF-8 reads in the commonest code page. */
    static String asWindows1252(String text) {
        ByteArrayOutputStream original = new ByteArrayOutputStream();
        text.codePoints()
                .forEach(c -> original.writeBytes(
                        isEscape(c)
                                ? new byte[] {(byte) c}
                                : Character.toString(c).getBytes(UTF_8)));
        return original.toString(Charset.forName("windows-1252"));
    }

    private static boolean isEscape(int codePoint) {
        return (codePoint & ~0xFF) == ESCAPE;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            if (ended) {
                return -1;
            }
            fill();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(target, offset, count);
        return count;
    }

    private void fill() throws IOException {
        bytes.compact();
        int count = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
        checksum.update(bytes.array(), bytes.position(), count);
        ended = count < bytes.remaining();
        bytes.limit(bytes.position() + count).position(Math.min(markBytes, count));
        markBytes = 0;

        chars.clear();
        CoderResult result = decoder.decode(bytes, chars, ended);
        while (result.isError()) {
            for (int i = 0; i < result.length(); i++) {
                chars.put((char) (ESCAPE | (bytes.get() & 0xFF)));
            }
            damaged = true;
            result = decoder.decode(bytes, chars, ended);
        }
        char[] decoded = chars.array();
        for (int i = chars.position() - 1; i >= 0; i--) {
            if (decoded[i] == END) {
                decoded[i] = (char) ESCAPE;
                damaged = true;
            }
        }
        if (ended) {
            chars.put('\n').put(END);
        }
        chars.flip();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
