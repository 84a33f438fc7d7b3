package hermes.sql.plan;

import hermes.sql.term.Block;
import hermes.sql.value.Rules;

/**
 * What a plan depends on beside its statement.
 *
 * @param localSums whether the server is never asked for a total
 * @param sortBytes {@code max_sort_length}
 * @param selectLimit {@code sql_select_limit}, at most {@link Block.Limit#ALL}
 */
public record Settings(Rules rules, boolean localSums, long sortBytes, long selectLimit) {}
