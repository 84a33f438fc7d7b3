package hermes.sql.bind;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A bound query.
 *
 * @param sql its text, if the server can run all of it
 * @param block null unless it is one SELECT
 * @param labels the names of its columns; null if they are not all known
 */
record Nested(
        @Nullable String sql,
        @Nullable Block block,
        @Nullable List<String> labels) {
    /** A plain column of its result, as the query around it sees it. */
    Term column(int index, String sql) {
        if (block == null || index >= block.outputs().size()) {
            return Term.Opaque.column(sql);
        }
        // The server may merge the query into the one around it, and the expression then stands in the column's place.
        Term term = block.outputs().get(index).term();
        boolean constant = !term.has(Term.Trait.COLUMN) && term.has(Term.Trait.LITERAL);
        Set<Term.Trait> traits = new HashSet<>(Set.of(constant ? Term.Trait.LITERAL : Term.Trait.COLUMN));
        if (term.has(Term.Trait.WILD)) {
            traits.add(Term.Trait.WILD);
        }
        boolean merged = !block.isGrouped()
                && block.distinct().isEmpty()
                && !block.limit().isGiven();
        if (merged && Shipping.hasHiddenDigits(term)) {
            traits.add(Term.Trait.TELLING);
        }
        return new Term.Opaque(sql, Set.copyOf(traits));
    }
}
