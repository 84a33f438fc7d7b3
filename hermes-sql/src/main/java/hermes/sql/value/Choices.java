package hermes.sql.value;

import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** CASE, and the functions that also give the value of one of their operands. */
final class Choices {
    private Choices() {}

    static Node searched(List<Node> operands) throws SqlException {
        List<Node> results = new ArrayList<>();
        for (int i = 0; i < operands.size(); i++) {
            if (i % 2 == 1 || i == operands.size() - 1) {
                results.add(operands.get(i));
            } else {
                operands.get(i).requireNumber();
            }
        }
        boolean otherwise = operands.size() % 2 == 1;
        Type type = common(results, !otherwise || Node.anyNullable(results));
        return Node.of(type, operands, row -> {
            for (int i = 0; i + 1 < operands.size(); i += 2) {
                if (Boolean.TRUE.equals(operands.get(i).truth(row))) {
                    return value(type, operands.get(i + 1), row);
                }
            }
            return otherwise ? value(type, operands.get(operands.size() - 1), row) : null;
        });
    }

    static Node simple(List<Node> operands) throws SqlException {
        List<Node> searched = new ArrayList<>(operands.subList(1, operands.size()));
        for (int i = 0; i + 1 < searched.size(); i += 2) {
            searched.set(i, Conditions.compare(List.of(operands.get(0), searched.get(i)), order -> order == 0));
        }
        return searched(searched);
    }

    static Node coalesce(List<Node> operands) throws SqlException {
        Type type = common(operands, operands.stream().allMatch(each -> each.type.nullable()));
        return Node.of(type, operands, row -> {
            for (Node operand : operands) {
                Object value = value(type, operand, row);
                if (value != null) {
                    return value;
                }
            }
            return null;
        });
    }

    static Node nullIf(List<Node> operands) throws SqlException {
        Node equal = Conditions.compare(operands, order -> order == 0);
        Node first = operands.get(0);
        return Node.of(first.type.orNull(), operands, row -> Values.isTrue(equal.value(row)) ? null : first.value(row));
    }

    static Node extreme(List<Node> operands, int sign) throws SqlException {
        Type type = common(operands, Node.anyNullable(operands));
        if (type.kind == Kind.TEXT) {
            throw Context.refusal("take the GREATEST or LEAST of texts", "write the constants as numbers");
        }
        return Node.of(type, operands, row -> {
            Object best = null;
            for (Node operand : operands) {
                Object value = value(type, operand, row);
                if (value == null) {
                    return null;
                } else if (best == null || sign * Values.compare(value, best) > 0) {
                    best = value;
                }
            }
            return best;
        });
    }

    private static @Nullable Object value(Type type, Node chosen, @Nullable Object[] row) throws SqlException {
        return type.numeric() ? chosen.as(type.kind, row) : chosen.value(row);
    }

    private static Type common(List<Node> all, boolean nullable) throws SqlException {
        List<Node> results = all.stream().filter(each -> !each.is(Kind.NULL)).toList();
        if (results.isEmpty()) {
            return Type.nothing();
        }
        Node first = results.get(0);
        long width = results.stream().mapToLong(Node::width).max().orElseThrow();
        if (results.stream().allMatch(each -> each.is(Kind.TEXT))) {
            return Type.text(FieldType.VAR_STRING, width, first.scale(), first.type.collation, nullable);
        } else if (!results.stream().allMatch(each -> each.type.numeric())) {
            throw Context.refusal("choose between values of such types", "make all the results numbers, or all texts");
        } else if (results.stream().anyMatch(each -> each.is(Kind.DOUBLE))) {
            return Type.real(23, Type.FLOATING, false, nullable);
        } else if (results.stream().allMatch(each -> each.is(Kind.INTEGER) && each.unsigned() == first.unsigned())) {
            return first.context.integer(width, first.unsigned(), nullable);
        }
        int scale = results.stream().mapToInt(Node::scale).max().orElseThrow();
        int whole = results.stream().mapToInt(Node::wholeDigits).max().orElseThrow();
        return Type.decimal(Math.min(whole + scale, Type.MAX_PRECISION), scale, false, nullable);
    }
}
