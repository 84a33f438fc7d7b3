package hermes.sql.term;

import java.util.Map;
import java.util.stream.Collectors;

/**
 * A query for the server, whose select list can still be changed.
 *
 * @param with empty, or with a space after it, as the options are
 * @param items each expression by its name in quotes, in their order
 * @param rest all from FROM on; may be empty
 */
public record Select(String with, String options, Map<String, String> items, String rest) {
    public String sql() {
        return items.entrySet().stream()
                .map(item -> item.getValue() + " AS " + item.getKey())
                .collect(Collectors.joining(", ", with + "SELECT " + options, " " + rest))
                .strip();
    }
}
