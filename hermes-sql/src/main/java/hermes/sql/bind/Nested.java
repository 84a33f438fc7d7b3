package hermes.sql.bind;

import hermes.sql.term.Block;
import hermes.sql.term.Term;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A bound query.
 *
 * @param sql its text, if the server can run all of it
 * @param block null unless it is one SELECT
 * @param labels the names of its columns; null if they are not all known
 * @param cells the columns of a query on the server that hold cells, by their places
 * @param correlated whether it is a table that refers to a query around it
 * @param traits of each of those that are known, for the query around it
 */
record Nested(
        @Nullable String sql,
        @Nullable Block block,
        @Nullable List<String> labels,
        List<Set<Term.Trait>> traits,
        Map<Integer, Term.Cell> cells,
        boolean correlated) {
    /** A recursive query, as it sees itself. */
    static final Nested UNKNOWN = new Nested("", null, null, List.of(), Map.of(), false);

    /** @param asTable whether the server stores its result, unless it can merge it into the query around */
    static Nested of(@Nullable String sql, Block block, @Nullable List<String> labels, boolean asTable) {
        boolean merged = !asTable || block.isMergeable();
        return new Nested(
                sql,
                block,
                labels,
                block.outputs().stream()
                        .map(output -> Traits.ofColumn(output.term(), merged))
                        .toList(),
                Map.of(),
                false);
    }

    /** A UNION or the like, whose columns have the traits of all its parts. */
    static Nested of(String sql, List<Nested> parts, @Nullable List<String> labels) {
        List<Set<Term.Trait>> traits = IntStream.range(0, parts.get(0).traits.size())
                .mapToObj(i -> parts.stream()
                        .flatMap(part -> part.traitsOf(i).stream())
                        .filter(trait -> trait != Term.Trait.INEXACT || parts.size() == 1)
                        .collect(Collectors.toUnmodifiableSet()))
                .toList();
        return new Nested(sql, null, labels, traits, Map.of(), false);
    }

    Nested after(String with) {
        return new Nested(sql == null ? null : with + sql, block, labels, traits, cells, correlated);
    }

    /** For a recursive query, in which any column's value may pass into another. */
    Nested withMixedColumns() {
        Set<Term.Trait> all = traits.stream().flatMap(Set::stream).collect(Collectors.toUnmodifiableSet());
        return new Nested(sql, block, labels, Collections.nCopies(traits.size(), all), cells, correlated);
    }

    Nested asCorrelated() {
        return new Nested(sql, block, labels, traits, cells, true);
    }

    /** Without its block, and with cells in these columns. */
    Nested asText(Map<Integer, Term.Cell> columns) {
        return new Nested(sql, null, labels, traits, columns, correlated);
    }

    Set<Term.Trait> traitsOf(int column) {
        return column < traits.size() ? traits.get(column) : Set.of(Term.Trait.COLUMN);
    }
}
