package hermes.sql.schema;

import hermes.HermesException;
import hermes.client.inventory.Place;
import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Binder;
import hermes.sql.bind.Bound;
import hermes.sql.finish.Reading;
import hermes.sql.parse.Lexer;
import hermes.sql.parse.Parser;
import hermes.sql.parse.Source;
import hermes.sql.parse.UnreadableException;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What every row must meet before a statement declares it, and only the proxy can test. The table is locked from that
 * test to the end of the statement, as the server would have it.
 */
final class RowRules {
    private static final int NOT_LOCKED = 1100;

    private final Execution execution;
    private final String table;
    private final Map<String, SqlException> rules = new LinkedHashMap<>();

    /** Runs the statement. */
    interface Step {
        Outcome run() throws SqlException, IOException;
    }

    RowRules(Execution execution, Place table) {
        this.execution = execution;
        this.table = Quoting.name(table.database(), table.name());
    }

    /** @param condition over the table's present columns. A row fails it if it is false, and not if it is NULL */
    void add(String condition, SqlException failure) {
        rules.putIfAbsent(condition, failure);
    }

    Outcome before(Step statement) throws SqlException, IOException {
        if (rules.isEmpty() || hasOwnLocks()) {
            return tested(statement);
        }
        run("LOCK TABLES " + table + " WRITE");
        Outcome outcome;
        try {
            outcome = tested(statement);
        } catch (SqlException | HermesException e) {
            unlock();
            throw e;
        }
        unlock();
        return outcome;
    }

    private Outcome tested(Step statement) throws SqlException, IOException {
        for (Map.Entry<String, SqlException> rule : rules.entrySet()) {
            if (givesRow("SELECT 1 FROM " + table + " WHERE NOT (" + rule.getKey() + ") LIMIT 1")) {
                throw rule.getValue();
            }
        }
        return statement.run();
    }

    private boolean givesRow(String query) throws SqlException, IOException {
        Bound bound;
        try {
            Source source = Lexer.first(query, 0, execution.dialect());
            bound = Binder.bind(execution, source, Parser.parse(source));
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of(String.valueOf(e.getMessage()));
        }
        Rows rows = new Rows();
        if (bound instanceof Bound.Read read) {
            Reading.run(execution, read.block(), List.of(), rows);
        } else if (bound instanceof Bound.Rewritten rewritten) {
            Task.give(execution.query(rewritten.sql()), rows);
        } else {
            throw Errors.failure("the table has changed meanwhile; try again");
        }
        execution.finishStep();
        return rows.any;
    }

    /**
     * LOCK TABLES would end the client's own. Under those the statement needs the table's, and no other alias is known.
     */
    private boolean hasOwnLocks() throws SqlException, IOException {
        try {
            run("SELECT 1 FROM " + table + " AS hermes_unlocked LIMIT 0");
            return false;
        } catch (SqlException e) {
            if (e.error().code() != NOT_LOCKED) {
                throw e;
            }
            return true;
        }
    }

    private void unlock() throws IOException {
        Changing.surely(execution, "UNLOCK TABLES");
    }

    private void run(String sql) throws SqlException, IOException {
        execution.server().query(execution.variables().statements().encode(sql)).outcome();
    }

    /** Notes whether there is any. */
    private static final class Rows implements Answer {
        boolean any;

        @Override
        public void columns(List<Column> columns) {}

        @Override
        public void row(List<@Nullable Bytes> values) {
            any = true;
        }

        @Override
        public InputStream file(Bytes name) {
            throw new IllegalStateException("a query asks for no file");
        }

        @Override
        public void end(Outcome outcome) {}
    }
}
