package hermes.sql.value;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Numeral;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** CASE, and the functions that also give the value of one of their operands. */
final class Choices {
    private interface Chooser {
        Node choose(@Nullable Object[] row) throws SqlException;
    }

    private Choices() {}

    /** Converts the chosen result to the type of them all. */
    private static class Converting extends Node {
        final Chooser chooser;
        private final boolean readable;

        Converting(Type type, List<Node> operands, List<Node> results, Chooser chooser) {
            super(type, operands, row -> converted(type, chooser.choose(row), row));
            this.chooser = chooser;
            this.readable = results.stream().allMatch(Node::readable);
        }

        @Override
        boolean readable() {
            return readable;
        }

        @Override
        @Nullable
        String text(@Nullable Object[] row) throws SqlException {
            return is(Kind.TEXT) ? chooser.choose(row).text(row) : super.text(row);
        }
    }

    /** MySQL's CASE, IF and NULLIF let the chosen result answer for itself, even for its text. */
    private static final class Passing extends Converting {
        Passing(Type type, List<Node> operands, List<Node> results, Chooser chooser) {
            super(type, operands, results, chooser);
        }

        @Override
        public @Nullable Object value(@Nullable Object[] row) throws SqlException {
            if (!is(Kind.DECIMAL)) {
                return super.value(row);
            }
            Node chosen = source(row);
            BigDecimal value = chosen.decimal(row);
            int width = chosen.type.filledWidth();
            boolean alike = chosen.scale() == scale() && width == 0;
            return value == null || alike ? value : Decimals.shownWith(value, chosen.scale(), width);
        }

        @Override
        Node source(@Nullable Object[] row) throws SqlException {
            return chooser.choose(row).source(row);
        }

        @Override
        @Nullable
        String text(@Nullable Object[] row) throws SqlException {
            return source(row).text(row);
        }

        @Override
        @Nullable
        Double real(@Nullable Object[] row) throws SqlException {
            return source(row).real(row);
        }

        @Override
        @Nullable
        BigDecimal decimal(@Nullable Object[] row) throws SqlException {
            return source(row).decimal(row);
        }
    }

    private static @Nullable Object converted(Type type, Node chosen, @Nullable Object[] row) throws SqlException {
        if (type.numeric()) {
            return chosen.as(type.kind, row);
        } else if (!chosen.type.numeric()) {
            return chosen.value(row);
        }
        String text = chosen.text(row);
        return text == null ? null : Bytes.utf8(text);
    }

    private static Node choice(Type type, List<Node> operands, List<Node> results, Chooser chooser) {
        return operands.get(0).context.mariadb
                ? new Converting(type, operands, results, chooser)
                : new Passing(type, operands, results, chooser);
    }

    private static Node nothing(Context context) {
        return new Node(context, Type.nothing(), true, row -> null);
    }

    /** Every other item, from the first. */
    private static List<Node> conditions(List<Node> branches) {
        List<Node> conditions = new ArrayList<>();
        for (int i = 0; i + 1 < branches.size(); i += 2) {
            conditions.add(branches.get(i));
        }
        return conditions;
    }

    private static List<Node> results(List<Node> branches) {
        List<Node> results = new ArrayList<>();
        for (int i = 1; i <= branches.size(); i += 2) {
            results.add(branches.get(Math.min(i, branches.size() - 1)));
        }
        return results;
    }

    private static Type caseType(List<Node> operands, List<Node> branches) throws SqlException {
        List<Node> results = results(branches);
        if (results.stream().allMatch(each -> each.is(Kind.NULL))) {
            throw Context.refusal("choose among results that are all NULL", "write NULL alone");
        }
        boolean nullable = Node.anyNullable(operands.get(0).context.mariadb ? operands : results);
        return new Blend(results, nullable || branches.size() % 2 == 0).type();
    }

    private static Node otherwise(List<Node> branches) {
        return branches.size() % 2 == 1 ? branches.get(branches.size() - 1) : nothing(branches.get(0).context);
    }

    /** IF. */
    static Node either(List<Node> operands) throws SqlException {
        for (int i = 1; i < 3 && operands.get(0).context.mariadb; i++) {
            Node other = operands.get(3 - i);
            if (operands.get(i).is(Kind.NULL) && (other.type.numeric() || other instanceof Leaves.Text)) {
                return searched(operands, other.handedOn(true));
            }
        }
        return searched(operands);
    }

    static Node searched(List<Node> operands) throws SqlException {
        return searched(operands, caseType(operands, operands));
    }

    private static Node searched(List<Node> operands, Type type) throws SqlException {
        List<Node> conditions = conditions(operands);
        for (Node condition : conditions) {
            condition.requireNumber();
        }
        List<Node> results = results(operands);
        Node otherwise = otherwise(operands);
        return choice(type, operands, results, row -> {
            for (int i = 0; i < conditions.size(); i++) {
                if (Boolean.TRUE.equals(conditions.get(i).truth(row))) {
                    return results.get(i);
                }
            }
            return otherwise;
        });
    }

    /** CASE with a subject. */
    static Node simple(List<Node> operands) throws SqlException {
        List<Node> branches = operands.subList(1, operands.size());
        Comparisons.Search search = new Comparisons.Search(operands.get(0), conditions(branches), false);
        List<Node> results = results(branches);
        Node otherwise = otherwise(branches);
        return choice(caseType(operands, branches), operands, results, row -> {
            int found = search.find(row);
            return found < 0 ? otherwise : results.get(found);
        });
    }

    static Node nullIf(List<Node> operands) throws SqlException {
        Node equal = Comparisons.compare(operands, order -> order == 0);
        Node given = operands.get(0);
        // MySQL gives a constant as it converted it for the comparison.
        Node converted = given.context.mariadb ? null : Comparisons.asInteger(operands.get(1), given);
        Node first = converted == null ? given : converted;
        Node nothing = nothing(first.context);
        Type type = first.handedOn(true);
        return choice(type, operands, List.of(first), row -> Values.isTrue(equal.value(row)) ? nothing : first);
    }

    static Node coalesce(List<Node> operands) throws SqlException {
        Type type = new Blend(operands, operands.stream().allMatch(each -> each.type.nullable())).type();
        boolean readable = operands.stream().allMatch(Node::readable);
        Node.Body body = row -> {
            Object value = null;
            for (int i = 0; value == null && i < operands.size(); i++) {
                value = converted(type, operands.get(i), row);
            }
            return value;
        };
        if (type.kind != Kind.TEXT) {
            return new Node(type, operands, body);
        }
        return new Node(type, operands, body) {
            @Override
            boolean readable() {
                return readable;
            }

            @Override
            @Nullable
            String text(@Nullable Object[] row) throws SqlException {
                String text = null;
                for (int i = 0; text == null && i < operands.size(); i++) {
                    text = operands.get(i).text(row);
                }
                return text;
            }

            @Override
            @Nullable
            Numeral numeral(@Nullable Object[] row) throws SqlException {
                Numeral numeral = super.numeral(row);
                // MySQL reads this string with other warnings than any other.
                if (numeral != null && !context.mariadb && !numeral.plain()) {
                    throw Context.refusal(
                            "read a string that is no number from COALESCE", "write a number in its place");
                }
                return numeral;
            }
        };
    }

    /** GREATEST if the sign is 1, and LEAST if it is -1. */
    static Node extreme(List<Node> operands, int sign) throws SqlException {
        Type type = new Blend(operands, Node.anyNullable(operands)).ofExtreme();
        if (type.kind == Kind.TEXT) {
            throw Context.refusal("take the GREATEST or LEAST of a string", "write the constants as numbers");
        }
        return new Extreme(type, operands, sign);
    }

    /** MariaDB converts each operand to what is asked for, and MySQL only the result. */
    static final class Extreme extends Node {
        interface Reading {
            @Nullable
            Object of(Node operand) throws SqlException;
        }

        private final List<Node> operands;
        private final int sign;

        private Extreme(Type type, List<Node> operands, int sign) {
            super(type, operands, row -> best(operands, sign, operand -> operand.as(type.kind, row)));
            this.operands = operands;
            this.sign = sign;
        }

        @Nullable
        Object best(Reading reading) throws SqlException {
            return best(operands, sign, reading);
        }

        private static @Nullable Object best(List<Node> operands, int sign, Reading reading) throws SqlException {
            // Equal values can differ in their hidden zeros or their sign. MySQL's GREATEST takes the last.
            int margin = sign > 0 && !operands.get(0).context.mariadb ? 0 : 1;
            Object best = null;
            for (Node operand : operands) {
                Object value = reading.of(operand);
                if (value == null) {
                    return null;
                } else if (best == null || sign * Values.compare(value, best) >= margin) {
                    best = value;
                }
            }
            return best;
        }

        @Override
        @Nullable
        Double real(@Nullable Object[] row) throws SqlException {
            return context.mariadb ? (Double) best(operand -> operand.real(row)) : super.real(row);
        }

        @Override
        @Nullable
        BigDecimal decimal(@Nullable Object[] row) throws SqlException {
            return context.mariadb ? (BigDecimal) best(operand -> operand.decimal(row)) : super.decimal(row);
        }
    }
}
