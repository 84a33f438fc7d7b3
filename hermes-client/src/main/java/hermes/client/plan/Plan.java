package hermes.client.plan;

import hermes.client.catalogue.CellEntry;
import hermes.client.definition.TableDefinition;
import java.util.List;
import java.util.Objects;

/**
 * One conversion.
 *
 * @param entry with the columns marked as moving
 * @param definition the table for which the plan was made
 * @param clauses those of the one ALTER TABLE that switches all the columns
 */
public record Plan(CellEntry entry, TableDefinition definition, List<String> clauses, Findings findings) {
    public CellEntry.Move move() {
        return Objects.requireNonNull(entry.move());
    }
}
