package hermes.sql.term;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A subquery that is run once, for all rows of the query around it. From such a row it takes a key if it is keyed,
 * then its arguments, and last the values that ANY compares.
 *
 * @param operator the comparison of ANY; otherwise empty
 * @param arguments what stands in it for the secret values of the query around
 */
public record Lookup(
        Kind kind, String operator, Block rows, @Nullable Keyed keyed, List<Term.Argument> arguments) {
    /** What is asked of the rows. */
    public enum Kind {
        VALUE,
        EXISTS,
        ANY
    }

    /**
     * For one that uses plain columns of the query around it. Its tables are then outer-joined to the distinct values
     * of those columns, and its FROM ends in the ON to which its conditions are added.
     *
     * @param columns those values, as the subquery names them
     * @param key tells them apart, byte for byte
     * @param present NULL in the one row of a key for which the subquery has none
     */
    public record Keyed(List<Term> columns, Term key, Term present) {}
}
