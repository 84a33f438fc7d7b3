package hermes.client.catalogue;

import hermes.HermesException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What users declared, and the server no longer has. SQL is as the server prints it in its default mode. A list
 * {@code uses} names the table's columns on which a thing depends, directly or not.
 */
public record Declared(List<Secret> columns, List<Computed> computed, List<Check> checks, List<View> views) {
    public static final Declared NOTHING = new Declared(List.of(), List.of(), List.of(), List.of());

    /**
     * An encrypted column.
     *
     * @param defaultValue null for DEFAULT NULL, and for none
     */
    public record Secret(
            String name,
            int scale,
            String type,
            boolean nullable,
            boolean visible,
            @Nullable BigDecimal defaultValue,
            String comment) {
        private static final Map<String, Integer> BITS =
                Map.of("tinyint", 8, "smallint", 16, "mediumint", 24, "int", 32, "bigint", 64);

        /** A column that a load made. Any 64 bits fit its type. */
        public static Secret loaded(String name, int scale) {
            return new Secret(name, scale, "decimal(" + Math.max(20, scale) + "," + scale + ")", true, true, null, "");
        }

        public Secret withDefault(@Nullable BigDecimal value) {
            return new Secret(name, scale, type, nullable, visible, value, comment);
        }

        /** Fails as a strict server would. The number has the column's scale, and the message does not repeat it. */
        public void require(@Nullable BigDecimal value) {
            if (value == null ? !nullable : !holds(value)) {
                throw value == null
                        ? HermesException.of("column %s cannot be NULL", name)
                        : HermesException.of("column %s: the value is out of range for %s", name, type);
            }
        }

        private boolean holds(BigDecimal value) {
            boolean unsigned = type.contains("unsigned");
            if (unsigned && value.signum() < 0) {
                return false;
            }
            for (Map.Entry<String, Integer> integer : BITS.entrySet()) {
                if (type.startsWith(integer.getKey())) {
                    return value.unscaledValue().bitLength() <= integer.getValue() - (unsigned ? 0 : 1);
                }
            }
            return value.precision() <= Integer.parseInt(type, type.indexOf('(') + 1, type.indexOf(','), 10);
        }
    }

    /**
     * A generated column.
     *
     * @param after the declared column before it; empty for the first
     */
    public record Computed(
            String name,
            String type,
            boolean nullable,
            boolean visible,
            boolean virtual,
            String expression,
            String comment,
            String after,
            List<String> uses) {
        public Computed following(String column) {
            return new Computed(name, type, nullable, visible, virtual, expression, comment, column, uses);
        }

        public Computed as(String newName, String sql, List<String> inputs) {
            return new Computed(newName, type, nullable, visible, virtual, sql, comment, after, inputs);
        }
    }

    /**
     * A CHECK constraint over encrypted columns alone.
     *
     * @param column the column in whose definition MariaDB had it; empty if it stood alone
     */
    public record Check(String name, String condition, String column, List<String> uses) {}

    /**
     * A view for which the server has a placeholder.
     *
     * @param database empty for the table's own, so that a dump can be restored under another name
     * @param head what stands between CREATE and VIEW: the algorithm, the definer and the security
     * @param listed whether its definition lists its columns
     * @param checkOption empty, or the whole clause
     * @param collation that of the connection that made it, which its literals have
     */
    public record View(
            String database,
            String name,
            String head,
            List<String> columns,
            boolean listed,
            String query,
            String checkOption,
            String charset,
            String collation,
            List<String> uses) {
        public View as(String place, String sql, List<String> inputs) {
            return new View(place, name, head, columns, listed, sql, checkOption, charset, collation, inputs);
        }
    }

    public List<String> names() {
        return columns.stream().map(Secret::name).toList();
    }

    /** One that is known to be there. */
    public Secret column(String name) {
        for (Secret column : columns) {
            if (column.name().equals(name)) {
                return column;
            }
        }
        throw new IllegalArgumentException(name);
    }

    /** The encrypted columns, and those that are computed from them. */
    public List<String> hidden() {
        return Stream.concat(names().stream(), computed.stream().map(Computed::name))
                .toList();
    }

    /** What is left when these columns are ordinary ones. */
    public Declared without(List<String> plain) {
        List<Secret> left =
                columns.stream().filter(column -> !has(plain, column.name())).toList();
        List<String> names = left.stream().map(Secret::name).toList();
        return new Declared(
                left,
                computed.stream().filter(each -> meet(each.uses(), names)).toList(),
                checks.stream().filter(each -> meet(each.uses(), names)).toList(),
                views.stream().filter(each -> meet(each.uses(), names)).toList());
    }

    public Declared withViews(List<View> others) {
        return new Declared(columns, computed, checks, List.copyOf(others));
    }

    /** Columns' names are matched whatever their case. */
    public static boolean has(List<String> names, String name) {
        return names.stream().anyMatch(name::equalsIgnoreCase);
    }

    public static boolean meet(List<String> some, List<String> others) {
        return some.stream().anyMatch(name -> has(others, name));
    }
}
