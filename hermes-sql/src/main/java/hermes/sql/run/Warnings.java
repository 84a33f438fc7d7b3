package hermes.sql.run;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.value.Warning;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The warnings of one statement, the proxy's and those of each of its steps on the server. */
public final class Warnings {
    /** As MySQL's {@code max_error_count} by default. The rest are only counted. */
    private static final int KEPT = 1024;

    private static final String INVALID_STRING = "1300";
    private static final String DEPRECATED = "1287";
    private static final int WRONG_VALUE = 1292;

    /** In any language the value is followed by its column. */
    private static final Pattern SPOILED_DATE = Pattern.compile("'(?!0000-00-00)\\d{4}-\\d\\d-\\d\\d[ :.\\d]*'.*'.*'");

    private final List<Warning> kept = new ArrayList<>();
    private long count;
    private boolean rawLiterals;
    private boolean deprecations;

    /** Bound bytes that are no text are sent as a literal, of which MySQL warns as it would not of the parameter. */
    void expectRawLiterals() {
        rawLiterals = true;
    }

    /** The proxy's own use of a variable or of VALUES() is no matter for the client. */
    void expectDeprecations() {
        deprecations = true;
    }

    /** Forgets all but the first so many. */
    void keepOnly(long first) {
        count = first;
        kept.subList((int) Math.min(first, kept.size()), kept.size()).clear();
    }

    public void add(Warning warning) {
        count++;
        if (kept.size() < KEPT) {
            kept.add(warning);
        }
    }

    public List<Warning> kept() {
        return kept;
    }

    public long count() {
        return count;
    }

    /** Must follow the step at once, since the server forgets them at the next. */
    public void fetch(Server server, Outcome step, Encoding encoding) throws SqlException, IOException {
        if (step.warnings() == 0) {
            return;
        }
        long all = count + step.warnings();
        Server.Result result = server.query(Bytes.utf8("SHOW WARNINGS LIMIT " + KEPT));
        for (List<@Nullable Bytes> row = result.nextRow(); row != null; row = result.nextRow()) {
            List<String> texts = row.stream()
                    .map(value -> value == null ? "" : encoding.decode(value))
                    .toList();
            if (texts.size() == 3 && isExpected(texts.get(1), texts.get(2))) {
                all--;
            } else if (texts.size() == 3 && texts.get(1).matches("\\d{1,9}")) {
                add(new Warning(texts.get(0), Integer.parseInt(texts.get(1)), texts.get(2)));
            }
        }
        count = all;
    }

    /** For the warnings of a query, from that count on. */
    void requireWholeDates(long first) throws SqlException {
        for (Warning warning : kept.subList((int) Math.min(first, kept.size()), kept.size())) {
            if (warning.code() == WRONG_VALUE
                    && SPOILED_DATE.matcher(warning.message()).find()) {
                throw Errors.failure("a temporary table of the server has made zeros of a date that is not valid;"
                        + " correct it, or take NO_ZERO_IN_DATE out of sql_mode and put ALLOW_INVALID_DATES in: "
                        + warning.message());
            }
        }
    }

    private boolean isExpected(String code, String message) {
        return (rawLiterals && code.equals(INVALID_STRING))
                || (deprecations && code.equals(DEPRECATED) && message.matches("(?s).*(user variables|VALUES).*"));
    }
}
