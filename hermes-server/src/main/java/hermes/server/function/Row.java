package hermes.server.function;

import hermes.HermesException;
import hermes.core.pack.Amount;
import hermes.server.protocol.ArgumentType;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/** A cursor over the rows in a request's body, which reads the current row's cells as arguments. */
public final class Row {
    private static final int NULL_LENGTH = -1;

    private final ByteBuffer body;
    private final ArgumentType[] types;
    private final int[] starts;
    private final int[] lengths;
    private final Allowance allowance;

    /** The body is a buffer that has an array. */
    public Row(List<ArgumentType> types, ByteBuffer body, Allowance allowance) {
        this.allowance = allowance;
        this.body = body.slice().order(ByteOrder.LITTLE_ENDIAN);
        this.types = types.toArray(ArgumentType[]::new);
        this.starts = new int[this.types.length];
        this.lengths = new int[this.types.length];
        if (types.contains(ArgumentType.UNRECOGNIZED) || types.contains(ArgumentType.ARGUMENT_TYPE_UNSPECIFIED)) {
            throw malformed();
        }
    }

    /** Moves to the next row, which must be there. */
    public void next() {
        for (int i = 0; i < types.length; i++) {
            if (body.remaining() < Integer.BYTES) {
                throw malformed();
            }
            int length = body.getInt();
            boolean wrongSize = types[i] == ArgumentType.ARGUMENT_TYPE_REAL && length != Double.BYTES;
            if (length != NULL_LENGTH && (length < 0 || length > body.remaining() || wrongSize)) {
                throw malformed();
            }
            starts[i] = body.position();
            lengths[i] = length;
            body.position(starts[i] + Math.max(length, 0));
        }
    }

    /** Fails if the body has more than the rows that were read. */
    public void requireEnd() {
        if (body.hasRemaining()) {
            throw malformed();
        }
    }

    /** That of the request which the row is in. */
    Allowance allowance() {
        return allowance;
    }

    /** Whether the call has this argument. */
    boolean has(int index) {
        return index < types.length;
    }

    boolean isNull(int index) {
        return lengths[index] == NULL_LENGTH;
    }

    boolean isString(int index) {
        return types[index] == ArgumentType.ARGUMENT_TYPE_STRING;
    }

    /** A view of a cell that is not NULL. */
    ByteBuffer bytes(int index) {
        return body.slice(starts[index], lengths[index]);
    }

    void requireValue(int index, String noun) {
        if (isNull(index)) {
            throw HermesException.of("the %s is NULL", noun);
        }
    }

    /** An index, count, scale or row key: a whole number of any type, that fits a BIGINT. */
    long integer(int index, String noun) {
        requireValue(index, noun);
        long quick = quickUnscaled(index, 0);
        if (quick != Numbers.NOT_QUICK) {
            return quick;
        }
        allowance.spendOnBigDecimals(1);
        BigDecimal number = isReal(index) ? Numbers.exact(real(index), noun) : Numbers.parse(bytes(index), noun);
        return Numbers.toLong(number, noun);
    }

    /** The number to encrypt, at the scale in the next argument, or else at that of its type. */
    Amount amountAndScale(int index) {
        if (has(index + 1)) {
            return amount(index, Amount.requireScale(integer(index + 1, "scale")));
        }
        if (isReal(index)) {
            throw new HermesException(
                    "a FLOAT or DOUBLE needs a scale, the number of decimals to keep, as a last argument");
        }
        boolean decimal = types[index] == ArgumentType.ARGUMENT_TYPE_DECIMAL;
        return amount(index, decimal ? Numbers.decimals(body.array(), offset(index), lengths[index]) : 0);
    }

    /** A number that is exact as it stands, at the scale at which it is written. */
    BigDecimal decimal(int index, String noun) {
        if (isReal(index)) {
            throw HermesException.of("the %s is a FLOAT or DOUBLE, which is not exact; CAST it AS DECIMAL", noun);
        }
        int scale = Numbers.decimals(body.array(), offset(index), lengths[index]);
        long quick = quickUnscaled(index, scale);
        if (quick != Numbers.NOT_QUICK) {
            return BigDecimal.valueOf(quick, scale);
        }
        allowance.spendOnBigDecimals(1);
        return Numbers.parse(bytes(index), noun);
    }

    /** The number at a scale. Only a FLOAT or DOUBLE is rounded. */
    Amount amount(int index, int scale) {
        long quick = quickUnscaled(index, scale);
        if (quick != Numbers.NOT_QUICK) {
            return Amount.of(quick, scale);
        }
        allowance.spendOnBigDecimals(1);
        return Amount.of(
                isReal(index) ? Numbers.round(real(index), scale) : Numbers.parse(bytes(index), "value"), scale);
    }

    private long quickUnscaled(int index, int scale) {
        return isReal(index)
                ? Numbers.NOT_QUICK
                : Numbers.quickUnscaled(body.array(), offset(index), lengths[index], scale);
    }

    private int offset(int index) {
        return body.arrayOffset() + starts[index];
    }

    private boolean isReal(int index) {
        return types[index] == ArgumentType.ARGUMENT_TYPE_REAL;
    }

    private double real(int index) {
        return body.getDouble(starts[index]);
    }

    private static HermesException malformed() {
        return new HermesException("the request is malformed: its rows do not fit its header");
    }
}
