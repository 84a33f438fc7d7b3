package hermes.sql.term;

import hermes.client.inventory.Field;
import hermes.proxy.handler.SqlException;
import hermes.sql.layout.Summary;
import hermes.sql.parse.Expr;
import hermes.sql.value.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A bound expression. */
public sealed interface Term {
    /** Its text for the server; null if only the proxy can work it out. */
    @Nullable
    String sql();

    default List<Term> operands() {
        return List.of();
    }

    default boolean isPlain() {
        return sql() != null;
    }

    /** The text of a plain term. */
    default String text() {
        return Objects.requireNonNull(sql());
    }

    /** Whether it or anything in it has the trait. */
    default boolean has(Trait trait) {
        return operands().stream().anyMatch(operand -> operand.has(trait));
    }

    /** What the planner must know of a term that it cannot look into. */
    enum Trait {
        /** It depends on the server's data. */
        COLUMN,
        LITERAL,
        AGGREGATE,
        WINDOW,
        /** It may be a stored function's or give another value each time, so it is no argument for a HERMES_ call. */
        WILD,
        /** It may give another value each time. */
        VOLATILE,
        /** A constant that may be an amount is a part of its value. */
        TELLING,
        /** Its value's text would lose a quotient's hidden digits. */
        INEXACT,
        /** It changes a variable, so its value depends on the rows before. */
        STATEFUL,
        /** It is the text of an inner query's column, which means that only in the inner query's own clauses. */
        PASTED
    }

    /** A number without a sign, a string, or NULL. */
    record Constant(Expr.Literal.Kind kind, String value, String sql) implements Term {
        public static final Constant NULL = new Constant(Expr.Literal.Kind.NULL, "", "NULL");

        public static Constant number(String digits) {
            return new Constant(Expr.Literal.Kind.NUMBER, digits, digits);
        }

        @Override
        public boolean has(Trait trait) {
            return trait == Trait.LITERAL;
        }
    }

    /** A plain column, or anything else that only the server can work out. */
    record Opaque(String sql, Set<Trait> traits) implements Term {
        public static Opaque column(String sql) {
            return new Opaque(sql, Set.of(Trait.COLUMN));
        }

        /** New text that is made of these terms. */
        public static Opaque around(String sql, List<Term> parts, Trait... more) {
            Set<Trait> traits = new HashSet<>(Arrays.asList(more));
            for (Trait trait : Trait.values()) {
                if (trait != Trait.TELLING
                        && trait != Trait.INEXACT
                        && parts.stream().anyMatch(part -> part.has(trait))) {
                    traits.add(trait);
                }
            }
            return new Opaque(sql, Set.copyOf(traits));
        }

        @Override
        public boolean has(Trait trait) {
            return traits.contains(trait);
        }
    }

    /** A value that the proxy is given, and that the server cannot use. */
    sealed interface Secret extends Term {
        @Override
        default @Nullable String sql() {
            return null;
        }

        @Override
        default boolean has(Trait trait) {
            return trait == Trait.COLUMN;
        }
    }

    /**
     * An encrypted column.
     *
     * @param stored the column that holds the cell
     */
    record Cell(String stored, Field.Encrypted field, Type type) implements Secret {}

    /** The server's aggregate of an encrypted column, or a column that holds its result. */
    record Total(String stored, Summary summary) implements Secret {}

    /** A result of the query inside, whose rows the proxy finishes. */
    record Inner(Term term) implements Secret {}

    /** An operator or function that the proxy knows, by the name of {@link Expr.Call}. */
    record Call(String name, List<Term> operands, @Nullable String sql) implements Term {
        public static Call local(String name, Term... operands) {
            return new Call(name, List.of(operands), null);
        }
    }

    /** A cast to a number. */
    record Cast(Term operand, String type, @Nullable String sql) implements Term {
        @Override
        public List<Term> operands() {
            return List.of(operand);
        }
    }

    /** A value as a column holds it: a generated one of the declared type, or else one of a temporary table. */
    record Stored(Term operand, Field.@Nullable Computed field) implements Term {
        @Override
        public @Nullable String sql() {
            return null;
        }

        @Override
        public List<Term> operands() {
            return List.of(operand);
        }
    }

    /** COUNT(*) has no operands. */
    record Aggregate(
            String name,
            boolean distinct,
            List<Term> operands,
            @Nullable String sql) implements Term {
        @Override
        public boolean has(Trait trait) {
            return trait == Trait.AGGREGATE || trait == Trait.COLUMN || Term.super.has(trait);
        }
    }

    /**
     * A SUM or AVG that the server has added up in parts. It is NULL if every part is.
     *
     * @param scale that of the sum, before any division
     * @param operands a part for each coefficient and then, for an AVG, counts that add up to its divisor
     */
    record Sum(Type type, int scale, List<BigDecimal> coefficients, List<Term> operands, boolean average)
            implements Term {
        @Override
        public @Nullable String sql() {
            return null;
        }
    }

    /** A value that the proxy works out as if it were secret: its constants stay there, and its hidden digits count. */
    record Local(Term operand) implements Term {
        @Override
        public @Nullable String sql() {
            return null;
        }

        @Override
        public List<Term> operands() {
            return List.of(operand);
        }
    }

    /**
     * A subquery whose rows the proxy holds.
     *
     * @param operands what {@link Lookup} takes from the row around
     */
    record Subquery(Lookup lookup, List<Term> operands) implements Term {
        @Override
        public @Nullable String sql() {
            return null;
        }

        @Override
        public boolean has(Trait trait) {
            return trait == Trait.COLUMN || Term.super.has(trait);
        }
    }

    /** A plain subquery, and the same for the proxy, in case it meets an amount or a group that the proxy makes. */
    record Openable(Opaque plain, Term opened) implements Term {
        @Override
        public String sql() {
            return plain.sql();
        }

        @Override
        public boolean has(Trait trait) {
            return plain.has(trait);
        }
    }

    /** Inside the subquery of this name, a secret value of the query around it. */
    record Argument(String subquery, int index) implements Term {
        /** Outside any subquery, a value that a write supplies. */
        public Argument(int index) {
            this("", index);
        }

        @Override
        public @Nullable String sql() {
            return null;
        }

        @Override
        public boolean has(Trait trait) {
            return trait == Trait.COLUMN;
        }
    }

    /**
     * A column of a joined table whose rows the proxy finishes and holds. Each of the server's rows stands for all
     * those that have its key, or for one row of NULLs if the key is NULL.
     *
     * @param table a query whose only output is the key
     * @param column a term of that query
     */
    record Held(Block table, Term key, Term column) implements Term {
        @Override
        public @Nullable String sql() {
            return null;
        }

        @Override
        public List<Term> operands() {
            return List.of(key);
        }
    }

    /**
     * A function with OVER.
     *
     * @param descending for each term of the order
     */
    record Window(
            String name,
            List<Term> arguments,
            List<Term> partition,
            List<Term> order,
            List<Boolean> descending,
            Frame frame,
            @Nullable String sql)
            implements Term {
        @Override
        public List<Term> operands() {
            return Stream.of(arguments, partition, order).flatMap(List::stream).toList();
        }

        @Override
        public boolean has(Trait trait) {
            return trait == Trait.WINDOW || trait == Trait.COLUMN || trait == Trait.WILD || Term.super.has(trait);
        }
    }

    /** Changes a term. */
    interface Change {
        Term apply(Term term) throws SqlException;
    }

    /** The same with other operands, for the proxy to work out. A term without operands stays as it is. */
    default Term withOperands(Change change) throws SqlException {
        List<Term> changed = new ArrayList<>();
        for (Term operand : operands()) {
            changed.add(change.apply(operand));
        }
        if (this instanceof Call call) {
            return new Call(call.name(), changed, null);
        } else if (this instanceof Cast cast) {
            return new Cast(changed.get(0), cast.type(), null);
        } else if (this instanceof Stored stored) {
            return new Stored(changed.get(0), stored.field());
        } else if (this instanceof Aggregate aggregate) {
            return new Aggregate(aggregate.name(), aggregate.distinct(), changed, null);
        } else if (this instanceof Sum sum) {
            return new Sum(sum.type(), sum.scale(), sum.coefficients(), changed, sum.average());
        } else if (this instanceof Local) {
            return new Local(changed.get(0));
        } else if (this instanceof Subquery subquery) {
            return new Subquery(subquery.lookup(), changed);
        } else if (this instanceof Held held) {
            return new Held(held.table(), changed.get(0), held.column());
        } else if (this instanceof Window window) {
            int first = window.arguments().size();
            int second = first + window.partition().size();
            return new Window(
                    window.name(),
                    changed.subList(0, first),
                    changed.subList(first, second),
                    changed.subList(second, changed.size()),
                    window.descending(),
                    window.frame(),
                    null);
        }
        return this;
    }

    /** The same with a change to each value that the proxy is given. */
    default Term withInputs(Change change) throws SqlException {
        return isInput() ? change.apply(this) : withOperands(operand -> operand.withInputs(change));
    }

    /** What the server is asked for, to give an input. */
    static String column(Term input) {
        if (input instanceof Cell cell) {
            return cell.stored();
        }
        return input instanceof Total total ? total.stored() : input.text();
    }

    /** An input as a derived table's column of this name holds it. */
    static Term carried(Term input, String name) {
        if (input instanceof Cell cell) {
            return new Cell(name, cell.field(), cell.type());
        } else if (input instanceof Total total) {
            return new Total(name, total.summary());
        }
        return new Opaque(name, input.has(Trait.WILD) ? Set.of(Trait.COLUMN, Trait.WILD) : Set.of(Trait.COLUMN));
    }

    default boolean isInput() {
        return this instanceof Opaque || this instanceof Secret;
    }

    /** Whether its value may depend on a decrypted one, be it only through which rows there are. */
    default boolean isSecret() {
        return all().anyMatch(term -> term instanceof Secret
                || term instanceof Argument
                || (term instanceof Subquery subquery
                        && subquery.lookup().rows().isSecret())
                || (term instanceof Held held
                        && (held.column().isSecret() || held.table().isSecret())));
    }

    /** It and all the terms in it. */
    default Stream<Term> all() {
        return Stream.concat(Stream.of(this), operands().stream().flatMap(Term::all));
    }
}
