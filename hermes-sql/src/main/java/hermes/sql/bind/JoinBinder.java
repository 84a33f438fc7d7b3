package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.parse.From;
import hermes.sql.term.Block;
import hermes.sql.term.Lookup;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds the condition of one join. Where the proxy must test some of an outer join's, the server gives each row of the
 * side that is kept twice over: joined to its plain matches, and alone. The proxy keeps the matches that pass, and the
 * row alone if none does, which it learns from a subquery.
 *
 * @param edits those of the whole FROM clause
 * @param keyed the border of the subquery that the clause belongs to, if that is run for outer values
 */
record JoinBinder(
        Context context,
        From.Join join,
        @Nullable Scope outer,
        Edits edits,
        @Nullable Border keyed) {
    /**
     * A bound part of a FROM clause.
     *
     * @param conditions those that its rows must yet be held to
     */
    record Tables(Scope scope, List<Term> conditions) {}

    /** Gives some of the clause's tables the rows that they have on their own. */
    interface Origins {
        Scope of(Scope scope, String tables, boolean kept);
    }

    Tables bind(Tables left, Tables right, Origins origins) throws SqlException, IOException {
        boolean swapped = join.kind() == From.Join.Kind.RIGHT;
        Tables kept = swapped ? right : left;
        Tables other = swapped ? left : right;
        List<String> shared = join.natural() ? commonNames(left.scope(), right.scope()) : join.using();
        Scope both = swapped && (join.natural() || !shared.isEmpty())
                ? Scope.join(right.scope(), left.scope(), shared)
                : Scope.join(left.scope(), right.scope(), shared);
        String keptText = text(swapped ? join.right() : join.left());
        String otherText = text(swapped ? join.left() : join.right());
        Scope pairs = origins.of(both.inside(outer), keptText + " JOIN " + otherText, false);
        List<Term> on = conditions(new ClauseBinder(context, pairs, new SelectList(), edits).narrowed(join.on()));
        List<Term> equal = equalities(kept.scope(), other.scope(), shared, new Border());
        equal.stream().filter(term -> !term.isPlain()).forEach(term -> context.meet(term.operands(), false));
        boolean inner = join.kind() == From.Join.Kind.INNER;
        // By name, the server would also match the columns that hold cells, or find two where a USING has gone.
        boolean renamed = (join.natural() && standsIn(left) && standsIn(right))
                || Stream.concat(left.scope().columns().stream(), right.scope().columns().stream())
                        .anyMatch(
                                entry -> !entry.asWritten() && shared.stream().anyMatch(entry.name()::equalsIgnoreCase))
                || !equal.stream().allMatch(Term::isPlain);
        List<Term> secret = new ArrayList<>(inner ? List.of() : other.conditions());
        List<String> plain = new ArrayList<>();
        for (Term term : Stream.concat(on.stream(), equal.stream()).toList()) {
            // As in "? > 0 AND salary > ?", where one amount is bound twice.
            boolean guard = Shipping.testsConstants(term) && !on.stream().allMatch(Term::isPlain);
            boolean stays = term.isPlain() && !guard && !(inner && keyed != null && keyed.isIn(term.text()));
            String sql = stays ? "(" + term.sql() + ")" : inner ? null : Shipping.implied(term);
            Stream.ofNullable(sql).forEach(plain::add);
            if (!stays) {
                secret.add(term);
            }
        }
        List<Term> conditions = new ArrayList<>(kept.conditions());
        if (inner || secret.isEmpty()) {
            conditions.addAll(inner ? other.conditions() : List.of());
            conditions.addAll(secret);
            List<Expr> conjuncts = ExpressionBinder.conjuncts(join.on());
            for (int i = 0; i < on.size(); i++) {
                edits.put(
                        conjuncts.get(i).span(),
                        secret.contains(on.get(i)) ? "TRUE" : on.get(i).sql());
            }
            if (renamed) {
                edits.put(
                        join.span(),
                        "(" + keptText + (inner ? " JOIN " : " LEFT JOIN ") + otherText + " ON " + all("TRUE", plain)
                                + ")");
            }
            return new Tables(renamed ? both.rewritten() : both, conditions);
        }
        if (!context.environment().rules().mariadb()) {
            plain.addAll(plain.stream().map(Sameness::testedAgain).toList());
        }
        String twice = context.newAlias("twice");
        String marker = context.newAlias("row");
        edits.put(
                join.span(),
                "(" + keptText + " JOIN (SELECT 0 AS `hermes$joined` UNION ALL SELECT 1) AS " + twice + " LEFT JOIN ("
                        + Border.marker(marker) + ", " + otherText + ") ON "
                        + all(twice + ".`hermes$joined` = 1", plain) + ")");
        secret.add(0, Term.Opaque.column(Border.present(marker).sql() + " IS NOT NULL"));
        Term unmatched =
                Term.Call.local("NOT", matched(origins.of(kept.scope(), keptText, true), other, otherText, shared));
        conditions.add(Term.Call.local(
                "OR",
                new Term.Call("AND", secret, null),
                Term.Call.local("AND", Term.Opaque.column(twice + ".`hermes$joined` = 0"), unmatched)));
        return new Tables(both.rewritten(), conditions);
    }

    /** MySQL takes no parentheses around a derived table. */
    private String text(From side) throws SqlException {
        return side instanceof From.Join ? "(" + edits.apply(side.span()) + ")" : edits.apply(side.span());
    }

    private static String all(String first, List<String> conditions) {
        return Stream.concat(Stream.of(first), conditions.stream()).collect(Collectors.joining(" AND "));
    }

    private List<Term> conditions(Scope scope) throws SqlException, IOException {
        List<Term> terms = new ArrayList<>();
        for (Expr conjunct : ExpressionBinder.conjuncts(join.on())) {
            terms.add(new ExpressionBinder(context, scope, "on clause").bind(conjunct));
        }
        return terms;
    }

    /** Whether a row of the side that is kept has a match. */
    private Term matched(Scope kept, Tables other, String tables, List<String> shared)
            throws SqlException, IOException {
        if (context.isTrial()) {
            return SubqueryBinder.UNREADY;
        } else if (isLateral(join.right())) {
            throw Refusal.JOIN.of("an outer join to a LATERAL table");
        }
        Border border = new Border(true);
        Scope inside = other.scope().inside(kept.inside(outer).behind(border));
        context.trial(() -> conditions(inside));
        equalities(kept, other.scope(), shared, border);
        border.close(context, kept.own().origin());
        Origin own = kept.own().origin().get();
        Scope rows = inside.with(() -> border.origin(own.with(), tables, own.locking()));
        List<Term> where = new ArrayList<>(other.conditions());
        where.addAll(conditions(new ClauseBinder(context, rows, new SelectList(), edits).narrowed(join.on())));
        where.addAll(equalities(kept, other.scope(), shared, border));
        if (where.stream().anyMatch(term -> term.has(Trait.VOLATILE))) {
            throw Refusal.JOIN.of("an outer join whose condition has a variable or a stored function");
        }
        return border.subquery(
                Lookup.Kind.EXISTS,
                "",
                Block.of(own.with(), List.of(), border.from(tables), where, own.locking()),
                List.of());
    }

    private static boolean isLateral(From from) {
        return from instanceof From.Join both
                ? isLateral(both.left()) || isLateral(both.right())
                : from instanceof From.Derived derived && derived.lateral();
    }

    /** The conditions of USING and NATURAL. The server finds the fault in a name that is not on each side once. */
    private static List<Term> equalities(Scope kept, Scope other, List<String> shared, Border border)
            throws SqlException {
        List<Term> terms = new ArrayList<>();
        for (String name : shared) {
            List<Scope.Entry> one = kept.find(List.of(name));
            List<Scope.Entry> two = other.find(List.of(name));
            if (one.size() == 1 && two.size() == 1) {
                Term first = border.cross(one.get(0).term());
                Term second = two.get(0).term();
                String sql = first.isPlain() && second.isPlain() ? first.sql() + " = " + second.sql() : null;
                terms.add(new Term.Call("=", List.of(first, second), sql));
            } else if (one.size() > 1 || two.size() > 1) {
                throw Errors.ambiguous(name, "from clause");
            } else if (Stream.of(kept, other)
                            .flatMap(side -> side.tables().stream())
                            .allMatch(Scope.Table::complete)
                    && Stream.of(kept, other)
                            .flatMap(side -> side.tables().stream())
                            .anyMatch(Scope.Table::standsIn)) {
                throw Errors.unknownColumn(name, "from clause");
            }
        }
        return terms;
    }

    private static boolean standsIn(Tables side) {
        return side.scope().tables().stream().anyMatch(Scope.Table::standsIn);
    }

    private static List<String> commonNames(Scope left, Scope right) {
        return left.columns().stream()
                .filter(Scope.Entry::visible)
                .map(Scope.Entry::name)
                .filter(name -> right.find(List.of(name)).stream().anyMatch(Scope.Entry::visible))
                .toList();
    }
}
