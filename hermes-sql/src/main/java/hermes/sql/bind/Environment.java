package hermes.sql.bind;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Dialect;
import hermes.sql.term.Block;
import hermes.sql.term.Select;
import hermes.sql.term.Term;
import hermes.sql.value.Rules;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a statement is bound in: a session, its tables, and one execution's parameters. */
public interface Environment {
    Rules rules();

    Dialect dialect();

    @Nullable
    String database();

    /** Null for an ordinary table. A table that is being converted comes in the form that it has for this statement. */
    @Nullable
    Relation relation(String database, String name) throws SqlException, IOException;

    /** The columns of a star on an ordinary table, whose name is given as SQL; null if the server cannot be asked. */
    @Nullable
    List<String> columns(String table) throws SqlException, IOException;

    /** Whether an ordinary table has this column, which its star leaves out. */
    boolean hasInvisible(String table, String column) throws SqlException, IOException;

    /** The columns that a query would give; null if the server cannot be asked. */
    default @Nullable List<Column> describe(String query) throws SqlException, IOException {
        return null;
    }

    /** The values of a query that gives one row without NULLs; null if the server cannot be asked. */
    default @Nullable List<String> row(String query) throws SqlException, IOException {
        return null;
    }

    Term parameter(int index) throws SqlException;

    /** The query as a table on the server; null if the proxy must finish its rows. */
    @Nullable
    Export export(Block query) throws SqlException, IOException;

    /**
     * A query whose result stays on the server. Its plain outputs are columns under their labels; of the others, what
     * the proxy needs is in columns of its own.
     *
     * @param outputs a term for each of the others, by its place, whose inputs are bare names of those columns
     * @param conditions what its rows must yet be held to, over the same inputs
     */
    record Export(Select select, Map<Integer, Term> outputs, List<Term> conditions) {
        /** A column that is 1, unless an outer join has made the row up. */
        public static final String PRESENT = "hermes$present";

        /** The same, with other names for its columns. */
        Export renamed(UnaryOperator<String> names) throws SqlException {
            Term.Change change = input -> Term.carried(input, names.apply(Term.column(input)));
            Map<Integer, Term> values = new HashMap<>();
            for (Map.Entry<Integer, Term> output : outputs.entrySet()) {
                values.put(output.getKey(), output.getValue().withInputs(change));
            }
            List<Term> tests = new ArrayList<>();
            for (Term condition : conditions) {
                tests.add(condition.withInputs(change));
            }
            return new Export(select, values, tests);
        }
    }
}
