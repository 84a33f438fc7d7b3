package hermes.sql.route;

import hermes.proxy.handler.SqlException;
import hermes.sql.run.Shared;
import hermes.sql.text.Encoding;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The first look at every query, which most pass. It reads no tokens, so no mode or quoting can mislead it. */
public final class Screen {
    private static final List<String> ALWAYS =
            List.of("session_track", "infile", "hermes", "statement", "temporary", "rename");
    private static final List<String> BESIDE_ENCRYPTED =
            List.of("prepare", "execute", "information_schema", "isolation");

    private Screen() {}

    /** Whether the query, in lower case, needs a closer look. */
    public static boolean catches(String lower, Shared shared, @Nullable String database) throws SqlException {
        Set<String> watched = shared.watched();
        if (ALWAYS.stream().anyMatch(lower::contains)
                || mayName(lower, watched)
                || mayName(lower, ViewInsert.watched(lower, shared))) {
            return true;
        }
        return !watched.isEmpty()
                && ("information_schema".equalsIgnoreCase(database)
                        || (lower.contains("drop") && (lower.contains("database") || lower.contains("schema")))
                        || BESIDE_ENCRYPTED.stream().anyMatch(lower::contains));
    }

    private static boolean mayName(String lower, Set<String> names) {
        for (String name : names) {
            // A quote in a name is doubled, and another character set spells it with other bytes.
            boolean plain = Encoding.isAscii(name) && name.indexOf('`') < 0 && name.indexOf('"') < 0;
            if (plain
                    ? lower.contains(name)
                    : !Encoding.isAscii(lower) || lower.indexOf('`') >= 0 || lower.indexOf('"') >= 0) {
                return true;
            }
        }
        return false;
    }
}
