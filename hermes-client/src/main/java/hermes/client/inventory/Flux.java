package hermes.client.inventory;

import java.util.List;

/**
 * A change of schema that may happen to a name at any moment.
 *
 * @param table whether the name is a table's, whose lock holds the change off
 * @param secrets the columns that only a proxy has, before it or after
 */
public record Flux(boolean table, List<String> secrets) {}
