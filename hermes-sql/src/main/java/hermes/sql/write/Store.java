package hermes.sql.write;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.finish.InputRows;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where every write ends: one table, in its layout. Amounts come as their columns are to hold them, and plain values as
 * SQL. Each call is all or nothing, and ends as the same statement on a plain table would.
 */
interface Store {
    /**
     * A row to insert.
     *
     * @param plain one for each of the statement's plain columns, and then for each plain term beside its query
     * @param amounts one for each of its encrypted columns
     * @param beside one for each other term beside its query
     */
    record NewRow(List<String> plain, List<@Nullable BigDecimal> amounts, List<InputRows.Value> beside) {}

    /**
     * A row that has been read and locked.
     *
     * @param key the test that finds it
     * @param amounts one for each encrypted column that is set; null if they all stay as they are
     */
    record ChangedRow(String key, @Nullable List<@Nullable BigDecimal> amounts) {}

    /** An ordinary table is one of cells that has none. */
    static Store of(Writing writing, Bound.Target target) {
        return target.table().isPacked() ? new PackStore(writing, target) : new CellStore(writing, target);
    }

    /**
     * Inserts, replaces or upserts, as the statement says.
     *
     * @param whole whether these are all the statement's rows
     * @param answer gets the rows of RETURNING
     */
    Outcome insert(Bound.Insert insert, List<NewRow> rows, boolean whole, Answer answer)
            throws SqlException, IOException;

    /**
     * Changes rows; with none, it only has the server check the statement.
     *
     * @param plain the other assignments, in their order
     * @param ordered whether the rows must be written in this order
     */
    Outcome update(List<Term.Cell> columns, List<String> plain, List<ChangedRow> rows, boolean ordered)
            throws SqlException, IOException;

    /** Loads the client's file, whose rows {@link LoadedRows} reads. */
    Outcome load(Bound.Loading loading, Answer answer) throws SqlException, IOException;

    /** An assignment for {@link #update} that notes these values in the {@link Trace}, and changes nothing. */
    default String noting(Term.Cell column, List<String> values) {
        return column.stored() + " = " + Trace.noting(values, column.stored());
    }

    /** As {@link #update} does. */
    Outcome delete(List<String> keys, boolean ordered) throws SqlException, IOException;

    /** After a statement's last {@link #update} or {@link #delete}: writes what those have put off. */
    default void finish() throws SqlException, IOException {}
}
