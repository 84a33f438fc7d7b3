package hermes.sql.value;

import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Comparisons, and the logic of three values. */
final class Conditions {
    private Conditions() {}

    static Node compare(List<Node> operands, IntPredicate wanted) throws SqlException {
        Node left = operands.get(0);
        Node right = operands.get(1);
        Kind kind = kind(left, right);
        return Node.of(left.context.truth(Node.anyNullable(operands)), operands, row -> {
            Object a = left.as(kind, row);
            Object b = a == null ? null : right.as(kind, row);
            return a == null || b == null ? null : Values.of(wanted.test(Values.compare(a, b)));
        });
    }

    static Node same(List<Node> operands) throws SqlException {
        Kind kind = kind(operands.get(0), operands.get(1));
        return Node.of(operands.get(0).context.truth(false), operands, row -> {
            Object a = operands.get(0).as(kind, row);
            Object b = operands.get(1).as(kind, row);
            return Values.of(a == null || b == null ? a == null && b == null : Values.compare(a, b) == 0);
        });
    }

    private static Kind kind(Node left, Node right) throws SqlException {
        if (left.is(Kind.TEXT) && right.is(Kind.TEXT)) {
            throw Context.refusal("compare two texts", "compare them in a condition of their own");
        }
        left.requireNumber();
        right.requireNumber();
        return left.type.exact() && right.type.exact() ? Kind.DECIMAL : Kind.DOUBLE;
    }

    static Node between(List<Node> operands) throws SqlException {
        return junction(
                List.of(
                        compare(operands.subList(0, 2), order -> order >= 0),
                        compare(List.of(operands.get(0), operands.get(2)), order -> order <= 0)),
                false);
    }

    static Node in(List<Node> operands) throws SqlException {
        List<Node> tests = new ArrayList<>();
        for (Node each : operands.subList(1, operands.size())) {
            tests.add(compare(List.of(operands.get(0), each), order -> order == 0));
        }
        return junction(tests, true);
    }

    /** OR if one true operand decides, and AND if one false one does. */
    static Node junction(List<Node> operands, boolean decisive) {
        return Node.of(operands.get(0).context.truth(Node.anyNullable(operands)), operands, row -> {
            boolean unknown = false;
            for (Node operand : operands) {
                Boolean truth = operand.truth(row);
                if (truth == null) {
                    unknown = true;
                } else if (truth == decisive) {
                    return Values.of(decisive);
                }
            }
            return unknown ? null : Values.of(!decisive);
        });
    }

    static Node xor(List<Node> operands) {
        return Node.of(operands.get(0).context.truth(Node.anyNullable(operands)), operands, row -> {
            Boolean a = operands.get(0).truth(row);
            Boolean b = a == null ? null : operands.get(1).truth(row);
            return a == null || b == null ? null : Values.of(a ^ b);
        });
    }

    static Node not(Node operand) {
        return Node.of(operand.context.truth(operand.type.nullable()), List.of(operand), row -> {
            Boolean truth = operand.truth(row);
            return truth == null ? null : Values.of(!truth);
        });
    }

    static Node is(Node operand, @Nullable Boolean wanted, boolean negated) {
        return Node.of(
                operand.context.truth(false),
                List.of(operand),
                row -> Values.of(
                        negated != (wanted == null ? operand.value(row) == null : wanted.equals(operand.truth(row)))));
    }
}
