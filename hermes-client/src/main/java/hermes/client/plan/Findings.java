package hermes.client.plan;

import hermes.HermesException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The lines of a plan. */
public final class Findings {
    private final List<String> notes = new ArrayList<>();
    private final List<String> losses = new ArrayList<>();
    private final List<String> obstacles = new ArrayList<>();

    Findings() {}

    /** What goes on working, and how. */
    void note(String subject, String fate) {
        notes.add(subject + ": " + fate);
    }

    /** What stops the command unless the user accepts it. */
    void loss(String subject, String fate) {
        losses.add(subject + ": " + fate);
    }

    /** What stops the command. */
    void obstacle(String subject, String reason) {
        obstacles.add(subject + ": " + reason);
    }

    public void print(Consumer<String> report) {
        notes.forEach(line -> report.accept("  " + line));
        losses.forEach(line -> report.accept("  LOSS " + line));
        obstacles.forEach(line -> report.accept("  STOP " + line));
    }

    public List<String> losses() {
        return List.copyOf(losses);
    }

    public void requirePossible(boolean acceptLoss) {
        if (!obstacles.isEmpty()) {
            throw HermesException.of("this cannot be done: %s", String.join("; ", obstacles));
        }
        if (!losses.isEmpty() && !acceptLoss) {
            throw HermesException.of(
                    "this would lose something; change that first, or accept it with --accept-loss: %s",
                    String.join("; ", losses));
        }
    }
}
