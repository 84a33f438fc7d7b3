package hermes.sql.bind;

import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Term.Trait;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The server's rows behind a query, or more than those, as the end of a statement of its own.
 *
 * @param from with that word; empty if there is no table
 * @param where plain conditions, each of which chooses the same rows when it is tested again
 */
record Origin(String with, String from, List<String> where, String locking) {
    private static final Pattern CHANGING = Pattern.compile("(?i)\\b(RAND|UUID|UUID_SHORT|SYSDATE)\\s*\\(|:=");

    /** Finds it when it is needed. */
    interface Source {
        Origin get() throws SqlException, IOException;
    }

    /** With the plain part of these conditions too. */
    Origin where(List<Term> conditions) {
        boolean guarded = !conditions.stream().allMatch(Term::isPlain);
        List<String> all = new ArrayList<>(where);
        for (Term condition : conditions) {
            // A test of constants alone may be one of an amount that is bound twice.
            if (condition.isPlain()
                    && condition.has(Trait.COLUMN)
                    && !condition.has(Trait.VOLATILE)
                    && !(guarded && Shipping.testsConstants(condition))) {
                all.add("(" + condition.sql() + ")");
            }
        }
        return new Origin(with, from, all, locking);
    }

    @Nullable
    List<Column> describe(Environment environment, List<Term> values) throws SqlException, IOException {
        return environment.describe(
                with + values.stream().map(Term::text).collect(Collectors.joining(", ", "SELECT ", " ")) + from);
    }

    /** A NULL that has the type and the collation of a plain value. */
    String typeOf(Term value) {
        return "(" + with + "SELECT " + value.sql() + " " + from + " LIMIT 0)";
    }

    /** A query for each of the combinations that these items have in the rows. */
    String distinct(List<String> items) throws SqlException {
        if (CHANGING.matcher(with + from).find()
                || locking.toUpperCase(Locale.ROOT).endsWith("SKIP LOCKED")) {
            throw Refusal.SUBQUERY.of("a query that would have to read random or skipped rows twice");
        }
        return ("SELECT DISTINCT " + String.join(", ", items) + " " + from
                        + (where.isEmpty() ? "" : " WHERE " + String.join(" AND ", where)) + " " + locking)
                .strip();
    }
}
