package hermes.sql.value;

import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Numeral;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** CAST to a number. */
final class Casts {
    private static final Pattern DECIMAL = Pattern.compile("DECIMAL(?:\\(([0-9]{1,9})(?:, ?([0-9]{1,9}))?\\))?");
    private static final Pattern INTEGER = Pattern.compile(" *+[-+]?[0-9]++");
    private static final BigDecimal WRAP = Context.MAX_UNSIGNED.add(BigDecimal.ONE);

    private Casts() {}

    /** MySQL cuts the fraction off this double, where it rounds any other. */
    private static final class ToDouble extends Node {
        ToDouble(Node operand) {
            super(type(operand), List.of(operand), operand::real);
        }

        private static Type type(Node operand) {
            boolean mariadb = operand.context.mariadb;
            return Type.real(mariadb ? 22 : 23, Type.FLOATING, false, mariadb || operand.type.nullable());
        }
    }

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
            case "DOUBLE" -> new ToDouble(operand);
            default -> throw Context.refusal("CAST to " + type, "CAST to SIGNED, UNSIGNED, DECIMAL or DOUBLE");
        };
    }

    private static Node integer(Node operand, boolean unsigned) {
        Context context = operand.context;
        Type type = Type.integer(FieldType.LONGLONG, 21, unsigned, operand.type.nullable());
        Node cast = new Node(context.mariadb ? mariadbType(operand, unsigned) : type, List.of(operand), row -> {
            Node source =
                    operand.is(Kind.TEXT) || (unsigned && operand.is(Kind.DECIMAL)) ? operand : operand.source(row);
            BigDecimal value = whole(source, unsigned, row);
            if (value == null || Context.fits(value, unsigned)) {
                return value;
            } else if (!operand.is(Kind.INTEGER)) {
                throw outOfRange();
            } else if (context.mariadb && unsigned) {
                context.report("Note", 1105, "Cast to unsigned converted negative integer to it's positive complement");
            }
            return unsigned ? value.add(WRAP) : value.subtract(WRAP);
        });
        return context.mariadb && !unsigned ? cast.withPrecision(operand.precision()) : cast;
    }

    private static Type mariadbType(Node operand, boolean unsigned) {
        long length = Math.max(Math.min(operand.width(), 21), unsigned ? 1 : 2);
        boolean natural = operand.unsigned()
                || (!operand.type.numeric() && operand.width() <= 1)
                || (operand instanceof Leaves.Literal literal
                        && literal.is(Kind.INTEGER)
                        && Values.real(literal.number) >= 0);
        if (operand.is(Kind.DOUBLE) || (unsigned && !natural)) {
            length = 20;
        }
        int code = length <= (unsigned ? 10 : 9) ? FieldType.LONG : FieldType.LONGLONG;
        return Type.integer(code, length, unsigned, operand.type.nullable());
    }

    /** Whether the server clamps, wraps or fails depends on the kind of expression that it converts. */
    private static SqlException outOfRange() {
        return Context.refusal("CAST a number to an integer type that does not hold it", "CAST it to DECIMAL(65,0)");
    }

    private static @Nullable BigDecimal whole(Node source, boolean unsigned, @Nullable Object[] row)
            throws SqlException {
        if (source instanceof Choices.Extreme extreme
                && source.context.mariadb
                && source.is(Kind.DECIMAL)
                && !unsigned) {
            return (BigDecimal) extreme.best(operand -> {
                BigDecimal value = whole(operand, false, row);
                if (value != null && !Context.fits(value, false)) {
                    throw outOfRange();
                }
                return value;
            });
        } else if (source.is(Kind.TEXT)) {
            Numeral numeral = source.numeral(row);
            if (numeral != null && unsigned && numeral.text().strip().startsWith("-")) {
                throw outOfRange();
            }
            return numeral == null ? null : leadingInteger(source.context, numeral);
        } else if (!source.is(Kind.DOUBLE)) {
            BigDecimal value = source.decimal(row);
            if (value != null && source.unsigned() && value.signum() < 0) {
                throw Context.unsignedNegative();
            }
            return value == null ? null : Decimals.round(value, 0);
        }
        Double real = source.real(row);
        if (real == null) {
            return null;
        } else if (Math.abs(real) >= 0x1p63) {
            throw outOfRange();
        }
        boolean cut = source instanceof ToDouble && !source.context.mariadb;
        return BigDecimal.valueOf((long) (cut ? real : Math.rint(real)));
    }

    private static BigDecimal leadingInteger(Context context, Numeral numeral) throws SqlException {
        Matcher digits = INTEGER.matcher(numeral.text());
        boolean found = digits.lookingAt();
        String rest = numeral.text().substring(found ? digits.end() : 0);
        context.check(numeral, "INTEGER", !found || !rest.isBlank());
        return found ? new BigDecimal(digits.group().strip()) : BigDecimal.ZERO;
    }

    private static Node decimal(Node operand, int precision, int scale) throws SqlException {
        if (precision > Type.MAX_PRECISION || scale > operand.context.maxScale || scale > precision) {
            throw Context.refusal("CAST to a DECIMAL that the server does not have", "ask for fewer digits");
        }
        BigDecimal largest = Decimals.largest(precision, scale);
        return new Node(Type.decimal(precision, scale, false, operand.type.nullable()), List.of(operand), row -> {
            BigDecimal value = operand.decimal(row);
            if (value == null) {
                return null;
            }
            BigDecimal rounded = Decimals.rescale(value, scale, RoundingMode.HALF_UP);
            if (rounded.abs().compareTo(largest) <= 0) {
                return rounded;
            }
            operand.context.warn(1264, "22003", "Out of range value for column 'CAST' at row 1");
            return rounded.signum() < 0 ? largest.negate() : largest;
        });
    }
}
