package hermes.sql.write;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.run.Cursor;
import hermes.sql.run.Task;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table of cells, where each call is one statement. */
final class CellStore implements Store {
    private final Writing writing;
    private final Bound.Target target;
    private final Cells cells;
    private @Nullable Upserts upserts;

    CellStore(Writing writing, Bound.Target target) {
        this.writing = writing;
        this.target = target;
        this.cells = new Cells(writing, target.table());
    }

    @Override
    public Outcome insert(Bound.Insert insert, List<NewRow> rows, boolean whole, Answer answer)
            throws SqlException, IOException {
        Insertion listed = cells.underLatestKey(() -> Insertion.of(insert, rows, whole, cells));
        // Even a lenient server takes no NULL from the ON DUPLICATE KEY UPDATE of a query.
        boolean strictAsQuery = insert.source() != null
                && insert.upsert() != null
                && !writing.execution().variables().isStrict();
        Insertion insertion = strictAsQuery ? new Insertion(insert, listed.columns(), listed.rows(), true) : listed;
        Bound.Upsert upsert = insert.upsert();
        if (upsert != null) {
            writing.ownDeprecations();
        }
        if (upsert != null
                && !rows.isEmpty()
                && upsert.settings().stream().anyMatch(Setting.Secret.class::isInstance)) {
            if (upserts == null) {
                upserts = new Upserts(writing, insert, upsert, cells);
            }
            Outcome outcome = upserts.run(insertion, rows);
            if (!insert.returning().isEmpty()) {
                Task.give(returned(insert, upserts.returned()), answer);
            }
            return outcome;
        }
        Server.Result result = writing.send(insertion.sql(Insertion.plainAssignments(upsert)));
        if (!insert.returning().isEmpty()) {
            Task.give(returned(insert, Cursor.of(result)), answer);
        }
        return writing.execution().finishStep();
    }

    @Override
    public Outcome update(List<Term.Cell> columns, List<String> plain, List<ChangedRow> rows, boolean ordered)
            throws SqlException, IOException {
        List<String> values = new ArrayList<>();
        for (Term.Cell column : columns) {
            StringBuilder cases = new StringBuilder();
            String value = column.stored();
            for (ChangedRow row : rows) {
                List<@Nullable BigDecimal> amounts = row.amounts();
                if (amounts != null) {
                    value = cells.literal(column, amounts.get(values.size()));
                    cases.append(" WHEN ").append(row.key()).append(" THEN ").append(value);
                }
            }
            values.add(
                    rows.size() == 1 || cases.isEmpty() ? value : "CASE" + cases + " ELSE " + column.stored() + " END");
        }
        List<String> keys = rows.stream().map(ChangedRow::key).toList();
        return writing.run(update(target, columns, values, plain) + where(keys) + end(keys, ordered));
    }

    @Override
    public Outcome delete(List<String> keys, boolean ordered) throws SqlException, IOException {
        return writing.run(target.head() + where(keys) + (target.takesOrder() ? end(keys, ordered) : ""));
    }

    @Override
    public Outcome load(Bound.Loading loading, Answer answer) throws SqlException, IOException {
        return new CellLoad(writing, loading, cells).run(answer);
    }

    /** The cells come first, while a key that the statement also sets still has its old value. */
    static String update(Bound.Target target, List<Term.Cell> columns, List<String> values, List<String> plain) {
        List<String> all = new ArrayList<>();
        values.forEach(value -> all.add(columns.get(all.size()).stored() + " = " + value));
        all.addAll(plain);
        return target.head() + " SET " + String.join(", ", all);
    }

    private static String where(List<String> keys) {
        return " WHERE " + (keys.isEmpty() ? "FALSE" : String.join(" OR ", keys));
    }

    /** The LIMIT is for sql_safe_updates, which the statement has been held to already. */
    private static String end(List<String> keys, boolean ordered) {
        String order = ordered && keys.size() > 1
                ? IntStream.range(0, keys.size())
                        .mapToObj(i -> " WHEN " + keys.get(i) + " THEN " + i)
                        .collect(Collectors.joining("", " ORDER BY CASE", " END"))
                : "";
        return order + " LIMIT " + keys.size();
    }

    /** The rows of RETURNING, with their cells decrypted. */
    private Cursor returned(Bound.Insert insert, Cursor rows) {
        List<Column> columns = new ArrayList<>(rows.columns());
        insert.returned().forEach((i, cell) -> columns.set(i, writing.declared(cell, columns.get(i))));
        return new Cursor() {
            @Override
            public List<Column> columns() {
                return columns;
            }

            @Override
            public @Nullable List<@Nullable Bytes> next() throws SqlException, IOException {
                List<@Nullable Bytes> row = rows.next();
                if (row == null) {
                    return null;
                }
                List<@Nullable Bytes> values = new ArrayList<>(row);
                for (Map.Entry<Integer, Term.Cell> cell : insert.returned().entrySet()) {
                    Bytes stored = row.get(cell.getKey());
                    if (stored != null) {
                        BigDecimal value = writing.decrypt(cell.getValue().field(), stored);
                        values.set(cell.getKey(), cell.getValue().type().write(value));
                    }
                }
                return values;
            }
        };
    }
}
