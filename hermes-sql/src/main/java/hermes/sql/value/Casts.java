package hermes.sql.value;

import hermes.proxy.handler.SqlException;
import hermes.sql.value.digits.Decimals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** CAST to a number. */
final class Casts {
    private static final Pattern DECIMAL = Pattern.compile("DECIMAL(?:\\(([0-9]{1,9})(?:, ?([0-9]{1,9}))?\\))?");

    private Casts() {}

    static Node cast(Node operand, String type) throws SqlException {
        operand.requireNumber();
        Matcher decimal = DECIMAL.matcher(type);
        if (decimal.matches()) {
            int precision = decimal.group(1) == null ? 0 : Integer.parseInt(decimal.group(1));
            int scale = decimal.group(2) == null ? 0 : Integer.parseInt(decimal.group(2));
            return decimal(operand, precision == 0 && scale == 0 ? 10 : precision, scale);
        }
        return switch (type) {
            case "SIGNED", "UNSIGNED" -> integer(operand, type.equals("UNSIGNED"));
            case "DOUBLE" ->
                Node.of(Type.real(23, Type.FLOATING, false, operand.type.nullable()), List.of(operand), operand::real);
            default -> throw Context.refusal("CAST to " + type, "CAST to SIGNED, UNSIGNED, DECIMAL or DOUBLE");
        };
    }

    private static Node integer(Node operand, boolean unsigned) {
        return Node.of(operand.context.integer(21, unsigned, operand.type.nullable()), List.of(operand), row -> {
            BigDecimal value = operand.decimal(row);
            return value == null ? null : Context.checked(value.setScale(0, RoundingMode.HALF_UP), unsigned, "CAST");
        });
    }

    private static Node decimal(Node operand, int precision, int scale) {
        BigDecimal largest = Decimals.largest(precision, scale);
        return Node.of(Type.decimal(precision, scale, false, operand.type.nullable()), List.of(operand), row -> {
            BigDecimal value = operand.decimal(row);
            if (value == null) {
                return null;
            }
            BigDecimal rounded = value.setScale(scale, RoundingMode.HALF_UP);
            if (rounded.abs().compareTo(largest) <= 0) {
                return rounded;
            }
            operand.context.warn(1264, "22003", "Out of range value for column 'CAST' at row 1");
            return rounded.signum() < 0 ? largest.negate() : largest;
        });
    }
}
