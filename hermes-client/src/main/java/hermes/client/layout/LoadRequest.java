package hermes.client.layout;

import hermes.client.Column;
import hermes.client.jdbc.Sql;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What to load.
 *
 * @param key the column that identifies a row, if there is one
 * @param progress is told the number of rows read
 * @param notes is told what the user should know of the result
 */
public record LoadRequest(
        Input input, @Nullable String key, boolean append, LongConsumer progress, Consumer<String> notes) {
    /** Where the rows come from. */
    public sealed interface Input {}

    /** Rows that the caller gives one by one. */
    public record FromRows(List<Column> columns, Iterator<? extends List<? extends @Nullable Object>> rows)
            implements Input {}

    /** A plain table, which is locked and read on a connection of its own. */
    public record FromTable(
            Sql reader, String name, List<String> encrypted, List<String> omitted, Map<String, Integer> scales)
            implements Input {}
}
