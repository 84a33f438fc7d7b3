package hermes.sql.value;

import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** The way of a value into an integer or DECIMAL column. */
public final class Storing {
    private final Context context;
    private final Type type;
    private final String column;
    private final boolean lenient;
    private final BigDecimal least;
    private final BigDecimal greatest;

    Storing(Context context, Type type, String column, boolean lenient) {
        this.context = context;
        this.type = type;
        this.column = column;
        this.lenient = lenient;
        if (type.kind == Kind.INTEGER) {
            BigDecimal size = new BigDecimal(BigInteger.ONE.shiftLeft(bits(type.code) - (type.unsigned() ? 0 : 1)));
            greatest = size.subtract(BigDecimal.ONE);
            least = type.unsigned() ? BigDecimal.ZERO : size.negate();
        } else {
            greatest = Decimals.largest(Type.digits(type.length, type.scale(), type.unsigned()), type.scale());
            least = type.unsigned() ? BigDecimal.valueOf(0, type.scale()) : greatest.negate();
        }
    }

    private static int bits(int code) {
        return switch (code) {
            case FieldType.TINY -> 8;
            case FieldType.SHORT -> 16;
            case FieldType.INT24 -> 24;
            case FieldType.LONG -> 32;
            default -> 64;
        };
    }

    /**
     * The value as the column would hold it, at its scale. NULL stays null, whatever the column allows.
     *
     * @param rowNumber for messages, from 1
     */
    public @Nullable BigDecimal store(Formula source, @Nullable Object[] row, long rowNumber) throws SqlException {
        Node node = Formulas.node(context, source);
        node.requireNumber();
        BigDecimal value = node.decimal(row);
        if (value == null) {
            return null;
        }
        BigDecimal rounded = value.setScale(type.scale(), RoundingMode.HALF_UP);
        if (rounded.compareTo(least) < 0 || rounded.compareTo(greatest) > 0) {
            fault(1264, "22003", "Out of range value" + place(rowNumber));
            return rounded.signum() < 0 ? least : greatest;
        } else if (type.kind == Kind.DECIMAL && rounded.compareTo(value) != 0) {
            context.report("Note", 1265, "Data truncated" + place(rowNumber));
        }
        return rounded;
    }

    private String place(long rowNumber) {
        return " for column '" + column + "' at row " + rowNumber;
    }

    private void fault(int code, String sqlState, String message) throws SqlException {
        if (!lenient) {
            throw Context.error(code, sqlState, message);
        }
        context.report("Warning", code, message);
    }
}
