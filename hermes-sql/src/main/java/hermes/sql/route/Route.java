package hermes.sql.route;

import hermes.sql.run.Task;
import java.util.List;

/** What becomes of a statement that is not refused. */
public sealed interface Route {
    Route PASS = new Pass(List.of());

    /**
     * The server gets it as it is.
     *
     * @param files those that it loads from the client
     */
    record Pass(List<String> files) implements Route {}

    /** The proxy runs it. */
    record Own(Task task) implements Route {}
}
