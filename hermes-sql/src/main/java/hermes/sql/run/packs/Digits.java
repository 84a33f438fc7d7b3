package hermes.sql.run.packs;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.run.Cursor;
import hermes.sql.text.Errors;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what the server says of packs: whole numbers in ASCII with colons between them, and then any other bytes. */
final class Digits {
    private static final int MOST = 65;

    private final byte[] bytes;
    private int at;

    Digits(@Nullable Bytes text) {
        bytes = text == null ? new byte[0] : text.toArray();
    }

    static long of(@Nullable Bytes text) throws SqlException {
        return new Digits(text).next();
    }

    /** It is the server's word, and becomes SQL. */
    static String keyId(@Nullable Bytes text) throws SqlException {
        String id = text == null ? "" : text.decode(StandardCharsets.ISO_8859_1);
        if (!id.matches("[0-9a-f]{16}")) {
            throw malformed();
        }
        return id;
    }

    static List<@Nullable Bytes> onlyRow(Cursor cursor) throws SqlException, IOException {
        List<@Nullable Bytes> row = cursor.next();
        if (row == null || cursor.next() != null) {
            throw malformed();
        }
        return row;
    }

    /** It runs twice for each value that is read. A row that plain SQL has numbered may be negative. */
    long next() throws SqlException {
        boolean negative = at < bytes.length && bytes[at] == '-';
        at += negative ? 1 : 0;
        int start = at;
        long number = 0;
        for (; at < bytes.length && bytes[at] != ':'; at++) {
            int digit = bytes[at] - '0';
            if (digit < 0 || digit > 9 || number > (Long.MAX_VALUE - digit) / 10) {
                throw malformed();
            }
            number = 10 * number + digit;
        }
        if (at++ == start) {
            throw malformed();
        }
        return negative ? -number : number;
    }

    BigInteger nextLarge() throws SqlException {
        int start = Math.min(at, bytes.length);
        int end = start;
        while (end < bytes.length && bytes[end] != ':' && end - start <= MOST) {
            end++;
        }
        at = end + 1;
        try {
            return new BigInteger(new String(bytes, start, end - start, StandardCharsets.ISO_8859_1));
        } catch (NumberFormatException e) {
            throw malformed();
        }
    }

    boolean hasMore() {
        return at < bytes.length;
    }

    ByteBuffer rest() {
        int start = Math.min(at, bytes.length);
        return ByteBuffer.wrap(bytes, start, bytes.length - start).slice();
    }

    private static SqlException malformed() {
        return Errors.failure(
                "the server's answer about a packed table is malformed, or larger than its" + " max_allowed_packet");
    }
}
