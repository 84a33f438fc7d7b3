package hermes.proxy.handler;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A session as the server last reported it.
 *
 * @param variables the value of each of {@link #FOLLOWED}; empty for NULL
 * @param status the server's status flags that outlast a statement
 * @param multiStatements whether a query may hold several statements
 * @param foundRows whether an UPDATE counts the rows that matched, and not those that changed
 */
public record SessionState(
        String user,
        String serverVersion,
        @Nullable String database,
        Map<String, String> variables,
        int status,
        boolean multiStatements,
        boolean foundRows) {
    /** The variables that decide how a statement is read, or what it gives. */
    public static final List<String> FOLLOWED = List.of(
            "character_set_client",
            "character_set_results",
            "sql_mode",
            "div_precision_increment",
            "max_sort_length",
            "sql_safe_updates",
            "sql_select_limit");

    public String variable(String name) {
        return variables.getOrDefault(name, "");
    }

    /** MySQL's name for the character set of statements, such as utf8mb4. */
    public String clientCharset() {
        return variable("character_set_client");
    }

    /** That of results, or null if they are not converted. */
    public @Nullable String resultsCharset() {
        String name = variable("character_set_results");
        return name.isEmpty() || name.equals("NULL") ? null : name;
    }

    public boolean inTransaction() {
        return (status & 0x1) != 0;
    }

    public boolean autocommit() {
        return (status & 0x2) != 0;
    }

    public boolean noBackslashEscapes() {
        return (status & 0x200) != 0;
    }
}
