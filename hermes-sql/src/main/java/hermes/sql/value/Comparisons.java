package hermes.sql.value;

import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Numeral;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Comparisons. The operators, BETWEEN and IN each have their own rule for when they compare as doubles. */
final class Comparisons {
    private Comparisons() {}

    /** The operands of an operator, with the kind in which it reads them. */
    private record Pair(Node left, Node right, Kind kind, Comparator<Object> order) {
        static Pair of(List<Node> operands) throws SqlException {
            Node left = operands.get(0);
            Node right = operands.get(1);
            Node integer = asInteger(left, right);
            if (integer != null) {
                return new Pair(left, integer, Kind.INTEGER, Values::compare);
            }
            integer = asInteger(right, left);
            if (integer != null) {
                return new Pair(integer, right, Kind.INTEGER, Values::compare);
            }
            Kind kind = common(left, right);
            if (readsAsDecimal(left, right) || readsAsDecimal(right, left)) {
                kind = Kind.DECIMAL;
            }
            return new Pair(left, right, kind, order(left, right, kind));
        }

        private static boolean readsAsDecimal(Node number, Node text) {
            return number.is(Kind.DECIMAL) && !number.constant && text.is(Kind.TEXT) && text.constant;
        }

        private static Comparator<Object> order(Node left, Node right, Kind kind) {
            int decimals = Math.max(left.realScale(), right.realScale());
            if (kind == Kind.DOUBLE && decimals < Type.FLOATING) {
                double margin = 5 / Double.parseDouble("1e" + (decimals + 1));
                return (a, b) -> Math.abs((Double) a - (Double) b) < margin ? 0 : Values.compare(a, b);
            } else if (kind == Kind.DECIMAL && left.context.mariadb) {
                return (a, b) -> Decimals.compare(visible(left, (BigDecimal) a), visible(right, (BigDecimal) b));
            }
            return Values::compare;
        }

        private static BigDecimal visible(Node node, BigDecimal value) {
            return value.scale() > node.scale() ? Decimals.round(value, node.scale()) : value;
        }
    }

    static Node compare(List<Node> operands, IntPredicate wanted) throws SqlException {
        Pair pair = Pair.of(operands);
        return new Node(pair.left.context.truth(Node.anyNullable(operands)), operands, row -> {
            Object a = pair.left.as(pair.kind, row);
            Object b = a == null ? null : pair.right.as(pair.kind, row);
            return a == null || b == null ? null : Values.of(wanted.test(pair.order.compare(a, b)));
        }) {
            @Override
            boolean isNull(@Nullable Object[] row) throws SqlException {
                return pair.left.isNull(row) || pair.right.isNull(row);
            }
        };
    }

    /** The comparison in which NULL equals NULL. */
    static Node same(List<Node> operands) throws SqlException {
        Pair pair = Pair.of(operands);

        return new Node(pair.left.context.truth(false), operands, row -> {
            Object a = pair.left.as(pair.kind, row);
            if (a == null && !pair.left.context.mariadb) {
                return Values.of(isNullBesideNull(pair.right, row));
            }
            Object b = pair.right.as(pair.kind, row);
            return Values.of(a == null ? b == null : (b != null && pair.order.compare(a, b) == 0));
        }) {
            @Override
            boolean isNull(@Nullable Object[] row) {
                return false;
            }
        };
    }

    /** Whether MySQL works this operand out, and so fails with it, depends on what kind of expression it is. */
    private static boolean isNullBesideNull(Node operand, @Nullable Object[] row) throws SqlException {
        try {
            return (operand.constant || operand.type.nullable()) && operand.isNull(row);
        } catch (SqlException e) {
            throw Context.refusal("compare NULL and an expression that fails", "test each side with IS NULL");
        }
    }

    /** The kind in which two values are compared, unless an exception applies. */
    static Kind common(Node left, Node right) throws SqlException {
        if (!left.type.numeric() && !right.type.numeric() && (left.is(Kind.TEXT) || right.is(Kind.TEXT))) {
            throw Context.refusal("compare two texts", "compare them in a condition of their own");
        }
        left.requireNumber();
        right.requireNumber();
        return common(left.context, left.type.kind, right.type.kind);
    }

    private static Kind common(Context context, Kind a, Kind b) {
        if (a == Kind.INTEGER && b == Kind.INTEGER) {
            return Kind.INTEGER;
        } else if (a == Kind.DOUBLE || b == Kind.DOUBLE) {
            return Kind.DOUBLE;
        } else if (a == Kind.TEXT || a == Kind.NULL || b == Kind.TEXT || b == Kind.NULL) {
            return context.mariadb && (a == Kind.INTEGER || b == Kind.INTEGER) ? Kind.DECIMAL : Kind.DOUBLE;
        }
        return Kind.DECIMAL;
    }

    private static boolean isBigint(Node column) {
        return column.type.stored && column.type.code == FieldType.LONGLONG;
    }

    /** A constant as the BIGINT column beside it would hold it, if that leaves it as it is; otherwise null. */
    static @Nullable Node asInteger(Node column, Node constant) throws SqlException {
        if (!isBigint(column)
                || !constant.constant
                || (constant.is(Kind.INTEGER) && (column.context.mariadb || constant instanceof Leaves.Literal))) {
            return null;
        }
        Numeral numeral = constant.is(Kind.TEXT) ? constant.numeral(Node.NO_ROW) : null;
        if (numeral != null && !numeral.plain()) {
            throw Context.refusal("compare a BIGINT and a string that is no number", "write the number alone");
        }
        Object value = constant.early(numeral != null && column.context.mariadb ? Kind.DECIMAL : constant.type.kind);
        if (value == null) {
            return null;
        }
        BigDecimal exact = value instanceof Double real ? new BigDecimal(Math.rint(real)) : (BigDecimal) value;
        BigDecimal integer = Decimals.round(numeral == null ? exact : numeral.value(), 0);
        if (constant.is(Kind.DOUBLE) && value.equals(column.unsigned() ? 0x1p64 : 0x1p63)) {
            throw Context.refusal("compare a BIGINT and the double just past its range", "write the number in full");
        } else if (!Context.fits(integer, column.unsigned()) || Values.compare(integer, value) != 0) {
            return null;
        }
        return new Converted(column, integer);
    }

    private static final class Converted extends Node {
        private final BigDecimal integer;

        Converted(Node column, BigDecimal integer) {
            super(column.context, column.type.computed(integer.longValue() < 0 ? 21 : 22, false), true, row -> integer);
            this.integer = integer;
        }

        @Override
        @Nullable
        Double real(@Nullable Object[] row) throws SqlException {
            // The servers would take it for a negative number.
            if (!Context.fits(integer, false)) {
                throw Context.refusal("compare doubles and a constant past 2^63", "write each constant as an integer");
            }
            return super.real(row);
        }
    }

    /** Replaces each item that {@link #asInteger} converts, and gives the kind in which to compare them all. */
    private static Kind convert(Node subject, List<Node> items, Kind otherwise) throws SqlException {
        boolean all = true;
        for (int i = 0; i < items.size(); i++) {
            Node item = items.get(i);
            boolean ready =
                    item.is(Kind.NULL) || (subject.context.mariadb && item.is(Kind.INTEGER) && isBigint(subject));
            Node integer = ready ? item : asInteger(subject, item);
            all &= integer != null;
            items.set(i, integer == null ? item : integer);
        }
        return all ? Kind.INTEGER : otherwise;
    }

    static Node between(List<Node> given, boolean negated) throws SqlException {
        Node subject = given.get(0);
        common(subject, given.get(2));
        List<Node> limits = new ArrayList<>(given.subList(1, 3));
        Kind merged = common(subject.context, common(subject, given.get(1)), given.get(2).type.kind);
        Kind converted = convert(subject, limits, merged);
        Kind kind = limits.stream().anyMatch(each -> each.is(Kind.NULL)) ? merged : converted;
        if (!negated && !subject.context.mariadb && alike(limits.get(0), limits.get(1))) {
            return compare(List.of(subject, limits.get(0)), order -> order == 0);
        }
        return new Node(subject.context.truth(Node.anyNullable(given)), given, row -> {
            Object value = subject.as(kind, row);
            if (value == null) {
                return null;
            }
            Object low = limits.get(0).as(kind, row);
            Object high = limits.get(1).as(kind, row);
            if ((low != null && Values.compare(value, low) < 0) || (high != null && Values.compare(value, high) > 0)) {
                return Values.of(negated);
            }
            return low == null || high == null ? null : Values.of(!negated);
        });
    }

    private static boolean isInteger(Node node) {
        return node instanceof Converted || (node instanceof Leaves.Literal && node.is(Kind.INTEGER));
    }

    /** MySQL makes an equation of BETWEEN the same constant twice, and that has other rules. */
    private static boolean alike(Node low, Node high) throws SqlException {
        boolean written =
                (low instanceof Leaves.Text && high instanceof Leaves.Text) || (isInteger(low) && isInteger(high));
        return written && Objects.equals(low.text(Node.NO_ROW), high.text(Node.NO_ROW));
    }

    static Node in(List<Node> operands) throws SqlException {
        if (operands.size() == 2) {
            return compare(operands, order -> order == 0);
        }
        Node subject = operands.get(0);
        List<Node> items = operands.subList(1, operands.size());
        Type type = subject.context.truth(Node.anyNullable(operands));
        Search search = new Search(subject, items, !subject.context.mariadb && !subject.is(Kind.NULL));
        Set<Kind> kinds = search.kinds();
        boolean written =
                items.stream().allMatch(each -> each instanceof Leaves.Literal || each instanceof Leaves.Text);
        // Integers and decimals compare alike, so one sorted set serves for both.
        if (written && kinds.contains(Kind.DECIMAL)) {
            kinds.remove(Kind.INTEGER);
        }
        if (kinds.size() != 1 || !items.stream().allMatch(each -> each.constant)) {
            return new Node(type, operands, row -> {
                int found = search.find(row);
                return found == Search.UNKNOWN ? null : Values.of(found >= 0);
            });
        }
        List<Node> constants = new ArrayList<>(items);
        Kind kind = kinds.contains(Kind.INTEGER)
                ? Kind.INTEGER
                : convert(subject, constants, kinds.iterator().next());
        Set<Object> values = new TreeSet<>(Values::compare);
        boolean anyNull = false;
        for (Node item : constants) {
            Object value = item.early(kind);
            if (value == null) {
                anyNull = true;
            } else {
                values.add(value);
            }
        }
        BigDecimal absent = anyNull ? null : Values.of(false);
        return new Node(type, operands, row -> {
            Object value = subject.as(kind, row);
            return value == null ? null : values.contains(value) ? Values.of(true) : absent;
        });
    }

    /** Looks for a subject among items, one after another, as IN and CASE do. */
    static final class Search {
        static final int ABSENT = -1;
        static final int UNKNOWN = -2;

        private final Node subject;
        private final List<Node> items;
        private final boolean thorough;
        private final @Nullable Kind[] kinds;

        /** @param thorough whether it works out the items, with their warnings, even for a subject that is NULL */
        Search(Node subject, List<Node> items, boolean thorough) throws SqlException {
            this.thorough = thorough;
            this.subject = subject;
            this.items = items;
            this.kinds = new Kind[items.size()];
            for (int i = 0; i < kinds.length; i++) {
                kinds[i] = items.get(i).is(Kind.NULL) ? null : common(subject, items.get(i));
            }
        }

        private Set<Kind> kinds() {
            Set<Kind> all = new TreeSet<>();
            for (Kind kind : kinds) {
                if (kind != null) {
                    all.add(kind);
                }
            }
            return all;
        }

        /** The index of the first item that equals it, or else UNKNOWN if a NULL was met. */
        int find(@Nullable Object[] row) throws SqlException {
            Map<Kind, Object> subjects = new EnumMap<>(Kind.class);
            int result = ABSENT;
            for (int i = 0; i < kinds.length; i++) {
                Kind kind = kinds[i];
                if (kind == null) {
                    result = UNKNOWN;
                    continue;
                }
                Object value = subjects.get(kind);
                if (value == null) {
                    value = subject.as(kind, row);
                    if (value != null) {
                        subjects.put(kind, value);
                    }
                }
                if (value == null && !thorough) {
                    return UNKNOWN;
                }
                Object item = items.get(i).as(kind, row);
                if (value == null || item == null) {
                    result = UNKNOWN;
                } else if (Values.compare(value, item) == 0) {
                    return i;
                } else if (kind == Kind.INTEGER
                        && ((BigDecimal) value).longValue() == ((BigDecimal) item).longValue()) {
                    // The servers compare only the 64 bits here, so that -1 is found in 2^64 - 1.
                    throw Context.refusal(
                            "look for a negative number among unsigned ones past 2^63", "compare them with =");
                }
            }
            return result;
        }
    }
}
