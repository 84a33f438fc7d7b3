package hermes.sql.value;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.digits.Numeral;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Constants, and years. */
final class Leaves {
    private static final Pattern NUMBER = Pattern.compile("([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][-+]?[0-9]++)?");

    /** The first and last numbers of each run of collations of utf8mb4, and then of utf8mb3. */
    private static final int[] FOUR_BYTES = {45, 46, 224, 247, 255, 323, 608, 610, 1069, 1070, 1248, 1270, 2304, 2559};

    private static final int[] THREE_BYTES = {33, 33, 76, 76, 83, 83, 192, 223, 576, 578, 2048, 2303};

    private Leaves() {}

    /** A number as it is written. */
    static final class Literal extends Node {
        final Object number;
        private final int precision;

        Literal(Context context, Type type, int precision, Object number) {
            super(context, type, true, row -> number);
            this.number = number;
            this.precision = precision;
        }

        @Override
        int precision() {
            return type.exact() ? precision : super.precision();
        }
    }

    /** A string, which may be read as a number. */
    static final class Text extends Node {
        private final String text;
        private @Nullable Numeral numeral;

        Text(Context context, String text, Bytes encoded, int collation) {
            super(
                    context,
                    textType(context, text.codePointCount(0, text.length()), collation, false),
                    true,
                    row -> encoded);
            this.text = text;
        }

        @Override
        boolean readable() {
            return true;
        }

        @Override
        String text(@Nullable Object[] row) {
            return text;
        }

        @Override
        Numeral numeral(@Nullable Object[] row) {
            if (numeral == null) {
                numeral = Numeral.of(text);
            }
            return numeral;
        }
    }

    /** A YEAR as the integer that it is in arithmetic, and anything else as it is. */
    static Node counted(Node node) {
        if (node.type.code != FieldType.YEAR) {
            return node;
        }
        Type type = Type.integer(FieldType.SHORT, node.type.length, node.unsigned(), node.type.nullable());
        return new Node(type, List.of(node), row -> type.read((Bytes) node.value(row)));
    }

    static Type textType(Context context, long characters, int collation, boolean nullable) {
        long length = characters * bytesPerCharacter(collation);
        return Type.text(FieldType.VAR_STRING, length, context.mariadb ? 39 : Type.FLOATING, collation, nullable);
    }

    /** It only sizes metadata, so other character sets than UTF-8 may pass for one byte. */
    static int bytesPerCharacter(int collation) {
        return within(FOUR_BYTES, collation) ? 4 : within(THREE_BYTES, collation) ? 3 : 1;
    }

    private static boolean within(int[] runs, int number) {
        for (int i = 0; i < runs.length; i += 2) {
            if (number >= runs[i] && number <= runs[i + 1]) {
                return true;
            }
        }
        return false;
    }

    static Node number(Context context, String literal) throws SqlException {
        if (literal.startsWith("-")) {
            return Functions.negate(number(context, literal.substring(1)));
        } else if (!NUMBER.matcher(literal).matches()) {
            throw Context.refusal("use such a number", "write it in decimal digits");
        }
        Numeral numeral = Numeral.of(literal);
        BigDecimal value = numeral.value();
        if (literal.contains("e") || literal.contains("E")) {
            if (Double.isInfinite(numeral.real())) {
                throw Context.error(1367, "22007", "Illegal double '" + literal + "' value found during parsing");
            }
            Type type = Type.real(literal.length(), Type.FLOATING, false, false);
            return new Literal(context, type, literal.length(), numeral.real());
        }
        int point = literal.indexOf('.');
        if (point < 0 && Context.fits(value, true)) {
            boolean unsigned = !Context.fits(value, false);
            int length = literal.length() + (context.mariadb || unsigned ? 0 : 1);
            return new Literal(context, context.integer(length, unsigned, false), literal.length(), value);
        }
        // MySQL keeps one of the leading zeros, and MariaDB all.
        String digits = context.mariadb ? literal : literal.replaceFirst("^0+", "0");
        int precision = digits.length() - (point < 0 ? 0 : 1);
        if (precision > Type.MAX_PRECISION || value.scale() > context.maxScale) {
            throw Context.refusal("use a constant with more digits than a DECIMAL has", "round it");
        }
        return new Literal(context, Type.decimal(precision, value.scale(), false, false), precision, value);
    }
}
