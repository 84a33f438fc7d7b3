package hermes.sql.route;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Block;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Shipping;
import hermes.sql.bind.Term;
import hermes.sql.parse.From;
import hermes.sql.parse.Query;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Statement;
import hermes.sql.parse.Token;
import hermes.sql.plan.ChangePlan;
import hermes.sql.plan.RowLocator;
import hermes.sql.plan.WritePlanner;
import hermes.sql.run.Changes;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Inserts;
import hermes.sql.run.Reading;
import hermes.sql.run.Task;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Runs a statement that reads or writes rows, and may involve an encrypted column. */
record DataTask(Parsed parsed) implements Task {
    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        Source source = parsed.source();
        if (parsed.isReadable()) {
            Statement statement = parsed.statement();
            boolean locks = IntStream.range(0, source.tokens().size()).anyMatch(i -> source.has(i, "FOR", "UPDATE"));
            execution.intend(
                    statement instanceof Query
                            ? (locks ? Execution.Purpose.LOCK : Execution.Purpose.READ)
                            : Execution.Purpose.WRITE,
                    statement.ignore()
                            || (statement instanceof Statement.Delete
                                    && execution.rules().mariadb()));
        }
        Bound bound = parsed.bind(execution);
        if (execution.isBinary() && parsed.isReadable()) {
            requireNoReturnedFloat(execution, parsed.statement());
        }
        if (bound instanceof Bound.Insert insert) {
            String sql = Inserts.sql(execution, new WritePlanner(execution.planner()).insert(insert));
            Relation.Table table = insert.target().table();
            if (execution.shared().find(table.database(), table.name()) instanceof Relation.Table now
                    && !now.keyId().equals(table.keyId())) {
                // Encrypting took so long that a rekey began, and that waits only for statements which the server has.
                execution.forgetTables();
                return run(execution, answer);
            }
            if (insert.returned().isEmpty()) {
                return relay(execution, sql, answer);
            }
            Task.give(Inserts.returned(execution, insert, execution.query(sql)), answer);
            return new Ending(execution.finishStep(), true, null, Diagnosed.BY_PROXY);
        } else if (bound instanceof Bound.Change change) {
            ChangePlan plan = new WritePlanner(execution.planner()).change(change);
            requireSafe(execution, change, plan.key());
            return Ending.of(new Changes(execution, plan).run());
        }
        List<Integer> floats = execution.isBinary() ? floats(execution, bound) : List.of();
        Block block = bound.query();
        if (block != null && (bound instanceof Bound.Read || !floats.isEmpty())) {
            return Reading.run(execution, block, floats, answer);
        } else if (!floats.isEmpty()) {
            throw Refusal.CLAUSE.of("a FLOAT in a prepared statement");
        }
        return relay(
                execution,
                bound instanceof Bound.Rewritten rewritten ? rewritten.sql() : Replay.text(execution, source),
                answer);
    }

    @Override
    public List<Column> describe(Execution execution) throws SqlException, IOException {
        return Reading.describe(execution, parsed.source(), parsed.bind(execution));
    }

    private List<Integer> floats(Execution execution, Bound bound) throws SqlException, IOException {
        List<Column> columns = execution.announced();
        List<Column> known = columns == null ? Reading.describe(execution, parsed.source(), bound) : columns;
        if (known.stream().noneMatch(column -> column.type() == FieldType.FLOAT)) {
            return List.of();
        }
        // The table may have gained a column since it was announced.
        List<Column> present = columns == null ? known : Reading.describe(execution, parsed.source(), bound);
        return IntStream.range(0, present.size())
                .filter(i -> present.get(i).type() == FieldType.FLOAT)
                .boxed()
                .toList();
    }

    /** The text of a FLOAT has only six digits, and a prepared statement is owed all its bits. */
    private void requireNoReturnedFloat(Execution execution, Statement statement) throws SqlException, IOException {
        List<Query.Item> items = List.of();
        From from = null;
        if (statement instanceof Statement.Insert insert) {
            items = insert.returning();
            from = insert.table();
        } else if (statement instanceof Statement.Delete delete) {
            items = delete.returning();
            from = delete.from();
        }
        if (from == null || items.isEmpty()) {
            return;
        }
        String list = items.stream().map(item -> text(item.span())).collect(Collectors.joining(", "));
        if (Reading.describe(execution, "SELECT " + list + " FROM " + text(from.span())).stream()
                .anyMatch(column -> column.type() == FieldType.FLOAT)) {
            throw Refusal.CLAUSE.of("a FLOAT in a prepared RETURNING");
        }
    }

    private String text(Span span) {
        List<Token> tokens = parsed.source().tokens();
        return parsed.source()
                .text()
                .substring(
                        tokens.get(span.from()).start(),
                        tokens.get(span.to() - 1).end());
    }

    /** The server sees only the second step, which always names keys. */
    private static void requireSafe(Execution execution, Bound.Change change, RowLocator key) throws SqlException {
        if (execution.variables().safeUpdates()
                && !change.limit().isGiven()
                && change.where().stream()
                        .noneMatch(term -> term.isPlain()
                                && Shipping.isComparison(term)
                                && term.operands().get(0) instanceof Term.Opaque column
                                && key.isNamedIn(column.text()))) {
            throw Errors.of(
                    1175,
                    "HY000",
                    "You are using safe update mode and you tried to update a table without a WHERE that"
                            + " uses a KEY column");
        }
    }

    static Ending relay(Execution execution, String sql, Answer answer) throws SqlException, IOException {
        Server.Result result = execution.send(sql);
        boolean rows = !result.columns().isEmpty();
        if (rows) {
            Task.give(Cursor.of(result), answer);
        }
        return new Ending(execution.finishStep(), rows, null, Diagnosed.BY_PROXY);
    }
}
