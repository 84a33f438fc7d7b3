package hermes.sql.write;

import hermes.proxy.handler.SqlException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts the file of a LOAD DATA into lines and fields, by the rules of the servers' own reader. */
final class Lines {
    private static final int NONE = -2;
    private static final int END = -1;

    private final InputStream file;
    private final byte[] fieldEnd;
    private final byte[] lineStart;
    private final byte[] lineEnd;
    private final int enclosure;
    private final int escape;
    private final Room room;
    private final int[] unread;
    private final ByteArrayOutputStream field = new ByteArrayOutputStream();
    private int unreadCount;
    private int lineBytes;
    private boolean atLineEnd;
    private boolean atFileEnd;
    private boolean sawNull;
    private boolean stray;
    private boolean unclosed;

    /** The separators as bytes. The enclosure and the escape have at most one. */
    @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
    record Format(byte[] fieldEnd, byte[] enclosure, byte[] escape, byte[] lineStart, byte[] lineEnd) {}

    /**
     * One line.
     *
     * @param fields as many as it has of those that were wanted, with null for NULL
     * @param cut whether it has more
     * @param unclosed whether an enclosure in it runs to the end of the file, or over a line's end and a stray one
     */
    record Line(List<byte @Nullable []> fields, boolean cut, boolean unclosed) {}

    /** Is told how long a line has grown. */
    interface Room {
        void need(int bytes) throws SqlException;
    }

    Lines(InputStream file, Format format, Room room) {
        this.file = file;
        this.room = room;
        fieldEnd = format.fieldEnd();
        lineStart = format.lineStart();
        lineEnd = Arrays.equals(fieldEnd, format.lineEnd()) ? new byte[0] : format.lineEnd();
        enclosure = format.enclosure().length == 0 ? NONE : Byte.toUnsignedInt(format.enclosure()[0]);
        escape = format.escape().length == 0 ? NONE : Byte.toUnsignedInt(format.escape()[0]);
        unread = new int[fieldEnd.length + lineStart.length + lineEnd.length + 2];
    }

    /** As IGNORE ... LINES does, which knows nothing of enclosures. */
    void skip(long lines) throws IOException {
        for (long i = 0; i < lines && lineEnd.length > 0 && !atFileEnd; i++) {
            finishLine();
        }
    }

    /** Null after the last. */
    @Nullable
    Line next(int wanted) throws IOException, SqlException {
        if (atFileEnd || !findStart()) {
            return null;
        }
        lineBytes = 0;
        List<byte @Nullable []> fields = new ArrayList<>();
        while (fields.size() < wanted && !atLineEnd) {
            int first = read();
            if (first == END) {
                atLineEnd = true;
                atFileEnd = true;
            } else {
                fields.add(field(first));
            }
        }
        return fields.isEmpty() ? null : new Line(fields, finishLine(), unclosed);
    }

    private byte @Nullable [] field(int first) throws IOException, SqlException {
        field.reset();
        sawNull = false;
        stray = false;
        boolean enclosed = first == enclosure;
        if (!enclosed) {
            unread(first);
        }
        boolean closed = enclosed ? readEnclosed() : readBare();
        byte[] bytes = field.toByteArray();
        unclosed |= stray
                && lineEnd.length > 0
                && field.toString(StandardCharsets.ISO_8859_1)
                        .contains(new String(lineEnd, StandardCharsets.ISO_8859_1));
        if (enclosed && !closed) {
            // An enclosure that is never closed is a part of the value.
            unclosed = true;
            byte[] whole = new byte[bytes.length + 1];
            whole[0] = (byte) enclosure;
            System.arraycopy(bytes, 0, whole, 1, bytes.length);
            return whole;
        }
        boolean word =
                !enclosed && enclosure != NONE && Arrays.equals(bytes, "NULL".getBytes(StandardCharsets.US_ASCII));
        return word || (sawNull && bytes.length == 1) ? null : bytes;
    }

    /** Tells whether a separator ended it. */
    private boolean readBare() throws IOException, SqlException {
        for (int next = unescaped(); next != END; next = unescaped()) {
            if (matches(next, lineEnd)) {
                atLineEnd = true;
                return true;
            } else if (matches(next, fieldEnd)) {
                return true;
            }
            append(next);
        }
        atLineEnd = true;
        atFileEnd = true;
        return false;
    }

    /** An enclosure closes the field only before a separator, and two stand for one. */
    private boolean readEnclosed() throws IOException, SqlException {
        for (int next = unescaped(); next != END; next = unescaped()) {
            if (next == enclosure) {
                int after = read();
                if (after == END || (after != enclosure && matches(after, lineEnd))) {
                    atLineEnd = true;
                    return true;
                } else if (after != enclosure && matches(after, fieldEnd)) {
                    return true;
                } else if (after != enclosure) {
                    stray = true;
                    unread(after);
                }
            }
            append(next);
        }
        atLineEnd = true;
        atFileEnd = true;
        return false;
    }

    /** The next byte that no escape covers. Those that one does cover join the field. */
    private int unescaped() throws IOException, SqlException {
        int next = read();
        for (; next == escape; next = read()) {
            int after = read();
            if (after == END) {
                append(escape);
                return END;
            } else if (escape == enclosure && after != escape) {
                unread(after);
                return escape;
            }
            sawNull |= after == 'N';
            int known = "ntrb0Z".indexOf(after);
            append(known < 0 ? after : "\n\t\r\b\0\032".charAt(known));
        }
        return next;
    }

    /** Tells whether that dropped something, of which the server says nothing at the end of the file. */
    private boolean finishLine() throws IOException {
        boolean cut = false;
        boolean done = atLineEnd || lineEnd.length == 0;
        atLineEnd = false;
        while (!done) {
            int next = read();
            if (next == END || (next == escape && read() == END)) {
                atFileEnd = true;
                return false;
            }
            done = next != escape && matches(next, lineEnd);
            cut |= !done;
        }
        return cut;
    }

    private boolean findStart() throws IOException {
        while (lineStart.length > 0) {
            int next = read();
            if (next == END || matches(next, lineStart)) {
                return next != END;
            }
        }
        return true;
    }

    /** Whether a separator starts with this byte. If so it is passed. */
    private boolean matches(int first, byte[] separator) throws IOException {
        if (separator.length == 0 || first != Byte.toUnsignedInt(separator[0])) {
            return false;
        }
        for (int i = 1; i < separator.length; i++) {
            int next = read();
            if (next != Byte.toUnsignedInt(separator[i])) {
                unread(next);
                for (int j = i - 1; j > 0; j--) {
                    unread(Byte.toUnsignedInt(separator[j]));
                }
                return false;
            }
        }
        return true;
    }

    private void append(int value) throws SqlException {
        field.write(value);
        room.need(++lineBytes);
    }

    private int read() throws IOException {
        return unreadCount > 0 ? unread[--unreadCount] : file.read();
    }

    private void unread(int value) {
        unread[unreadCount++] = value;
    }
}
