package hermes.sql.plan;

import hermes.sql.term.Term;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a query's clauses the server is given, and which the proxy keeps. The proxy's terms are split.
 *
 * @param serverRows the FROM clause, with the server's conditions
 * @param outputs null for each that is handed on as it comes
 */
record Split(
        String serverRows,
        List<Term> filter,
        List<String> serverGroups,
        boolean proxyGroups,
        List<Term> keys,
        List<String> serverHaving,
        List<Term> having,
        List<@Nullable Term> outputs,
        List<Term> distinct,
        List<String> serverOrder,
        List<ReadPlan.Sort> sort) {

    /** Whether the server's rows are those of the result, and in their order. */
    boolean keepsRows() {
        return filter.isEmpty()
                && !proxyGroups
                && having.isEmpty()
                && distinct.isEmpty()
                && sort.isEmpty()
                && all(Term.Window.class).isEmpty();
    }

    /** The values that the proxy must be given. */
    List<Term> inputs() {
        return terms().filter(Term::isInput).toList();
    }

    /** Those that the proxy works out. */
    <T extends Term> List<T> all(Class<T> kind) {
        return terms().filter(kind::isInstance).map(kind::cast).toList();
    }

    private Stream<Term> terms() {
        return Stream.of(
                        filter.stream(),
                        keys.stream(),
                        having.stream(),
                        outputs.stream().filter(Objects::nonNull),
                        distinct.stream(),
                        sort.stream().map(ReadPlan.Sort::term))
                .flatMap(terms -> terms)
                .flatMap(Term::all)
                .distinct();
    }

    /** All that follows the server's select list, but for its limit and its locking. */
    String clauses() {
        return " " + serverRows
                + clause(" GROUP BY ", ", ", serverGroups)
                + clause(" HAVING ", " AND ", serverHaving)
                + clause(" ORDER BY ", ", ", serverOrder);
    }

    static String clause(String keyword, String separator, List<String> items) {
        return items.isEmpty() ? "" : keyword + String.join(separator, items);
    }
}
