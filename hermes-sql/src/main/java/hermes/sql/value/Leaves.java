package hermes.sql.value;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Numeral;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The formulas without operands: inputs and constants. */
final class Leaves {
    private Leaves() {}

    /** A value from outside, which is taken for a table's column. */
    static final class Input extends Node {
        Input(Context context, Type type, Body body) {
            super(context, type, false, body);
        }

        @Override
        long width() {
            return is(Kind.INTEGER) ? Math.max(type.length, Type.fullWidth(type.code, unsigned())) : type.length;
        }
    }

    /** A number as it is written. */
    static final class Literal extends Node {
        private final int precision;

        Literal(Context context, Type type, int precision, Object value) {
            super(context, type, true, row -> value);
            this.precision = precision;
        }

        @Override
        int precision() {
            return precision;
        }
    }

    /** A string constant, which may be read as a number. */
    static final class Text extends Node {
        final String text;
        final Numeral numeral;
        private final double real;

        Text(Context context, String text, Bytes encoded, int collation) {
            super(context, type(context, text, collation), true, row -> encoded);
            this.text = text;
            this.numeral = Numeral.of(text);
            this.real = numeral.real();
        }

        private static Type type(Context context, String text, int collation) {
            long length = 4L * text.codePointCount(0, text.length());
            return Type.text(FieldType.VAR_STRING, length, context.mariadb ? 39 : Type.FLOATING, collation, false);
        }

        @Override
        void requireNumber() {}

        @Override
        Double real(@Nullable Object[] row) throws SqlException {
            if (!numeral.complete() || Double.isInfinite(real)) {
                context.truncated("DOUBLE", text);
            }
            return Math.max(-Double.MAX_VALUE, Math.min(real, Double.MAX_VALUE));
        }

        @Override
        BigDecimal decimal(@Nullable Object[] row) throws SqlException {
            if (!numeral.complete() || !numeral.found()) {
                context.truncated("DECIMAL", text);
            }
            return Context.checked(Decimals.fit(numeral.value()), "CAST");
        }
    }

    static Node number(Context context, String literal) throws SqlException {
        Numeral numeral = Numeral.of(literal);
        if (!numeral.found() || !numeral.complete()) {
            throw Context.refusal("use such a number", "write it in decimal digits");
        }
        BigDecimal value = numeral.value();
        if (literal.contains("e") || literal.contains("E")) {
            if (Double.isInfinite(numeral.real())) {
                throw Context.error(1367, "22007", "Illegal double '" + literal + "' value found during parsing");
            }
            Type type = Type.real(literal.length(), Type.FLOATING, false, false);
            return new Literal(context, type, literal.length(), numeral.real());
        }
        if (!literal.contains(".") && (Context.fits(value, false) || Context.fits(value, true))) {
            boolean unsigned = !Context.fits(value, false);
            int digits = literal.length() - (numeral.negative() ? 1 : 0);
            int length = context.mariadb ? literal.length() : Type.length(digits, 0, unsigned);
            return new Literal(context, context.integer(length, unsigned, false), digits, value);
        }
        int precision = Math.max(1, Decimals.wholeDigits(value)) + value.scale();
        if (precision > Type.MAX_PRECISION || value.scale() > context.maxScale) {
            throw Context.refusal("use a constant with more digits than a DECIMAL has", "round it");
        }
        return new Literal(context, Type.decimal(precision, value.scale(), false, false), precision, value);
    }
}
