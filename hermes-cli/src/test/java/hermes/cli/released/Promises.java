package hermes.cli.released;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a build offers, a line for each thing that a user can rely on. A later build keeps a line by having it too. Only
 * a limit differs: it lists what is asked of the user, and a later build may ask for less.
 */
public record Promises(Set<String> lines) {
    private static final String LIMIT = " at most:";

    static Promises none() {
        return new Promises(new TreeSet<>());
    }

    void add(String line) {
        lines.add(line);
    }

    void limit(String what, Collection<String> items) {
        lines.add((what + LIMIT + " " + String.join("; ", new TreeSet<>(items))).strip());
    }

    /** The released lines that this build does not keep. */
    public List<String> broken(List<String> released) {
        return released.stream().filter(line -> !keeps(line)).toList();
    }

    private boolean keeps(String released) {
        if (!released.contains(LIMIT)) {
            return lines.contains(released);
        }
        String head = released.substring(0, released.indexOf(LIMIT) + LIMIT.length());
        return lines.stream()
                .anyMatch(line -> line.startsWith(head) && items(released, head).containsAll(items(line, head)));
    }

    private static List<String> items(String line, String head) {
        return line.equals(head)
                ? List.of()
                : List.of(line.substring(head.length() + 1).split("; "));
    }
}
