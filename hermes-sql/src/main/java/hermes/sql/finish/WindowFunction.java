package hermes.sql.finish;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.plan.Compiler;
import hermes.sql.run.Execution;
import hermes.sql.term.Term;
import hermes.sql.value.Formula;
import hermes.sql.value.Formulas;
import hermes.sql.value.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One function with OVER. Its value goes into a place in each row. */
final class WindowFunction {
    private static final int NOT_NULL = 0x1;

    private final Term.Window window;
    private final Formulas formulas;
    private final boolean mariadb;
    private final int place;
    private final List<Formula> arguments;
    private final List<Formula> partition;
    private final List<Formula> order;
    private final Formula result;
    private final Filler filler;

    private interface Filler {
        void fill(Partition rows) throws SqlException;
    }

    private interface OfRow {
        @Nullable
        Object value(Partition rows, int index) throws SqlException;
    }

    WindowFunction(Term.Window window, Compiler compiler, Execution execution, int place) throws SqlException {
        this.window = window;
        this.place = place;
        formulas = compiler.formulas();
        mariadb = execution.rules().mariadb();
        arguments = compiler.compile(window.arguments());
        partition = Steps.keys(compiler, window.partition(), false);
        order = Steps.keys(compiler, window.order(), true);
        switch (window.name()) {
            case "ROW_NUMBER", "RANK", "DENSE_RANK", "NTILE" -> {
                int flags = Column.BINARY_FLAG
                        | (mariadb ? 0 : Column.UNSIGNED_FLAG)
                        | (arguments.isEmpty() ? NOT_NULL : 0);
                result = formulas.input(place, number(FieldType.LONGLONG, 21, flags, 0));
                filler = each((rows, i) -> BigDecimal.valueOf(rank(rows, i)));
            }
            case "PERCENT_RANK", "CUME_DIST" -> {
                Formula share = formulas.input(place, number(FieldType.DOUBLE, 23, Column.BINARY_FLAG | NOT_NULL, 31));
                result = mariadb ? formulas.call("ROUND", List.of(share, formulas.number("10"))) : share;
                filler = each(this::share);
            }
            case "LAG", "LEAD", "FIRST_VALUE", "LAST_VALUE", "NTH_VALUE" -> {
                result = chosen();
                filler = each(this::otherRow);
            }
            default -> {
                Term.Aggregate aggregate = new Term.Aggregate(window.name(), false, window.arguments(), null);
                Tally.Kind kind = Tally.Kind.of(aggregate, compiler, execution, execution.memory(), true);
                result = formulas.input(place, inTable(kind.type()));
                filler = rows -> aggregate(rows, kind);
            }
        }
    }

    private static Type number(int type, long length, int flags, int decimals) {
        return Type.of(Column.computed(Bytes.EMPTY, Column.BINARY_COLLATION, length, type, flags, decimals));
    }

    /** MySQL keeps a window's values in a table, which has only two sizes of integer. */
    private Type inTable(Type type) {
        Column column = type.column(Bytes.EMPTY);
        if (mariadb || !type.exact() || column.type() == FieldType.NEWDECIMAL) {
            return type;
        }
        return number(column.length() < 10 ? FieldType.LONG : FieldType.LONGLONG, column.length(), column.flags(), 0);
    }

    Formula result() {
        return result;
    }

    void fill(List<@Nullable Object[]> rows) throws SqlException {
        Map<List<@Nullable Object>, List<@Nullable Object[]>> partitions = new HashMap<>();
        for (@Nullable Object[] row : rows) {
            partitions
                    .computeIfAbsent(Rows.key(partition, row), key -> new ArrayList<>())
                    .add(row);
        }
        for (List<@Nullable Object[]> own : partitions.values()) {
            filler.fill(new Partition(window, order, own));
        }
    }

    private Filler each(OfRow function) {
        return rows -> {
            for (int i = 0; i < rows.size(); i++) {
                rows.row(i)[place] = function.value(rows, i);
            }
        };
    }

    private long rank(Partition rows, int index) throws SqlException {
        if (window.name().equals("DENSE_RANK")) {
            return index == 0
                    ? 1
                    : ((BigDecimal) Objects.requireNonNull(rows.row(index - 1)[place])).longValueExact()
                            + (rows.firstPeer(index) == index ? 1 : 0);
        } else if (!window.name().equals("NTILE")) {
            return 1L + (window.name().equals("RANK") ? rows.firstPeer(index) : index);
        }
        // The first tiles each take one of the rows that are left over.
        long tiles = count(0, rows.row(index));
        long small = rows.size() / tiles;
        long larger = rows.size() % tiles;
        return 1 + (index < larger * (small + 1) ? index / (small + 1) : (index - larger) / small);
    }

    private Object share(Partition rows, int index) {
        if (window.name().equals("CUME_DIST")) {
            return (double) rows.afterPeers(index) / rows.size();
        }
        return rows.size() == 1 ? 0.0 : (double) rows.firstPeer(index) / (rows.size() - 1);
    }

    /** The binder has made sure that it is a small whole constant. */
    private long count(int argument, @Nullable Object[] row) throws SqlException {
        return ((BigDecimal) Objects.requireNonNull(arguments.get(argument).value(row))).longValueExact();
    }

    /** The value of the row that this one's place names, or else the default. */
    private Formula chosen() throws SqlException {
        Formula other =
                new Elsewhere(arguments.get(0), inTable(arguments.get(0).type()).orNull(), place);
        if (arguments.size() < 3) {
            return other;
        }
        Formula one = formulas.number("1");
        Formula found = formulas.call(
                "IS NOT NULL", List.of(new Elsewhere(one, one.type().orNull(), place)));
        return formulas.call("IF", List.of(found, other, arguments.get(2)));
    }

    private @Nullable Object otherRow(Partition rows, int index) throws SqlException {
        long count = arguments.size() > 1 ? count(1, rows.row(index)) : 1;
        if (window.name().equals("LAG") || window.name().equals("LEAD")) {
            long other = window.name().equals("LAG") ? index - count : index + count;
            return other < 0 || other >= rows.size() ? null : rows.row((int) other);
        }
        long other = window.name().equals("LAST_VALUE") ? rows.end(index) - 1 : rows.start(index) + count - 1;
        return other < rows.start(index) || other >= rows.end(index) ? null : rows.row((int) other);
    }

    /** A frame that only grows at one end is added to, and any other is added up anew. */
    private void aggregate(Partition rows, Tally.Kind kind) throws SqlException {
        boolean backwards = window.frame().start() != null
                && window.frame().end() == null
                && kind.type().exact();
        Tally tally = kind.start().get();
        int from = backwards ? rows.size() : 0;
        int to = from;
        for (int step = 0; step < rows.size(); step++) {
            int index = backwards ? rows.size() - 1 - step : step;
            int start = rows.start(index);
            if (start > from) {
                tally = kind.start().get();
                from = start;
                to = start;
            }
            while (from > start) {
                tally.add(rows.row(--from));
            }
            for (int end = rows.end(index); to < end; to++) {
                tally.add(rows.row(to));
            }
            // Only MariaDB keeps the hidden digits of an average.
            rows.row(index)[place] = mariadb ? tally.result() : kind.type().round(tally.result());
        }
    }

    private record Elsewhere(Formula operand, Type type, int place) implements Formula {
        @Override
        public @Nullable Object value(@Nullable Object[] row) throws SqlException {
            return row[place] instanceof Object[] other ? operand.type().round(operand.value(other)) : null;
        }
    }
}
