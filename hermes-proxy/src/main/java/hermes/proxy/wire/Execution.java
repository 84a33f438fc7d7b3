package hermes.proxy.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.Parameter;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A COM_STMT_EXECUTE: the statement's id, flags, a count that is always 1, a bitmap of NULLs, the parameters' types
 * unless they are those of the last execution, and the values.
 */
public final class Execution {
    private static final int FLAGS = 5;
    private static final int NULLS = 10;
    private static final int CURSOR_FLAGS = 0x7;
    private static final int UNSIGNED = 0x80;

    /** Bounded, since a BigDecimal's cost grows fast with its digits and its exponent. */
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,400}(\\.\\d{0,400})?|\\.\\d{1,400})([eE][-+]?\\d{1,3})?");

    private final byte[] packet;
    private final int count;
    private final boolean bringsTypes;
    private final Bytes types;
    private final int values;

    /** Reads all but the values. The earlier types are empty before the first execution. */
    public Execution(byte[] packet, int count, Bytes earlierTypes) throws FatalException {
        PayloadReader in = new PayloadReader(packet).skip(NULLS + (count + 7) / 8);
        this.packet = packet;
        this.count = count;
        bringsTypes = count > 0 && in.u8() != 0;
        types = bringsTypes ? in.bytes(2L * count) : earlierTypes;
        values = in.position();
    }

    public boolean asksForCursor() {
        return (packet[FLAGS] & CURSOR_FLAGS) != 0;
    }

    public Bytes types() {
        return types;
    }

    /** False if neither this execution nor an earlier one gave the types. */
    public boolean isTyped() {
        return types.length() == 2 * count;
    }

    /** The packet for a server that last heard the given types, and may have missed newer ones. */
    public byte[] packetAfter(Bytes heardTypes) {
        if (bringsTypes || types.equals(heardTypes)) {
            return packet;
        }
        PayloadWriter out = new PayloadWriter().bytes(packet, 0, values - 1);
        return out.u8(1).bytes(types).bytes(packet, values, packet.length).toArray();
    }

    /** The values. Those that came as long data, by their index, have no place in the packet. */
    public List<Parameter> parameters(Map<Integer, ByteArrayOutputStream> longData) throws FatalException {
        PayloadReader in = new PayloadReader(packet).skip(values);
        PayloadReader typeList = new PayloadReader(types.toArray());
        List<Parameter> parameters = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int type = typeList.u8();
            boolean unsigned = (typeList.u8() & UNSIGNED) != 0;
            ByteArrayOutputStream data = longData.get(i);
            if (data != null) {
                parameters.add(string(type, Bytes.of(data.toByteArray())));
            } else if ((packet[NULLS + i / 8] & (1 << (i % 8))) != 0) {
                parameters.add(new Parameter.Null());
            } else {
                parameters.add(read(in, type, unsigned));
            }
        }
        return parameters;
    }

    private static Parameter read(PayloadReader in, int type, boolean unsigned) throws FatalException {
        int width = Rows.integerWidth(type);
        if (width > 0) {
            long bits = in.fixed(width);
            int spare = 64 - 8 * width;
            return new Parameter.Whole(
                    unsigned
                            ? new BigInteger(Long.toUnsignedString(bits))
                            : BigInteger.valueOf((bits << spare) >> spare));
        }
        return switch (type) {
            case FieldType.NULL -> new Parameter.Null();
            case FieldType.FLOAT -> new Parameter.Real(Float.intBitsToFloat((int) in.fixed(4)));
            case FieldType.DOUBLE -> new Parameter.Real(Double.longBitsToDouble(in.fixed(8)));
            case FieldType.DATE, FieldType.DATETIME, FieldType.TIMESTAMP -> dateTime(type, padded(in));
            case FieldType.TIME -> time(padded(in));
            case FieldType.DECIMAL, FieldType.NEWDECIMAL -> decimal(in.string());
            default -> string(type, in.string());
        };
    }

    private static Parameter string(int type, Bytes value) {
        boolean binary = (type >= FieldType.TINY_BLOB && type <= FieldType.BLOB)
                || type == FieldType.BIT
                || type == FieldType.GEOMETRY;
        return binary ? new Parameter.Binary(value) : new Parameter.Text(value);
    }

    private static Parameter decimal(Bytes value) {
        String text = value.decode(ISO_8859_1);
        return NUMBER.matcher(text).matches() ? new Parameter.Decimal(new BigDecimal(text)) : new Parameter.Text(value);
    }

    /** A date or time, with the trailing zeros that the client left out. */
    private static PayloadReader padded(PayloadReader in) throws FatalException {
        return new PayloadReader(Arrays.copyOf(in.bytes(in.u8()).toArray(), 13));
    }

    private static Parameter dateTime(int type, PayloadReader in) throws FatalException {
        String text = String.format(Locale.ROOT, "%04d-%02d-%02d", in.u16(), in.u8(), in.u8());
        if (type != FieldType.DATE) {
            text += " " + clock(in.u8(), in);
        }
        return new Parameter.Temporal(type, text);
    }

    private static Parameter time(PayloadReader in) throws FatalException {
        String sign = in.u8() == 0 ? "" : "-";
        return new Parameter.Temporal(FieldType.TIME, sign + clock(24 * in.fixed(4) + in.u8(), in));
    }

    private static String clock(long hours, PayloadReader in) throws FatalException {
        String text = String.format(Locale.ROOT, "%02d:%02d:%02d", hours, in.u8(), in.u8());
        long micros = in.fixed(4);
        return micros == 0 ? text : text + String.format(Locale.ROOT, ".%06d", micros);
    }
}
