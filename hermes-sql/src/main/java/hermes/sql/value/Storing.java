package hermes.sql.value;

import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Doubles;
import hermes.sql.value.digits.Numeral;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The way of a value into an integer or DECIMAL column. */
public final class Storing {
    private static final Pattern LONG_WITH_EXPONENT = Pattern.compile("[0-9.]{19}[eE]");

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
        if (node.is(Kind.TEXT)) {
            Numeral numeral = node.numeral(row);
            return numeral == null ? null : text(numeral, rowNumber);
        } else if (node.is(Kind.DOUBLE)) {
            Double real = node.real(row);
            return real == null ? null : real(real, rowNumber);
        }
        BigDecimal value = node.decimal(row);
        return value == null ? null : exact(value, rowNumber);
    }

    private BigDecimal real(double value, long rowNumber) throws SqlException {
        if (type.kind == Kind.DECIMAL) {
            BigDecimal digits = Doubles.shortest(value);
            if (!Decimals.fits(digits)) {
                throw Context.tooManyDigits();
            }
            return exact(digits, rowNumber);
        }
        BigDecimal whole = new BigDecimal(Math.rint(value));
        // The greatest BIGINT is no double, and MySQL and MariaDB differ on the one above it.
        if (type.code == FieldType.LONGLONG && whole.subtract(greatest).compareTo(BigDecimal.ONE) == 0) {
            throw Context.refusal("store the double just past a BIGINT's range", "write the number in full");
        }
        return exact(whole, rowNumber);
    }

    private BigDecimal text(Numeral numeral, long rowNumber) throws SqlException {
        Context.requireClear(numeral);
        BigDecimal value = numeral.value();
        // Past 64 bits, MariaDB forgets the sign of a string for an unsigned integer.
        if (!Decimals.fits(value)
                || (context.mariadb && type.unsigned() && value.negate().compareTo(Context.MAX_UNSIGNED) > 0)) {
            throw Context.tooManyDigits();
        }
        boolean integer = type.kind == Kind.INTEGER;
        // MariaDB takes the exponent after more digits than 64 bits hold for stray text.
        if (integer
                && context.mariadb
                && numeral.found()
                && LONG_WITH_EXPONENT.matcher(numeral.text()).find()) {
            throw Context.tooManyDigits();
        }
        // MySQL only notes what follows a DECIMAL, unless the write is strict.
        boolean noted = !integer && !context.mariadb;
        if (!numeral.found() || (!numeral.complete() && noted && !lenient)) {
            String message = "Incorrect " + (integer ? "integer" : "decimal") + " value: '" + numeral.text() + "'";
            fault(1366, context.mariadb ? "22007" : "HY000", message + place(rowNumber));
            return exact(value, rowNumber);
        }
        if (integer) {
            value = Decimals.round(value, 0);
        }
        // An integer that is out of range is reported as that alone.
        if ((!integer && !numeral.complete()) || holds(Decimals.round(value, type.scale()))) {
            if (!numeral.complete() && !noted) {
                fault(1265, "01000", "Data truncated" + place(rowNumber));
            } else if (context.mariadb ? !numeral.rest().isEmpty() : !numeral.complete()) {
                context.report("Note", 1265, "Data truncated" + place(rowNumber));
            }
        }
        return exact(value, rowNumber);
    }

    private BigDecimal exact(BigDecimal value, long rowNumber) throws SqlException {
        BigDecimal rounded = Decimals.round(value, type.scale());
        if (!holds(rounded) || (type.unsigned() && Decimals.negative(value))) {
            fault(1264, "22003", "Out of range value" + place(rowNumber));
            return Decimals.negative(value) ? least : greatest;
        } else if (type.kind == Kind.DECIMAL && rounded.compareTo(value) != 0) {
            context.report("Note", 1265, "Data truncated" + place(rowNumber));
        }
        return rounded;
    }

    private boolean holds(BigDecimal value) {
        return value.compareTo(least) >= 0 && value.compareTo(greatest) <= 0;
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
