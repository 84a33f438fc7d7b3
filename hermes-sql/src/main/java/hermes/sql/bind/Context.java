package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Dialect;
import hermes.sql.parse.Lexer;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Tokens;
import hermes.sql.parse.UnreadableException;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the binders of one text share.
 *
 * @param database where its unqualified tables are
 * @param named the common table expressions in reach, by their names in lower case
 * @param common the definitions of those among them that the server is sent
 * @param moved whether the text may be written out elsewhere, where a bare name could be another table's
 * @param findings shared by the whole statement
 */
record Context(
        Environment environment,
        Source source,
        @Nullable String database,
        Map<String, Nested> named,
        List<String> common,
        boolean moved,
        Findings findings) {
    /** A view in a view in a view... */
    private static final int MAX_DEPTH = 61;

    private static final int MAX_SELECTS = 20_000;

    /** What has been learned of a statement. */
    static final class Findings {
        boolean involved;
        int depth;
        boolean subqueries;
        boolean recursive;

        /** Names so far that were found in their own query, and in one around it. */
        long ownColumns;

        long outerColumns;

        /** Aggregates so far of nothing but an outer query's columns, which are that query's aggregates. */
        long outerAggregates;

        /** Terms so far that may give another value each time. */
        long volatiles;

        /** How many queries around are bound only to see whether they are plain, and what they refer to. */
        int trials;

        /** Whether a derived column's constant or quotient has met an amount, so that the proxy must work those out. */
        boolean constantsMet;

        boolean keepsConstants;
        boolean surveying;

        /** Uses so far of a recursive query by itself. */
        long recursions;

        private int selects;
        private int tables;

        /** Whether subqueries are to read the latest rows, and lock them. */
        boolean latest;
    }

    static Context of(Environment environment, Source source) {
        return new Context(environment, source, environment.database(), Map.of(), List.of(), false, new Findings());
    }

    Context asMoved() {
        return new Context(environment, source, database, named, common, true, findings);
    }

    /** @param definition null unless the server is sent it */
    Context with(String name, Nested table, @Nullable String definition) {
        Map<String, Nested> more = new HashMap<>(named);
        more.put(name.toLowerCase(Locale.ROOT), table);
        return new Context(
                environment,
                source,
                database,
                more,
                Stream.concat(common.stream(), Stream.ofNullable(definition)).toList(),
                moved,
                findings);
    }

    /** For the SQL of a view, a check or a generated column, which the server printed in its default mode. */
    Context ofDefinition(String sql, String home) throws SqlException {
        Dialect session = environment.dialect();
        if (sql.contains("\\") && session.modes().contains("NO_BACKSLASH_ESCAPES")) {
            throw Refusal.UNREADABLE.of("a definition with a backslash under NO_BACKSLASH_ESCAPES");
        }
        if (findings.depth > MAX_DEPTH) {
            throw Refusal.UNREADABLE.of("views that are nested so deeply");
        }
        try {
            Source definition = Lexer.first(sql, 0, new Dialect(session.mariadb(), session.version(), Set.of()));
            return new Context(environment, definition, home, Map.of(), List.of(), true, findings);
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of(String.valueOf(e.getMessage()));
        }
    }

    /** A WITH clause of those definitions from this one on, with a space after it; empty if there are none. */
    String withClause(int first) {
        List<String> definitions = common.subList(first, common.size());
        return definitions.isEmpty()
                ? ""
                : (findings.recursive ? "WITH RECURSIVE " : "WITH ") + String.join(", ", definitions) + " ";
    }

    /** See {@link Environment#export}, which a survey does without. */
    Environment.@Nullable Export export(Block query) throws SqlException, IOException {
        return findings.surveying ? null : environment.export(query);
    }

    boolean hasWith() {
        return IntStream.range(0, source.tokens().size())
                .anyMatch(i -> source.has(i, "WITH") && !source.has(i + 1, "ROLLUP"));
    }

    /** Notes that these values meet an amount. The constants of a factor are no secret, but its hidden digits count. */
    void meet(List<Term> values, boolean factors) {
        findings.constantsMet |= values.stream()
                .filter(Term::isPlain)
                .flatMap(Term::all)
                .filter(term -> term instanceof Term.Opaque || term instanceof Term.Openable)
                .anyMatch(term -> term.has(Term.Trait.INEXACT) || (term.has(Term.Trait.TELLING) && !factors));
    }

    /** An alias for a table of the proxy's own, in quotes. */
    String newAlias(String purpose) {
        return Quoting.name("hermes$" + purpose + ++findings.tables);
    }

    /** Notes one more query, within the limits of their number and of its {@link Bulk}. */
    Block counted(Block block) throws SqlException {
        if (++findings.selects > MAX_SELECTS) {
            throw Bulk.refusal();
        }
        Bulk.check(block, source);
        return block;
    }

    /** Runs a binding whose subqueries are not made ready for the proxy. */
    <T> T trial(Binding<T> binding) throws SqlException, IOException {
        findings.trials++;
        try {
            return binding.run();
        } finally {
            findings.trials--;
        }
    }

    interface Binding<T> {
        T run() throws SqlException, IOException;
    }

    boolean isTrial() {
        return findings.trials > 0;
    }

    /** Notes that the server cannot be sent the statement as it is. */
    void involve() {
        findings.involved = true;
    }

    /** For a statement that the server can do all of. */
    Bound finished(String sql, @Nullable Block block) {
        return findings.involved ? new Bound.Rewritten(sql, block) : new Bound.Unchanged(block);
    }

    Bound finished(Edits edits) throws SqlException {
        return findings.involved
                ? finished(edits.apply(new Span(0, source.tokens().size())), null)
                : new Bound.Unchanged(null);
    }

    String text(Span span) {
        return Tokens.render(source, span, Map.of());
    }

    Edits edits() {
        return new Edits(this);
    }
}
