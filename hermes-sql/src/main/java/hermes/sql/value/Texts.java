package hermes.sql.value;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Texts that are made of exact numbers. They can be given and chosen, but no collation is known to compare them. */
final class Texts {
    private static final Pattern THOUSANDS = Pattern.compile("(?<=\\d)(?=(?:\\d{3})+$)");
    private static final Set<Integer> LATIN1 = Set.of(5, 8, 15, 31, 47, 48, 49, 94);

    private Texts() {}

    static Node format(Node operand, Node decimals, int collation) throws SqlException {
        Context context = operand.context;
        requireExact(operand);
        if (!decimals.constant
                || !decimals.is(Kind.INTEGER)
                || !(decimals.early(Kind.INTEGER) instanceof BigDecimal wanted)
                || wanted.precision() > 9) {
            throw Context.refusal("FORMAT to a number of decimals that is no small constant", "write the number");
        }
        int places = Math.max(0, Math.min(wanted.intValue(), context.maxScale));
        Type type = Leaves.textType(context, formatted(operand, places), collation, nullable(List.of(operand)));
        return new Node(type, List.of(operand), row -> {
            BigDecimal value = operand.decimal(row);
            if (value == null) {
                return null;
            } else if (!Decimals.fits(value, places + 9)) {
                throw Context.tooManyDigits();
            }
            String text = Decimals.text(Decimals.rescale(value, places, RoundingMode.HALF_UP), places);
            int point = places == 0 ? text.length() : text.indexOf('.');
            return Bytes.utf8(THOUSANDS.matcher(text.substring(0, point)).replaceAll(",") + text.substring(point));
        });
    }

    private static long formatted(Node operand, int places) {
        if (!operand.context.mariadb) {
            return operand.width() + operand.width() / 3 + 32;
        }
        int digits = Math.max(1, operand.wholeDigits() + (places < operand.scale() ? 1 : 0));
        if (operand.is(Kind.INTEGER)) {
            int sign = operand.type.code == FieldType.INT24 ? 2 : 1;
            digits = Type.fullWidth(operand.type.code, operand.unsigned()) - (operand.unsigned() ? 0 : sign);
        }
        return (long) digits + digits / 3 + (places > 0 ? 2 : 1) + places;
    }

    /** In a strict mode the servers expect any text to fail its conversion. */
    private static boolean nullable(List<Node> operands) {
        Set<String> modes = operands.get(0).context.rules.modes();
        return Node.anyNullable(operands)
                || modes.contains("STRICT_ALL_TABLES")
                || modes.contains("STRICT_TRANS_TABLES");
    }

    /** CAST to CHAR. */
    static Node spelled(Node operand, int collation) throws SqlException {
        requireExact(operand);
        Type text = Leaves.textType(operand.context, operand.width(), collation, nullable(List.of(operand)));
        Type type = operand.context.mariadb ? Type.text(text.code, text.length, 0, collation, text.nullable()) : text;
        return new Node(type, List.of(operand), row -> bytes(operand, row));
    }

    static Node concat(List<Node> operands, int collation) throws SqlException {
        long characters = 0;
        for (Node operand : operands) {
            if (operand.is(Kind.TEXT)) {
                requireSameEncoding(operand.type.collation, collation);
            } else if (!operand.is(Kind.NULL)) {
                requireExact(operand);
            }
            characters += operand.width();
        }
        Type type = Leaves.textType(operands.get(0).context, characters, collation, nullable(operands));
        if (type.length > 0xFFFF || operands.stream().anyMatch(each -> each.type.code == FieldType.BLOB)) {
            throw Context.refusal("CONCAT a TEXT", "CAST it to CHAR(n)");
        }
        return new Node(type, operands, row -> {
            ByteArrayOutputStream joined = new ByteArrayOutputStream();
            for (Node operand : operands) {
                Bytes part = bytes(operand, row);
                if (part == null) {
                    return null;
                }
                joined.writeBytes(part.toArray());
            }
            return Bytes.of(joined.toByteArray(), 0, joined.size());
        });
    }

    private static @Nullable Bytes bytes(Node operand, @Nullable Object[] row) throws SqlException {
        return operand.type.write(operand.value(row));
    }

    private static void requireExact(Node operand) throws SqlException {
        if (!operand.type.exact()) {
            throw Context.refusal("make a text of what is no integer or DECIMAL", "CAST it to DECIMAL or CHAR");
        }
    }

    /** Where results are not converted, each text comes in the character set of its column. */
    private static void requireSameEncoding(int collation, int wanted) throws SqlException {
        if (Leaves.bytesPerCharacter(wanted) > 1
                ? Leaves.bytesPerCharacter(collation) == 1
                : !LATIN1.contains(collation)) {
            throw Context.refusal("CONCAT a text in another character set", "CONVERT it USING utf8mb4");
        }
    }
}
