package hermes.sql.bind;

import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.term.Block;
import hermes.sql.term.Select;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The server's rows behind a query, or more than those, as the end of a statement of its own.
 *
 * @param from with that word; empty if there is no table
 * @param keyed whether that ends in an ON which takes the conditions, as a {@link Lookup.Keyed} subquery's does
 * @param where plain conditions, each of which chooses the same rows when it is tested again
 */
record Origin(String with, String from, boolean keyed, List<String> where, String locking) {

    /** Finds it when it is needed. */
    interface Source {
        Origin get() throws SqlException, IOException;
    }

    Origin(String with, String from, List<String> where, String locking) {
        this(with, from, false, where, locking);
    }

    /** For a keyed query it serves only to describe values. */
    static Origin of(Block block) {
        Block inner = block.inner();
        return inner != null
                ? of(inner)
                : new Origin(block.with().all(), block.from(), List.of(), block.locking()).where(block.where());
    }

    /** With one more row, of NULLs, as an aggregate without GROUP BY makes up if it has none. */
    Origin orNulls(String alias) {
        return keyed || from.isEmpty()
                ? this
                : new Origin(
                        with,
                        "FROM (SELECT 0 AS `hermes$real` UNION ALL SELECT 1) AS " + alias + " LEFT JOIN ("
                                + from.substring("FROM ".length()) + ") ON "
                                + Border.present(alias).sql(),
                        true,
                        where,
                        locking);
    }

    /** With the plain part of these conditions too. */
    Origin where(List<Term> conditions) {
        Stream<String> plain = conditions.stream().map(Shipping::implied).filter(Objects::nonNull);
        return new Origin(
                with, from, keyed, Stream.concat(where.stream(), plain).toList(), locking);
    }

    @Nullable
    List<Column> describe(Environment environment, List<Term> values) throws SqlException, IOException {
        Sameness.requireOwnTables(with, from + values.stream().map(Term::text).toList());
        return environment.describe(
                with + values.stream().map(Term::text).collect(Collectors.joining(", ", "SELECT ", " ")) + from);
    }

    /** A NULL that has the type and the collation of a plain value. */
    String typeOf(Term value) {
        return "(" + with + "SELECT " + value.sql() + " " + from + " LIMIT 0)";
    }

    /** A query for each of the combinations that these items have in the rows. */
    Select distinct(Map<String, String> items) throws SqlException {
        if (Sameness.isRandom(with + from) || locking.toUpperCase(Locale.ROOT).endsWith("SKIP LOCKED")) {
            throw Refusal.SUBQUERY.of("a query that would have to read random or skipped rows twice");
        }
        String conditions = where.isEmpty() ? "" : (keyed ? " AND " : " WHERE ") + String.join(" AND ", where);
        return new Select(with, "DISTINCT ", items, (from + conditions + " " + locking).strip());
    }
}
