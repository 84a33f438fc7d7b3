package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.term.Block;
import hermes.sql.term.Lookup;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Between a query and the one around it. While a subquery is bound on trial, its border only notes the values that
 * cross it. Once closed, it puts a column of their distinct values in place of each plain one and an argument in place
 * of each secret one, so that the subquery can run on its own.
 */
final class Border {
    private final List<Term> plain = new ArrayList<>();
    private final List<Term> secret = new ArrayList<>();
    private final List<Term.Argument> arguments = new ArrayList<>();
    private final boolean ofJoin;
    private boolean closed;
    private @Nullable Values values;

    /**
     * The plain values.
     *
     * @param table as a derived table with its alias
     * @param key in a row of the query around
     */
    private record Values(String table, Term key, Lookup.Keyed keyed, String marker) {}

    Border() {
        this(false);
    }

    /** @param ofJoin whether it parts the sides of an outer join, which to the client are of one query */
    Border(boolean ofJoin) {
        this.ofJoin = ofJoin;
    }

    boolean isOfJoin() {
        return ofJoin;
    }

    /** What stands inside for a value from outside. */
    Term cross(Term term) throws SqlException {
        List<Term> known = term.isPlain() ? plain : secret;
        if (!closed) {
            if (!known.contains(term)) {
                known.add(term);
            }
            return term;
        }
        int index = known.indexOf(term);
        if (index < 0) {
            throw Sameness.tangled();
        }
        return term.isPlain() ? Objects.requireNonNull(values).keyed().columns().get(index) : arguments.get(index);
    }

    boolean isCrossed() {
        return !plain.isEmpty() || !secret.isEmpty();
    }

    boolean isKeyed() {
        return values != null;
    }

    /** @param outside the rows of the query around */
    void close(Context context, Origin.Source outside) throws SqlException, IOException {
        closed = true;
        String subquery = secret.isEmpty() ? "" : context.newAlias("subquery");
        secret.forEach(value -> arguments.add(new Term.Argument(subquery, arguments.size())));
        if (plain.isEmpty()) {
            return;
        } else if (plain.stream().anyMatch(Shipping::hasHiddenDigits)) {
            throw Refusal.QUOTIENT.of("the query around a subquery");
        }
        Origin origin = outside.get();
        Term key = Sameness.key(context.environment(), origin, plain);
        String alias = context.newAlias("outer");
        Map<String, String> items = new LinkedHashMap<>();
        List<Term> columns = new ArrayList<>();
        for (Term value : plain) {
            String name = "`hermes$" + (columns.size() + 1) + "`";
            items.put(name, value.text());
            columns.add(new Term.Opaque(alias + "." + name, Traits.ofColumn(value, false)));
        }
        items.put(Sameness.KEY, key.text());
        String marker = context.newAlias("row");
        values = new Values(
                "(" + origin.distinct(items).sql() + ") AS " + alias,
                key,
                new Lookup.Keyed(columns, Term.Opaque.column(alias + "." + Sameness.KEY), present(marker)),
                marker);
    }

    /** A table of one row, by which an outer join tells a real row from one that it has made up. */
    static String marker(String alias) {
        return "(SELECT 1 AS `hermes$real`) AS " + alias;
    }

    static Term present(String marker) {
        return Term.Opaque.column(marker + ".`hermes$real`");
    }

    /** Whether the text uses one of the plain values. */
    boolean isIn(String sql) {
        return values != null
                && values.keyed().columns().stream().map(Term::text).anyMatch(sql::contains);
    }

    /** The subquery's FROM clause, given its own tables, which may be empty. */
    String from(String tables) throws SqlException {
        if (values == null) {
            return tables.isEmpty() ? "" : "FROM " + tables;
        } else if (isIn(tables)) {
            throw Refusal.SUBQUERY.of("a subquery whose derived table or outer join refers to the query around");
        }
        String own = tables.isEmpty() ? marker(values.marker()) : "(" + marker(values.marker()) + ", " + tables + ")";
        return "FROM " + values.table() + " LEFT JOIN " + own + " ON TRUE";
    }

    Origin origin(String with, String tables, String locking) throws SqlException {
        return new Origin(with, from(tables), values != null, List.of(), locking);
    }

    /** @param compared the outer row's side of ANY */
    Term.Subquery subquery(Lookup.Kind kind, String operator, Block rows, List<Term> compared) {
        List<Term> operands = new ArrayList<>(values == null ? List.of() : List.of(values.key()));
        operands.addAll(secret);
        operands.addAll(compared);
        return new Term.Subquery(
                new Lookup(kind, operator, rows, values == null ? null : values.keyed(), List.copyOf(arguments)),
                operands);
    }
}
