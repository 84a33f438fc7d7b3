package hermes.bench;

import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The figures of one run. They are printed as they come, and written as JSON and as one chart for each experiment. */
final class Report {
    private final PrintWriter out;
    private final Map<String, String> setting = new LinkedHashMap<>();
    private final List<Experiment> experiments = new ArrayList<>();
    private final List<Target> targets = new ArrayList<>();

    record Figure(String label, Sample value) {}

    record Experiment(String name, String title, String unit, List<Figure> figures) {}

    record Target(String what, double measured, String goal, boolean met) {}

    Report(PrintWriter out) {
        this.out = out;
    }

    /** Three significant digits. */
    static String format(double value) {
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros();
        return String.format(Locale.ROOT, "%,." + Math.max(0, rounded.scale()) + "f", rounded);
    }

    void note(String name, String value) {
        setting.put(name, value);
        out.println(name + ": " + value);
    }

    /** Starts an experiment, to which the next figures belong. */
    void begin(String name, String title, String unit) {
        experiments.add(new Experiment(name, title, unit, new ArrayList<>()));
        out.println("\n" + title + " (" + unit + ")");
    }

    /** Gives the figure's median. */
    double add(String label, Sample value) {
        experiments.get(experiments.size() - 1).figures().add(new Figure(label, value));
        String spread = value.runs() == 1 ? "" : "  (" + format(value.low()) + " to " + format(value.high()) + ")";
        out.printf("  %-62s %10s%s%n", label, format(value.median()), spread);
        return value.median();
    }

    void atLeast(String what, double measured, double goal) {
        targets.add(new Target(what, measured, "at least " + format(goal), measured >= goal));
    }

    void atMost(String what, double measured, double goal) {
        targets.add(new Target(what, measured, "at most " + format(goal), measured <= goal));
    }

    /** @param judged whether the run was long enough for its ratios to mean anything */
    void write(Path folder, boolean judged) throws IOException {
        List<Target> shown = judged ? targets : List.of();
        out.println(shown.isEmpty() ? "" : "\nTargets");
        shown.forEach(target -> out.printf(
                "  %-62s %10s  %s: %s%n",
                target.what(), format(target.measured()), target.goal(), target.met() ? "met" : "MISSED"));
        Map<String, Object> all = new LinkedHashMap<>(setting);
        all.put("experiments", experiments);
        all.put("targets", shown);
        Files.writeString(
                folder.resolve("results.json"),
                new GsonBuilder()
                                .setPrettyPrinting()
                                .disableHtmlEscaping()
                                .create()
                                .toJson(all) + "\n");
        for (Experiment experiment : experiments) {
            Files.writeString(folder.resolve(experiment.name() + ".svg"), Chart.svg(experiment));
        }
        out.println("Every answer was right. The figures and charts are in " + folder);
    }
}
