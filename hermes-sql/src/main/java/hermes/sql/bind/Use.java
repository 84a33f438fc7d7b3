package hermes.sql.bind;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is done with a query's result.
 *
 * @param names those that its columns get in place of their labels, if any
 * @param ordered whether the query around it takes its rows in their order
 * @param locking that of the query around it, if that reaches its tables; otherwise empty
 * @param opened whether the proxy wants its rows, and so needs a {@link Block} even if it is plain
 * @param keyed the border of a subquery that is to be run for the plain values that cross it
 */
record Use(
        Kind kind,
        List<String> names,
        boolean ordered,
        String locking,
        boolean opened,
        @Nullable Border keyed) {
    static final Use RESULT = new Use(Kind.RESULT, List.of(), true, "");

    Use(Kind kind, List<String> names, boolean ordered, String locking) {
        this(kind, names, ordered, locking, false, null);
    }

    Use opened(@Nullable Border border) {
        return new Use(kind, names, ordered, locking, true, border);
    }

    enum Kind {
        RESULT,
        /** Only the presence of a row counts. */
        EXISTS,
        DERIVED,
        VIEW
    }

    static Use of(Kind kind, List<String> names) {
        return new Use(kind, names, kind == Kind.RESULT, "");
    }

    /** Whether its labels become the names of columns. */
    boolean table() {
        return kind == Kind.DERIVED || kind == Kind.VIEW;
    }

    boolean exists() {
        return kind == Kind.EXISTS;
    }
}
