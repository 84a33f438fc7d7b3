package hermes.sql.write;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.finish.InputRows;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of an INSERT, with their amounts as the columns will hold them. */
final class NewRows {
    private final Writing writing;
    private final Bound.Insert insert;
    private final Amounts amounts;
    private final List<Store.NewRow> rows = new ArrayList<>();
    private long offered;

    /** Gives a row's amounts. */
    interface Given {
        /**
         * Null for the default.
         *
         * @param column its place in the statement
         * @param before the amounts that the row has got so far
         */
        InputRows.@Nullable Value amount(int column, Map<Term.Cell, @Nullable BigDecimal> before) throws SqlException;
    }

    NewRows(Writing writing, Bound.Insert insert) throws SqlException {
        this.writing = writing;
        this.insert = insert;
        this.amounts = new Amounts(writing, insert.target(), true);
    }

    void add(List<String> plain, List<InputRows.Value> beside, Given given) throws SqlException {
        offered++;
        boolean single = insert.source() == null && insert.rows().size() == 1;
        Map<Term.Cell, @Nullable BigDecimal> values = new LinkedHashMap<>();
        for (int i = 0; i < insert.columns().size(); i++) {
            if (insert.columns().get(i) instanceof Setting.Secret secret) {
                values.put(secret.column(), amounts.value(secret.column(), given.amount(i, values), offered, single));
            }
        }
        if (amounts.pass(values, single)) {
            Store.NewRow row = new Store.NewRow(plain, new ArrayList<>(values.values()), beside);
            rows.add(row);
            if (insert.source() != null) {
                writing.hold(row.plain());
                writing.hold(row.amounts());
                writing.hold(row.beside());
            }
        }
    }

    /** Without those that failed a check under IGNORE. */
    List<Store.NewRow> list() {
        return rows;
    }

    long offered() {
        return offered;
    }
}
