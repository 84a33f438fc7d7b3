package hermes.sql.value;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Builds the formulas of one statement. What cannot be worked out exactly as on the server is refused, with 1235. */
public final class Formulas {
    private interface Builder {
        Node build(List<Node> operands) throws SqlException;
    }

    /** @param numeric whether every operand is read as a number */
    private record Operator(int fewest, int most, boolean numeric, Builder builder) {}

    private static final int ANY = Integer.MAX_VALUE;
    private static final Map<String, Operator> OPERATORS = new HashMap<>();

    static {
        numeric("+", 2, 2, of -> new Arithmetic("+", of).add());
        numeric("-", 2, 2, of -> new Arithmetic("-", of).subtract());
        numeric("*", 2, 2, of -> new Arithmetic("*", of).multiply());
        numeric("/", 2, 2, of -> new Arithmetic("/", of).divide());
        numeric("DIV", 2, 2, of -> new Arithmetic("DIV", of).quotient());
        numeric("MOD", 2, 2, of -> new Arithmetic("MOD", of).remainder());
        numeric("NEG", 1, 1, of -> Functions.negate(of.get(0)));
        numeric("ABS", 1, 1, of -> Functions.abs(of.get(0)));
        numeric("SIGN", 1, 1, of -> Functions.sign(of.get(0)));
        numeric("SQRT", 1, 1, of -> Functions.root(of.get(0)));
        numeric("DEGREES", 1, 1, of -> Functions.scaled(of.get(0), 180 / Math.PI, "degrees"));
        numeric("RADIANS", 1, 1, of -> Functions.scaled(of.get(0), Math.PI / 180, "radians"));
        numeric("FLOOR", 1, 1, of -> Functions.whole(of.get(0), RoundingMode.FLOOR));
        numeric("CEIL", 1, 1, of -> Functions.whole(of.get(0), RoundingMode.CEILING));
        numeric("CEILING", 1, 1, of -> Functions.whole(of.get(0), RoundingMode.CEILING));
        numeric("ROUND", 1, 2, of -> Functions.round(of, false));
        numeric("TRUNCATE", 2, 2, of -> Functions.round(of, true));
        general("=", 2, 2, of -> Comparisons.compare(of, order -> order == 0));
        general("<>", 2, 2, of -> Comparisons.compare(of, order -> order != 0));
        general("<", 2, 2, of -> Comparisons.compare(of, order -> order < 0));
        general("<=", 2, 2, of -> Comparisons.compare(of, order -> order <= 0));
        general(">", 2, 2, of -> Comparisons.compare(of, order -> order > 0));
        general(">=", 2, 2, of -> Comparisons.compare(of, order -> order >= 0));
        general("<=>", 2, 2, Comparisons::same);
        general("BETWEEN", 3, 3, of -> Comparisons.between(of, false));
        general("NOT BETWEEN", 3, 3, of -> Comparisons.between(of, true));
        general("IN", 2, ANY, Comparisons::in);
        general("NOT IN", 2, ANY, of -> Conditions.not(Comparisons.in(of)));
        numeric("AND", 2, ANY, of -> Conditions.junction(of, false));
        numeric("OR", 2, ANY, of -> Conditions.junction(of, true));
        numeric("XOR", 2, 2, Conditions::xor);
        numeric("NOT", 1, 1, of -> Conditions.not(of.get(0)));
        general("ISNULL", 1, 1, of -> new Conditions.NullTest(of.get(0), false));
        general("IS NULL", 1, 1, of -> new Conditions.NullTest(of.get(0), false));
        general("IS NOT NULL", 1, 1, of -> new Conditions.NullTest(of.get(0), true));
        numeric("IS TRUE", 1, 1, of -> Conditions.is(of.get(0), true, false));
        numeric("IS NOT TRUE", 1, 1, of -> Conditions.is(of.get(0), true, true));
        numeric("IS FALSE", 1, 1, of -> Conditions.is(of.get(0), false, false));
        numeric("IS NOT FALSE", 1, 1, of -> Conditions.is(of.get(0), false, true));
        general("CASE", 2, ANY, Choices::searched);
        general("CASE OF", 3, ANY, Choices::simple);
        general("IF", 3, 3, Choices::either);
        general("IFNULL", 2, 2, Choices::coalesce);
        general("COALESCE", 1, ANY, Choices::coalesce);
        general("NULLIF", 2, 2, Choices::nullIf);
        numeric("GREATEST", 2, ANY, of -> Choices.extreme(of, 1));
        numeric("LEAST", 2, ANY, of -> Choices.extreme(of, -1));
    }

    private final Context context;

    /**
     * Formulas for a session with these rules.
     *
     * @param writing whether this is a strict INSERT or UPDATE without IGNORE, in which a division by zero and a
     *     string that is no number are errors
     */
    public Formulas(Rules rules, Consumer<Warning> warnings, boolean writing) {
        context = new Context(rules, warnings, writing);
    }

    private static void numeric(String name, int fewest, int most, Builder builder) {
        OPERATORS.put(name, new Operator(fewest, most, true, builder));
    }

    private static void general(String name, int fewest, int most, Builder builder) {
        OPERATORS.put(name, new Operator(fewest, most, false, builder));
    }

    static Node node(Context context, Formula formula) {
        return formula instanceof Node node ? node : new Node(context, formula.type(), false, formula::value);
    }

    /** The value at an index of the row. */
    public Formula input(int index, Type type) {
        return new Node(context, type, false, row -> row[index]);
    }

    /** A number as it is written, which decides its type. */
    public Formula number(String literal) throws SqlException {
        return Leaves.number(context, literal);
    }

    /** A string constant, for results in UTF-8. */
    public Formula string(String value, int collation) {
        return string(value, Bytes.utf8(value), collation);
    }

    /** A string constant, with its bytes in the character set of results, to which the collation belongs. */
    public Formula string(String value, Bytes encoded, int collation) {
        return new Leaves.Text(context, value, encoded, collation);
    }

    /** NULL. */
    public Formula nothing() {
        return new Node(context, Type.nothing(), true, row -> null);
    }

    /** Whether {@link #call} has this operator or function, for so many operands. */
    public static boolean knows(String name, int operands) {
        Operator operator = OPERATORS.get(name);
        return operator != null && operands >= operator.fewest() && operands <= operator.most();
    }

    public Formula call(String name, List<Formula> operands) throws SqlException {
        Operator operator = OPERATORS.get(name);
        if (operator == null || !knows(name, operands.size())) {
            throw Context.refusal("work out " + name, "select the value, and apply it in the application");
        }
        // A constant that is compared with a YEAR may have two digits, and a choice among YEARs is a YEAR.
        boolean years = name.matches("[-+*/]|DIV|MOD")
                || (name.matches("[<=>]+") && operands.stream().noneMatch(each -> node(context, each).constant));
        List<Node> nodes = operands.stream()
                .map(each -> years ? Leaves.counted(node(context, each)) : node(context, each))
                .toList();
        if (operator.numeric()) {
            for (Node node : nodes) {
                node.requireNumber();
            }
        }
        return operator.builder().build(nodes);
    }

    /** Whether {@link #text} has this function, for so many operands. */
    public static boolean knowsText(String name, int operands) {
        return name.equals("CONCAT") ? operands > 0 : name.equals("FORMAT") && operands == 2;
    }

    /** CONCAT, FORMAT, or CHAR for a CAST to that, as a text in the collation of results. */
    public Formula text(String name, List<Formula> operands, int collation) throws SqlException {
        List<Node> nodes = operands.stream().map(each -> node(context, each)).toList();
        return switch (name) {
            case "CONCAT" -> Texts.concat(nodes, collation);
            case "FORMAT" -> Texts.format(nodes.get(0), nodes.get(1), collation);
            case "CHAR" -> Texts.spelled(nodes.get(0), collation);
            default -> throw new IllegalArgumentException(name);
        };
    }

    /** CAST to SIGNED, UNSIGNED, DOUBLE or DECIMAL(p,s). */
    public Formula cast(Formula operand, String type) throws SqlException {
        return Casts.cast(node(context, operand), type);
    }

    public static boolean knowsAggregate(String name) {
        return Aggregates.NAMES.contains(name);
    }

    public Aggregation aggregate(String name, boolean distinct, Formula operand) throws SqlException {
        if (!knowsAggregate(name)) {
            throw Context.refusal("work out " + name, "select the values, and apply it in the application");
        }
        return new Aggregates(name, distinct, node(context, operand));
    }

    /** AVG with its hidden digits, from a sum at its operand's scale. */
    public @Nullable Object average(@Nullable BigDecimal sum, long count) throws SqlException {
        return Aggregates.average(context, sum, count);
    }

    /** The way into a column. If it is lenient, as with IGNORE, what does not fit is changed with a warning. */
    public Storing storing(Type declared, String column, boolean lenient) throws SqlException {
        if (!declared.exact()) {
            throw Context.refusal("fill a column that is no integer or DECIMAL", "change the column's type");
        }
        context.stores = true;
        return new Storing(context, declared, column, lenient);
    }
}
