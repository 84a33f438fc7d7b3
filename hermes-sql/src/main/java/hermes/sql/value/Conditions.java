package hermes.sql.value;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The logic of three values. */
final class Conditions {
    private Conditions() {}

    /** OR if one true operand decides, and AND if one false one does. */
    static Node junction(List<Node> operands, boolean decisive) {
        return new Node(operands.get(0).context.truth(Node.anyNullable(operands)), operands, row -> {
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
        return new Node(operands.get(0).context.truth(Node.anyNullable(operands)), operands, row -> {
            Boolean a = operands.get(0).truth(row);
            Boolean b = a == null ? null : operands.get(1).truth(row);
            return a == null || b == null ? null : Values.of(a ^ b);
        });
    }

    static Node not(Node operand) {
        return new Node(operand.context.truth(operand.type.nullable()), List.of(operand), row -> {
            Boolean truth = operand.truth(row);
            return truth == null ? null : Values.of(!truth);
        });
    }

    /** IS NULL does not work out an expression that cannot be NULL, so that gives no warning and no error. */
    static Node isNull(Node operand) {
        if (operand.type.nullable() || operand.type.stored) {
            return is(operand, null, false);
        }
        return new Node(operand.context, operand.context.truth(false), true, row -> Values.of(false));
    }

    static Node is(Node operand, @Nullable Boolean wanted, boolean negated) {
        return new Node(
                operand.context.truth(false),
                List.of(operand),
                row -> Values.of(
                        negated != (wanted == null ? operand.value(row) == null : wanted.equals(operand.truth(row)))));
    }
}
