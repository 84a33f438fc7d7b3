package hermes.sql.finish;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Binder;
import hermes.sql.bind.Bound;
import hermes.sql.parse.Lexer;
import hermes.sql.parse.Parser;
import hermes.sql.parse.Source;
import hermes.sql.parse.UnreadableException;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs or describes a bound query. */
public final class Reading {
    private Reading() {}

    /** The columns of a table or view. */
    public static List<Column> star(Execution execution, String database, String name)
            throws SqlException, IOException {
        return describe(execution, "SELECT * FROM " + Quoting.name(database, name));
    }

    /** The columns of a query that is not the client's. */
    public static List<Column> describe(Execution execution, String query) throws SqlException, IOException {
        try {
            Source source = Lexer.first(query, 0, execution.dialect());
            return describe(execution, source, Binder.bind(execution, source, Parser.parse(source)));
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of(String.valueOf(e.getMessage()));
        }
    }

    /** None for a write. */
    public static List<Column> describe(Execution execution, Source source, Bound bound)
            throws SqlException, IOException {
        if (bound instanceof Bound.Read read) {
            return Finisher.describe(execution, execution.planner().statement(read.block()));
        } else if (bound instanceof Bound.Rewritten rewritten) {
            return execution.describe(rewritten.sql());
        }
        return bound instanceof Bound.Unchanged
                ? execution.describe(Binder.withParameters(execution, source, Map.of()))
                : List.of();
    }

    /**
     * Gives the client its rows.
     *
     * @param floats the plain outputs that are FLOATs, if the client is to get all their bits, which their text lacks
     */
    public static Task.Ending run(Execution execution, Block block, List<Integer> floats, Answer answer)
            throws SqlException, IOException {
        List<Block.Output> wide = new ArrayList<>();
        for (int index : floats) {
            Term term = block.outputs().get(index).term();
            wide.add(Block.Output.unnamed(new Term.Cast(term, "DOUBLE", "CAST(" + term.sql() + " AS DOUBLE)")));
        }
        Finisher rows = Finisher.start(execution, execution.planner().statement(block.extended(wide, List.of())));
        int width = block.outputs().size();
        Task.give(
                floats.isEmpty()
                        ? rows
                        : new Cursor() {
                            @Override
                            public List<Column> columns() {
                                return rows.columns().subList(0, width);
                            }

                            @Override
                            public @Nullable List<@Nullable Bytes> next() throws SqlException, IOException {
                                List<@Nullable Bytes> row = rows.next();
                                for (int i = 0; row != null && i < floats.size(); i++) {
                                    row.set(floats.get(i), row.get(width + i));
                                }
                                return row == null ? null : row.subList(0, width);
                            }
                        },
                answer);
        return Task.Ending.afterRows(rows.found());
    }
}
