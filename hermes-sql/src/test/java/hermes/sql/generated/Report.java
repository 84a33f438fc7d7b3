package hermes.sql.generated;

import hermes.sql.generated.Trial.Ruling;
import hermes.sql.generated.Trial.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Counts the verdicts by kind, and keeps shrunk examples. In target/generated each has a script that repeats it. */
final class Report {
    /** Shrinking takes long, so only the first of each kind are. */
    private static final int WRONG_EXAMPLES = Integer.getInteger("hermes.generated.examples", 3);

    private static final int OTHER_EXAMPLES = Integer.getInteger("hermes.generated.others", 0);

    private static final Path FOLDER = Path.of("target", "generated");

    private record Example(Ruling ruling, String kind, int length, String text) {}

    private final Map<Ruling, Integer> rulings = new EnumMap<>(Ruling.class);
    private final Map<String, Integer> kinds = new TreeMap<>();
    private final Map<String, Example> examples = new HashMap<>();

    private final String name;

    Report(String name) throws IOException {
        this.name = name;
        Files.createDirectories(FOLDER);
    }

    synchronized void save() throws IOException {
        Files.writeString(FOLDER.resolve(name + ".txt"), toString());
    }

    /** Gives whether an example of it is wanted. */
    synchronized boolean count(Verdict verdict) {
        rulings.merge(verdict.ruling(), 1, Integer::sum);
        int seen = kinds.merge(verdict.kind(), 1, Integer::sum);
        return seen
                <= (verdict.ruling().wrong() ? WRONG_EXAMPLES : verdict.ruling() == Ruling.SAME ? 0 : OTHER_EXAMPLES);
    }

    synchronized void example(String number, String script, Question question, Verdict verdict) throws IOException {
        String place = script(number, script, question);
        String shape = question.sql().replaceAll("-?[\\d.]+|sale|cost|pay|fee", "");
        String text = "%s (%s)\n  %s\n%s".formatted(verdict.kind(), place, question, verdict);
        examples.putIfAbsent(shape, new Example(verdict.ruling(), verdict.kind(), shape.length(), text));
    }

    /** Writes it, and gives its name. */
    String script(String number, String script, Question question) throws IOException {
        String place = name + "-" + number + ".sql";
        Files.writeString(FOLDER.resolve(place), script + question + ";\n");
        return place;
    }

    int wrong() {
        return rulings.keySet().stream()
                .filter(Ruling::wrong)
                .mapToInt(rulings::get)
                .sum();
    }

    double share(Ruling ruling) {
        return rulings.getOrDefault(ruling, 0)
                / (double) rulings.values().stream().mapToInt(Integer::intValue).sum();
    }

    @Override
    public String toString() {
        return rulings + "\n"
                + kinds.entrySet().stream()
                        .map(kind -> "%7d %s\n".formatted(kind.getValue(), kind.getKey()))
                        .collect(Collectors.joining())
                + examples.values().stream()
                        .sorted(Comparator.comparing(Example::ruling)
                                .thenComparing(Example::kind)
                                .thenComparing(Example::length))
                        .map(Example::text)
                        .collect(Collectors.joining());
    }
}
