package hermes.sql.term;

import hermes.proxy.handler.SqlException;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A bound SELECT.
 *
 * @param options its hints and options, but for DISTINCT and SQL_CALC_FOUND_ROWS
 * @param from the server's FROM clause, with that word; empty if it has none
 * @param inner the query whose rows it reads in place of the server's, if the proxy must finish those
 * @param where all must hold
 * @param distinct the terms in which its rows must differ; empty without DISTINCT
 */
public record Block(
        With with,
        String options,
        List<Output> outputs,
        String from,
        @Nullable Block inner,
        List<Term> where,
        @Nullable List<Clause> groups,
        List<Clause> having,
        List<Term> distinct,
        List<Clause> order,
        Limit limit,
        String locking) {

    private static final Pattern OUTER_JOIN = Pattern.compile("(?i)\\b(LEFT|RIGHT|OUTER)\\s+JOIN\\b");

    /**
     * The common table expressions that the server must be sent before it. Either may be empty.
     *
     * @param own for where it stands
     * @param all for a statement of its own, with those of the queries around it
     */
    public record With(String own, String all) {}

    /**
     * An item of the select list.
     *
     * @param alias the name that the server is to give it, if any
     */
    public record Output(Term term, String label, @Nullable String alias) {
        public static Output unnamed(Term term) {
            return new Output(term, "", null);
        }

        /** Plain ones that have aliases, as the items of a {@link Select}. */
        public static Map<String, String> named(List<Output> outputs) {
            Map<String, String> items = new LinkedHashMap<>();
            outputs.forEach(
                    output -> items.put(Quoting.name(Objects.requireNonNull(output.alias)), output.term.text()));
            return items;
        }

        /** A plain one as an item of a select list. */
        public String item() {
            return term.text() + (alias == null ? "" : " AS " + Quoting.name(alias));
        }
    }

    /**
     * An item of GROUP BY, HAVING or ORDER BY.
     *
     * @param term with each alias replaced by what it stands for
     * @param sql its text in that clause, for a select list that starts with the plain outputs; null unless it is plain
     */
    public record Clause(Term term, @Nullable String sql, boolean descending) {
        /** For any select list. A bare number would be a position in it. */
        public Clause detached() {
            String text = term.sql();
            return new Clause(
                    term,
                    text != null && text.matches("[(+ ]*\\d+[) ]*") ? "COALESCE(" + text + ")" : text,
                    descending);
        }
    }

    /**
     * Which of the rows are wanted.
     *
     * @param countsAll whether FOUND_ROWS() is to count the others too
     */
    public record Limit(long offset, long count, boolean countsAll) {
        /** No table has that many rows, so a larger count means the same. */
        public static final long ALL = Long.MAX_VALUE;

        /** Without a LIMIT clause, when {@code sql_select_limit} applies. */
        public static final Limit NONE = new Limit(0, -1, false);

        public boolean isGiven() {
            return count >= 0;
        }

        /** Those of its rows that another limit wants. */
        public Limit then(Limit outer) {
            if (!outer.isGiven()) {
                return this;
            }
            long left = isGiven() ? Math.max(0, count - outer.offset) : ALL;
            return new Limit(offset + Math.min(outer.offset, ALL - offset), Math.min(left, outer.count), countsAll);
        }

        /** How many rows come up to and with the last that is wanted. */
        public long end() {
            return isGiven() && count < ALL - offset ? offset + count : ALL;
        }
    }

    /** Rows of one table that a write is to change. */
    public static Block rows(List<Term> outputs, String from, List<Term> where, List<Clause> order, Limit limit) {
        return new Block(
                new With("", ""),
                "",
                outputs.stream().map(Output::unnamed).toList(),
                from,
                null,
                where,
                null,
                List.of(),
                List.of(),
                order,
                limit,
                "FOR UPDATE");
    }

    /** Rows as they are, under conditions. */
    public static Block of(String with, List<Output> outputs, String from, List<Term> where, String locking) {
        return new Block(
                new With("", with),
                "",
                outputs,
                from,
                null,
                where,
                null,
                List.of(),
                List.of(),
                List.of(),
                Limit.NONE,
                locking);
    }

    public Block grouped(@Nullable List<Clause> keys, List<Clause> conditions) {
        return new Block(with, options, outputs, from, inner, where, keys, conditions, distinct, order, limit, locking);
    }

    /** The same rows, made distinct, sorted and limited in this way. */
    public Block arranged(List<Term> different, List<Clause> sorted, Limit wanted) {
        return new Block(
                with, options, outputs, from, inner, where, groups, having, different, sorted, wanted, locking);
    }

    /** Whether its rows are groups, or the one row of its aggregates. */
    public boolean isGrouped() {
        return groups != null;
    }

    /**
     * Whether the server could merge it into the query around it. If not, it stores its rows, without hidden digits.
     */
    public boolean isMergeable() {
        return !isGrouped()
                && distinct.isEmpty()
                && having.isEmpty()
                && !limit.isGiven()
                && results().noneMatch(term -> term.has(Term.Trait.WINDOW) || term.has(Term.Trait.STATEFUL));
    }

    /** Without those that only a statement's first SELECT may have. */
    public String nestedOptions() {
        return options.replaceAll("(?i)\\b(HIGH_PRIORITY|SQL_BUFFER_RESULT|SQL_(NO_)?CACHE) ", "");
    }

    public List<Clause> keys() {
        return groups == null ? List.of() : groups;
    }

    /** The terms that are worked out for each row of its result. */
    public Stream<Term> results() {
        return Stream.of(
                        outputs.stream().map(Output::term),
                        having.stream().map(Clause::term),
                        distinct.stream(),
                        order.stream().map(Clause::term))
                .flatMap(terms -> terms);
    }

    public boolean isPlain() {
        return inner == null
                && results().allMatch(Term::isPlain)
                && where.stream().allMatch(Term::isPlain)
                && keys().stream().allMatch(key -> key.term().isPlain());
    }

    /** It errs towards yes. */
    public boolean hasOuterJoin() {
        return OUTER_JOIN.matcher(from).find();
    }

    /** Whether the proxy must run other queries for it. */
    public boolean hasSides() {
        return Stream.concat(results(), where.stream())
                .flatMap(Term::all)
                .anyMatch(term -> term instanceof Term.Subquery || term instanceof Term.Held);
    }

    /** Whether its rows or their values may depend on a decrypted value. */
    public boolean isSecret() {
        return (inner != null && inner.isSecret())
                || Stream.of(results(), where.stream(), keys().stream().map(Clause::term))
                        .flatMap(terms -> terms)
                        .anyMatch(Term::isSecret);
    }

    /** Whether one of its terms is worked out over rows that amounts have chosen, as a count of them is. */
    public boolean tellsOfAmounts(Term term) {
        if (term instanceof Term.Inner fed && inner != null) {
            return inner.tellsOfAmounts(fed.term());
        } else if (term instanceof Term.Held held) {
            return held.table().tellsOfAmounts(held.column());
        }
        boolean chosen = (inner != null && inner.isSecret())
                || Stream.concat(where.stream(), keys().stream().map(Clause::term))
                        .anyMatch(Term::isSecret);
        return (chosen && term.has(Term.Trait.AGGREGATE))
                || (term.has(Term.Trait.WINDOW)
                        && (chosen || having.stream().map(Clause::term).anyMatch(Term::isSecret)))
                || term.operands().stream().anyMatch(this::tellsOfAmounts);
    }

    /** With other outputs, and so with clauses that name none of them. */
    public Block giving(List<Output> others) {
        return new Block(
                with,
                options,
                others,
                from,
                inner,
                where,
                groups == null ? null : groups.stream().map(Clause::detached).toList(),
                having.stream()
                        .map(clause ->
                                namesColumn(clause.term()) ? new Clause(clause.term(), null, false) : clause.detached())
                        .toList(),
                distinct,
                order.stream().map(Clause::detached).toList(),
                limit,
                locking);
    }

    /** Outside an aggregate, HAVING knows only the columns of the select list. */
    private static boolean namesColumn(Term term) {
        return !(term instanceof Term.Aggregate)
                && (term.operands().isEmpty()
                        ? term.has(Term.Trait.COLUMN)
                        : term.operands().stream().anyMatch(Block::namesColumn));
    }

    /** With repeats, and its options saying DISTINCT for the server. Only for a plain one. */
    public Block distinctOnServer() {
        return distinct.isEmpty()
                ? this
                : new Block(
                        with,
                        options + "DISTINCT ",
                        outputs,
                        from,
                        inner,
                        where,
                        groups,
                        having,
                        List.of(),
                        order,
                        limit,
                        locking);
    }

    /** With these common table expressions right before it. */
    public Block after(String common) {
        With before = new With(common, with.all());
        return new Block(before, options, outputs, from, inner, where, groups, having, distinct, order, limit, locking);
    }

    public Block unordered() {
        return new Block(
                with, options, outputs, from, inner, where, groups, having, distinct, List.of(), limit, locking);
    }

    /**
     * As the source of another query's rows, whose plain terms it will be sent with.
     *
     * @param common that query's WITH clause
     * @param clause its locking, which applies unless this one has its own
     */
    public Block feeding(String common, String clause) throws SqlException {
        boolean covers = with.all().startsWith(common.strip());
        if (!covers && !common.startsWith(with.all().strip())) {
            throw Refusal.CLAUSE.of("a WITH inside another");
        }
        return new Block(
                covers ? with : new With(with.own(), common),
                options,
                outputs,
                from,
                inner == null ? null : inner.feeding(common, clause),
                where,
                groups,
                having,
                distinct,
                order,
                limit,
                locking.isEmpty() ? clause : locking);
    }

    /** With another inner query, and other conditions. */
    public Block reading(Block rows, List<Term> conditions) {
        return new Block(
                with, options, outputs, from, rows, conditions, groups, having, distinct, order, limit, locking);
    }

    /** With more outputs after its own, and more conditions. */
    public Block extended(List<Output> moreOutputs, List<Term> moreConditions) {
        return new Block(
                with,
                options,
                Stream.concat(outputs.stream(), moreOutputs.stream()).toList(),
                from,
                inner,
                Stream.concat(where.stream(), moreConditions.stream()).toList(),
                groups,
                having,
                distinct,
                order,
                limit,
                locking);
    }
}
