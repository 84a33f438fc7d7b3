package hermes.sql.finish;

import hermes.proxy.handler.SqlException;
import hermes.sql.run.Memory;
import hermes.sql.term.Lookup;
import hermes.sql.text.Errors;
import hermes.sql.value.Formula;
import hermes.sql.value.Formulas;
import hermes.sql.value.Type;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is asked of a subquery's rows. */
interface Question {
    Type type();

    /** So many rows decide the answer. */
    long enough();

    Answer answer(Rows rows, Memory memory) throws SqlException, IOException;

    /** What is kept of the rows. */
    interface Answer {
        /** For a row of the query around. */
        @Nullable
        Object value(@Nullable Object[] outer) throws SqlException;
    }

    /** The lookup's, given the outer row's side of ANY and the subquery's own columns. */
    static Question of(Formulas formulas, Lookup lookup, List<Formula> compared, List<Formula> columns)
            throws SqlException {
        return switch (lookup.kind()) {
            case VALUE -> new Value(columns.get(0));
            case EXISTS ->
                new Exists(
                        formulas.call("IS TRUE", List.of(formulas.number("1"))).type());
            case ANY -> AnyOf.of(formulas, lookup.operator(), compared, columns);
        };
    }

    /** The value of its only row. Too many rows are an error only where the value is used. */
    record Value(Formula column) implements Question {
        @Override
        public Type type() {
            return column.type().orNull();
        }

        @Override
        public long enough() {
            return 2;
        }

        @Override
        public Answer answer(Rows rows, Memory memory) throws SqlException, IOException {
            @Nullable Object[] row = rows.next();
            Object value = row == null ? null : column.type().cached(column.value(row));
            if (row == null || rows.next() == null) {
                return outer -> value;
            }
            return outer -> {
                throw Errors.of(1242, "21000", "Subquery returns more than 1 row");
            };
        }
    }

    /** Whether it has a row. */
    record Exists(Type type) implements Question {
        @Override
        public long enough() {
            return 1;
        }

        @Override
        public Answer answer(Rows rows, Memory memory) throws SqlException, IOException {
            BigDecimal truth = rows.next() == null ? BigDecimal.ZERO : BigDecimal.ONE;
            return outer -> truth;
        }
    }
}
