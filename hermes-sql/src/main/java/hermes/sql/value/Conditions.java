package hermes.sql.value;

import hermes.proxy.handler.SqlException;
import java.util.List;

/** The logic of three values. */
final class Conditions {
    private Conditions() {}

    /** OR if one true operand decides, and AND if one false one does. */
    static Node junction(List<Node> operands, boolean decisive) throws SqlException {
        for (Node operand : operands) {
            requirePlain(operand);
        }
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

    /** The servers rewrite conditions, which changes when and how they warn of such a string. */
    private static void requirePlain(Node operand) throws SqlException {
        if (operand instanceof Leaves.Text text && !text.numeral(Node.NO_ROW).plain()) {
            throw Context.refusal("use a string that is no number as a condition", "write TRUE or FALSE");
        }
    }

    static Node not(Node operand) throws SqlException {
        requirePlain(operand);
        if (operand instanceof NullTest test) {
            return new NullTest(test.operand, !test.negated);
        }
        return new Node(operand.context.truth(operand.type.nullable()), List.of(operand), row -> {
            Boolean truth = operand.truth(row);
            return truth == null ? null : Values.of(!truth);
        });
    }

    /** IS TRUE or IS FALSE, or their opposites. */
    static Node is(Node operand, Boolean wanted, boolean negated) {
        return new Node(
                operand.context.truth(false),
                List.of(operand),
                row -> Values.of(negated != wanted.equals(operand.truth(row))));
    }

    /**
     * IS NULL does not work out an expression that cannot be NULL, which therefore cannot fail. IS NOT NULL does, and
     * so does any test in MariaDB's writes.
     */
    static final class NullTest extends Node {
        private final Node operand;
        private final boolean negated;

        NullTest(Node operand, boolean negated) {
            super(operand.context.truth(false), List.of(operand), test(operand, negated));
            this.operand = operand;
            this.negated = negated;
        }

        private static Body test(Node operand, boolean negated) {
            boolean known = !negated && !operand.type.nullable() && !operand.type.stored;
            Context context = operand.context;
            return row -> known && !(context.mariadb && context.stores && !operand.constant)
                    ? Values.of(false)
                    : Values.of(negated != operand.isNull(row));
        }
    }
}
