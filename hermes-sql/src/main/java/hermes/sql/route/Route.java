package hermes.sql.route;

import java.util.List;
import hermes.sql.run.Task;
/** What becomes of a statement that is not refused. */
public sealed interface Route {
    Route PASS = new Pass(List.of());

    /** @param files those that it loads from the client */
    record Pass(List<String> files) implements Route {}

    /** The proxy runs it. */
    record Own(Task task) implements Route {}
}
