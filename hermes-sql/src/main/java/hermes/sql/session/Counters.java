package hermes.sql.session;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Binder;
import hermes.sql.parse.Parser;
import hermes.sql.parse.Query;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.UnreadableException;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A statement that asks for ROW_COUNT(), FOUND_ROWS() or a count of warnings, where the server would not know them.
 * They may tell how many rows passed a condition on an encrypted value, so the server runs the client's own text, and
 * the answer is mended.
 *
 * @param values by the columns of the result
 */
record Counters(Source source, Map<Integer, Long> values) implements Task {
    /** @param values by where the statement asks for them */
    static Counters of(Source source, Map<Span, Long> values) throws SqlException {
        Map<Integer, Long> byColumn = new HashMap<>();
        try {
            if (Parser.parse(source) instanceof Query.Select select && select.from() == null) {
                for (int i = 0; i < select.items().size(); i++) {
                    Long value = select.items().get(i) instanceof Query.Value item
                            ? values.get(item.expr().span())
                            : null;
                    if (value != null) {
                        byColumn.put(i, value);
                    }
                }
            }
        } catch (UnreadableException e) {
            byColumn.clear();
        }
        if (byColumn.size() < values.size()) {
            throw Refusal.COUNTER.of("a count of rows or warnings");
        }
        return new Counters(source, byColumn);
    }

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        Cursor result = execution.query(Binder.withParameters(execution, source, Map.of()));
        List<List<@Nullable Bytes>> rows = new ArrayList<>();
        for (List<@Nullable Bytes> row = result.next(); row != null; row = result.next()) {
            List<@Nullable Bytes> mended = new ArrayList<>(row);
            values.forEach((column, value) -> mended.set(column, Bytes.utf8(value.toString())));
            rows.add(mended);
        }
        return Ending.afterRows(Task.give(Cursor.of(result.columns(), rows), answer));
    }
}
