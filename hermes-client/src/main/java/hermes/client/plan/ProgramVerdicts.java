package hermes.client.plan;

import hermes.client.catalogue.CellEntry;
import hermes.client.definition.Program;
import hermes.client.definition.TriggerDefinition;
import hermes.client.inventory.Place;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * What becomes of triggers, routines and events, and of the views that call them. They run inside the server, where no
 * proxy can help them.
 */
final class ProgramVerdicts {
    private final Subject subject;
    private final Findings findings;
    private final Predicate<Program> breaks;

    /** Those that fail, each with what it uses that does. */
    private final Map<Program, String> broken = new LinkedHashMap<>();

    /** @param breaks whether one fails by itself */
    ProgramVerdicts(Subject subject, Findings findings, Predicate<Program> breaks) {
        this.subject = subject;
        this.findings = findings;
        this.breaks = breaks;
    }

    /**
     * Judges all but the table's own triggers.
     *
     * @param kept the views whose queries only the entry has
     */
    void others(List<Program> kept) throws SQLException {
        List<Program> all = new ArrayList<>(Program.all(subject.sql()));
        all.removeIf(program -> Place.of(subject.ignoresCase(), program.place().database(), program.table())
                .equals(subject.place()));
        all.stream().filter(breaks).forEach(program -> broken.put(program, "the columns or their views"));
        if (!broken.isEmpty()) {
            all.addAll(kept);
            Program.views(subject.sql()).stream()
                    .filter(view -> kept.stream().noneMatch(own -> own.place().equals(view.place())))
                    .forEach(all::add);
            spread(all);
        }
        for (Program program : all) {
            if (broken.containsKey(program)) {
                findings.loss(name(program), "stays as it is, and fails where it uses " + broken.get(program));
            } else if (program.body().isEmpty() && isNear(program) && !program.isView()) {
                findings.loss(
                        name(program), "this account may not read its body; if it uses the columns, it will fail");
            }
        }
    }

    /** Gives the table's own triggers, with the fate of each. It follows {@link #others}, which they may run. */
    List<CellEntry.Trigger> triggers() throws SQLException {
        List<CellEntry.Trigger> triggers = new ArrayList<>();
        for (CellEntry.Trigger trigger : subject.triggers()) {
            TriggerDefinition definition = new TriggerDefinition(trigger);
            String name = "trigger " + trigger.name();
            Place table = subject.place();
            Program program = new Program(
                    "trigger",
                    new Place(table.database(), trigger.name()),
                    table.name(),
                    definition.body().withoutStrings());
            // Another table's trigger can be mended, and may be for another kind of write.
            Program cause = broken.keySet().stream()
                    .filter(program::runs)
                    .min(Comparator.comparing(Program::table))
                    .orElse(null);
            boolean lost =
                    breaks.test(program) || (cause != null && cause.table().isEmpty());
            if (lost) {
                findings.loss(
                        name,
                        "is dropped, since every write that fires it would fail: "
                                + trigger.statement().replaceAll("\\s+", " "));
            } else if (cause != null) {
                findings.loss(name, "stays as it is, and fails where it uses " + name(cause));
            } else {
                findings.note(
                        name,
                        definition.firesOnUpdate() ? "stays; it fires for all updates but those of the copy" : "stays");
            }
            if (definition.firesOnUpdate() && trigger.dialect().hasMode("ORACLE")) {
                findings.obstacle(
                        name, "it is in ORACLE mode, in which Hermes cannot keep it from firing for the copy");
            }
            triggers.add(new CellEntry.Trigger(trigger.name(), trigger.statement(), trigger.dialect(), lost));
        }
        return triggers;
    }

    private void spread(List<Program> all) {
        Deque<Program> fresh = new ArrayDeque<>(broken.keySet());
        while (!fresh.isEmpty()) {
            Program cause = fresh.remove();
            for (Program program : all) {
                if (!broken.containsKey(program) && program.runs(cause)) {
                    broken.put(program, name(cause));
                    fresh.add(program);
                }
            }
        }
    }

    private boolean isNear(Program program) {
        return program.place().database().equalsIgnoreCase(subject.place().database());
    }

    private String name(Program program) {
        return program.kind() + " " + (isNear(program) ? program.place().name() : program.place())
                + (program.table().isEmpty() ? "" : " of " + program.table());
    }
}
