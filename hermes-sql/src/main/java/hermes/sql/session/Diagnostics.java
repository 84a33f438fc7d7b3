package hermes.sql.session;

import hermes.proxy.handler.SqlError;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Token;
import hermes.sql.route.Request;
import hermes.sql.route.Route;
import hermes.sql.run.Task;
import hermes.sql.run.Warnings;
import hermes.sql.text.Encoding;
import hermes.sql.text.Refusal;
import hermes.sql.value.Warning;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The warnings and counts of rows after a statement that the proxy ran or refused. The server knows only those of the
 * last step, so until another statement passes, questions about them are answered here.
 */
final class Diagnostics {
    private static final List<String> QUESTIONS = List.of("warning", "error", "row_count", "diagnostics");
    private static final Pattern COUNTER = Pattern.compile("(?i)@@(?:session\\.|local\\.)?(warning|error)_count");

    private @Nullable Warnings warnings;
    private long rowCount;
    private @Nullable Long foundRows;

    void clear() {
        passed(true);
    }

    void passed(boolean findsRows) {
        warnings = null;
        foundRows = findsRows ? null : foundRows;
    }

    static boolean findsRows(Source source) {
        return Stream.of("SELECT", "WITH", "(", "SHOW").anyMatch(word -> source.has(0, word));
    }

    void ended(Task.Ending ending, Warnings own) {
        if (ending.diagnosed() != Task.Diagnosed.AS_BEFORE) {
            warnings = ending.diagnosed() == Task.Diagnosed.BY_PROXY ? own : null;
            foundRows = ending.rows() ? ending.found() : foundRows;
        }
        rowCount = ending.rows() ? -1 : ending.outcome().affectedRows();
    }

    /** Gives the error in the character set of results. */
    SqlException failed(SqlException cause, Warnings own, Encoding results) {
        SqlError error = cause.error();
        String message = Encoding.UTF_8.decode(error.message());
        own.add(new Warning("Error", error.code(), message));
        warnings = own;
        rowCount = -1;
        // The server's own message is in that set already, and its bytes go through unchanged.
        return new SqlException(new SqlError(error.code(), error.sqlState(), results.show(message)));
    }

    boolean mayBeAskedBy(String lower) {
        return (warnings != null && QUESTIONS.stream().anyMatch(lower::contains))
                || (foundRows != null && lower.contains("found_rows"));
    }

    /** What to run in place of a statement that asks for them; null for any other. */
    @Nullable
    Task answer(Request request, Route route) throws SqlException {
        Source source = request.source();
        Warnings held = warnings;
        if (held != null && (source.has(0, "SHOW", "WARNINGS") || source.has(0, "SHOW", "ERRORS"))) {
            return new ShowWarnings(source, held.kept());
        } else if (held != null && source.has(0, "SHOW", "COUNT", "(", "*", ")")) {
            return ShowWarnings.count(
                    source.has(5, "ERRORS") ? "ERRORS" : "WARNINGS", count(held, source.has(5, "ERRORS")));
        } else if (held != null && source.has(0, "GET")) {
            throw Refusal.COUNTER.of("the diagnostics");
        }
        Map<Span, Long> values = new HashMap<>();
        boolean runsNow = !request.compound() || !(source.has(0, "CREATE") || source.has(0, "ALTER"));
        for (int i = 0; runsNow && i < source.tokens().size(); i++) {
            Matcher counter = COUNTER.matcher(
                    source.tokens().get(i).kind() == Token.Kind.VARIABLE
                            ? source.tokens().get(i).value()
                            : "");
            boolean counts = source.has(i, "ROW_COUNT", "(", ")");
            boolean finds = source.has(i, "FOUND_ROWS", "(", ")");
            if ((counts || finds) && route instanceof Route.Own && !request.compound()) {
                throw Refusal.CLAUSE.of(counts ? "ROW_COUNT()" : "FOUND_ROWS()");
            } else if (held != null && counts) {
                values.put(new Span(i, i + 3), rowCount);
            } else if (foundRows != null && finds) {
                values.put(new Span(i, i + 3), foundRows);
            } else if (held != null && counter.matches() && route instanceof Route.Pass) {
                values.put(new Span(i, i + 1), count(held, counter.group(1).equalsIgnoreCase("error")));
            }
        }
        return values.isEmpty() ? null : Counters.of(source, values);
    }

    private static long count(Warnings held, boolean errors) {
        return errors
                ? held.kept().stream()
                        .filter(warning -> warning.level().equals("Error"))
                        .count()
                : held.count();
    }
}
