package hermes.sql.text;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A session's character set. A statement may hold bytes that are no text, so each of those becomes a lone surrogate,
 * and turns back into the same byte.
 */
public final class Encoding {
    public static final Encoding UTF_8 = new Encoding("utf8mb4", StandardCharsets.UTF_8, true);

    private static final int FIRST_ESCAPE = 0xDC00;

    /** In each of these a byte under 128 is always that ASCII character. */
    private static final Map<String, String> SAFE = Map.ofEntries(
            Map.entry("utf8mb4", "UTF-8"),
            Map.entry("utf8mb3", "UTF-8"),
            Map.entry("utf8", "UTF-8"),
            Map.entry("binary", "UTF-8"),
            Map.entry("ascii", "US-ASCII"),
            Map.entry("latin1", "windows-1252"),
            Map.entry("latin2", "ISO-8859-2"),
            Map.entry("latin5", "ISO-8859-9"),
            Map.entry("latin7", "ISO-8859-13"),
            Map.entry("cp1250", "windows-1250"),
            Map.entry("cp1251", "windows-1251"),
            Map.entry("cp1256", "windows-1256"),
            Map.entry("cp1257", "windows-1257"),
            Map.entry("cp850", "IBM850"),
            Map.entry("cp852", "IBM852"),
            Map.entry("cp866", "IBM866"),
            Map.entry("koi8r", "KOI8-R"),
            Map.entry("koi8u", "KOI8-U"));

    private static final Map<String, Encoding> KNOWN = new ConcurrentHashMap<>();

    private final String name;
    private final Charset charset;
    private final boolean safe;

    private Encoding(String name, Charset charset, boolean safe) {
        this.name = name;
        this.charset = charset;
        this.safe = safe;
    }

    /**
     * Finds a character set.
     *
     * @param name the server's; null where results are not converted, whose names are then UTF-8
     */
    public static Encoding of(@Nullable String name) {
        if (name == null) {
            return UTF_8;
        }
        String java = SAFE.get(name);
        return java == null
                ? new Encoding(name, StandardCharsets.US_ASCII, false)
                : KNOWN.computeIfAbsent(name, key -> new Encoding(name, Charset.forName(java), true));
    }

    public String name() {
        return name;
    }

    /** In sets such as GBK a quote or a backslash may be half of a character, so only ASCII is certain there. */
    public void requireCertain(String text) throws SqlException {
        if (!safe && !isAscii(text)) {
            throw Refusal.CHARACTER_SET.of(name);
        }
    }

    public static boolean isAscii(String text) {
        return text.chars().allMatch(c -> c < 0x80);
    }

    /** Whether some of it was no text. */
    public static boolean hasRawBytes(String text) {
        return text.codePoints().anyMatch(Encoding::isEscape);
    }

    public String decode(Bytes bytes) {
        String quick = bytes.decode(charset);
        if (quick.indexOf('\uFFFD') < 0) {
            return quick;
        }
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes.toArray());
        CharBuffer out = CharBuffer.allocate(bytes.length());
        for (CoderResult result = decoder.decode(in, out, true);
                result.isError();
                result = decoder.decode(in, out, true)) {
            out.put((char) (FIRST_ESCAPE + Byte.toUnsignedInt(in.get())));
        }
        return out.flip().toString();
    }

    /** For what the server is sent, where a changed character could change the meaning. */
    public Bytes encode(String text) throws SqlException {
        Bytes bytes = encode(text, false);
        if (bytes == null) {
            throw Refusal.CHARACTER_SET.of(name);
        }
        return bytes;
    }

    /** For what the client is shown. As on the server, what the set lacks becomes a question mark. */
    public Bytes show(String text) {
        return Objects.requireNonNull(encode(text, true));
    }

    private @Nullable Bytes encode(String text, boolean lenient) {
        if (isAscii(text)) {
            return Bytes.utf8(text);
        }
        CharsetEncoder encoder = charset.newEncoder();
        CharBuffer in = CharBuffer.wrap(text);
        ByteBuffer out = ByteBuffer.allocate(text.length() * (int) encoder.maxBytesPerChar());
        while (encoder.encode(in, out, true).isError()) {
            int character = text.codePointAt(in.position());
            if (!isEscape(character) && !lenient) {
                return null;
            }
            out.put((byte) (isEscape(character) ? character : '?'));
            in.position(in.position() + Character.charCount(character));
        }
        return Bytes.of(out.array(), 0, out.position());
    }

    private static boolean isEscape(int character) {
        return character >= FIRST_ESCAPE + 0x80 && character <= FIRST_ESCAPE + 0xFF;
    }
}
