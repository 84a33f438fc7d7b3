package hermes.proxy.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rows in the text protocol, and the same values in the binary protocol of prepared statements. */
public final class Rows {
    private static final Pattern DATE_TIME =
            Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)(?: (\\d\\d):(\\d\\d):(\\d\\d)(?:\\.(\\d{1,6}))?)?");
    private static final Pattern TIME = Pattern.compile("(-?)(\\d{1,4}):(\\d\\d):(\\d\\d)(?:\\.(\\d{1,6}))?");

    /** A binary row's bitmap of NULLs leaves its first two bits unused. */
    private static final int FIRST_BIT = 2;

    private Rows() {}

    public static List<@Nullable Bytes> readText(byte[] packet, int columns) throws FatalException {
        PayloadReader in = new PayloadReader(packet);
        List<@Nullable Bytes> values = new ArrayList<>(columns);
        for (int i = 0; i < columns; i++) {
            values.add(in.stringOrNull());
        }
        return values;
    }

    public static PayloadWriter text(List<@Nullable Bytes> values) {
        PayloadWriter out = new PayloadWriter();
        for (Bytes value : values) {
            out.string(value);
        }
        return out;
    }

    /** Throws IllegalArgumentException for a value that its column's type cannot hold. */
    public static PayloadWriter binary(List<Column> columns, List<@Nullable Bytes> values) {
        byte[] nulls = new byte[(FIRST_BIT + values.size() + 7) / 8];
        for (int i = 0; i < values.size(); i++) {
            if (values.get(i) == null) {
                nulls[(FIRST_BIT + i) / 8] |= (byte) (1 << ((FIRST_BIT + i) % 8));
            }
        }
        PayloadWriter out = new PayloadWriter().u8(0).bytes(nulls, 0, nulls.length);
        for (int i = 0; i < values.size(); i++) {
            Bytes value = values.get(i);
            if (value != null) {
                write(out, columns.get(i), value);
            }
        }
        return out;
    }

    /** The bytes of an integer type in the binary protocol; 0 for any other type. */
    static int integerWidth(int type) {
        return switch (type) {
            case FieldType.TINY -> 1;
            case FieldType.SHORT, FieldType.YEAR -> 2;
            case FieldType.LONG, FieldType.INT24 -> 4;
            case FieldType.LONGLONG -> 8;
            default -> 0;
        };
    }

    private static void write(PayloadWriter out, Column column, Bytes value) {
        int width = integerWidth(column.type());
        if (width > 0) {
            out.fixed(integer(value.decode(US_ASCII), width, column.unsigned()), width);
            return;
        }
        switch (column.type()) {
            case FieldType.FLOAT -> out.fixed(Float.floatToIntBits(Float.parseFloat(value.decode(US_ASCII))), 4);
            case FieldType.DOUBLE -> out.fixed(Double.doubleToLongBits(Double.parseDouble(value.decode(US_ASCII))), 8);
            case FieldType.DATE, FieldType.DATETIME, FieldType.TIMESTAMP -> dateTime(out, match(DATE_TIME, value));
            case FieldType.TIME -> time(out, match(TIME, value));
            case FieldType.NULL -> throw new IllegalArgumentException("a value in a column of type NULL");
            default -> out.string(value);
        }
    }

    private static long integer(String text, int width, boolean unsigned) {
        long value = unsigned ? Long.parseUnsignedLong(text) : Long.parseLong(text);
        int spare = 64 - 8 * width;
        if (value != (unsigned ? (value << spare) >>> spare : (value << spare) >> spare)) {
            throw new IllegalArgumentException("an integer that is too wide for its column");
        }
        return value;
    }

    /** As the server does, it leaves out the trailing parts that are zero. */
    private static void dateTime(PayloadWriter out, Matcher parts) {
        int micros = micros(parts.group(7));
        boolean hasTime = part(parts, 4) + part(parts, 5) + part(parts, 6) > 0;
        boolean hasDate = part(parts, 1) + part(parts, 2) + part(parts, 3) > 0;
        int length = micros > 0 ? 11 : hasTime ? 7 : hasDate ? 4 : 0;
        PayloadWriter whole = new PayloadWriter().u16(part(parts, 1));
        for (int group = 2; group <= 6; group++) {
            whole.u8(part(parts, group));
        }
        out.u8(length).bytes(whole.fixed(micros, 4).toArray(), 0, length);
    }

    private static void time(PayloadWriter out, Matcher parts) {
        int hours = part(parts, 2);
        int micros = micros(parts.group(5));
        int length = micros > 0 ? 12 : hours + part(parts, 3) + part(parts, 4) > 0 ? 8 : 0;
        PayloadWriter whole = new PayloadWriter().u8(parts.group(1).length()).fixed(hours / 24, 4);
        whole.u8(hours % 24).u8(part(parts, 3)).u8(part(parts, 4)).fixed(micros, 4);
        out.u8(length).bytes(whole.toArray(), 0, length);
    }

    private static Matcher match(Pattern pattern, Bytes value) {
        Matcher parts = pattern.matcher(value.decode(US_ASCII));
        if (!parts.matches()) {
            throw new IllegalArgumentException("a date or time that is not in the server's form");
        }
        return parts;
    }

    private static int part(Matcher parts, int group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }

    private static int micros(@Nullable String fraction) {
        return fraction == null ? 0 : Integer.parseInt((fraction + "00000").substring(0, 6));
    }
}
