package hermes.client.plan;

import hermes.client.catalogue.CellEntry;
import hermes.client.definition.Program;
import hermes.client.definition.TriggerDefinition;
import hermes.client.inventory.Place;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * What becomes of triggers, routines and events. They run inside the server, where no proxy can help them.
 *
 * @param gone the columns that the server loses
 * @param views the views that it loses
 */
record ProgramVerdicts(Subject subject, List<String> gone, List<Place> views, Findings findings) {
    /** Gives the table's own triggers, with the fate of each. */
    List<CellEntry.Trigger> triggers() throws SQLException {
        List<CellEntry.Trigger> triggers = new ArrayList<>();
        for (CellEntry.Trigger trigger : subject.triggers()) {
            TriggerDefinition definition = new TriggerDefinition(trigger);
            String name = "trigger " + trigger.name();
            Place table = subject.place();
            boolean lost = breaks(new Program(
                    "trigger",
                    new Place(table.database(), trigger.name()),
                    table.name(),
                    definition.body().withoutStrings()));
            if (lost) {
                findings.loss(
                        name,
                        "is dropped, since every write that fires it would fail: "
                                + trigger.statement().replaceAll("\\s+", " "));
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

    /** @param needed whether an insert that leaves the columns out will fail */
    void others(boolean needed) throws SQLException {
        Place table = subject.place();
        for (Program program : Program.all(subject.sql())) {
            boolean near = program.place().database().equalsIgnoreCase(table.database());
            String name = program.kind() + " " + (near ? program.place().name() : program.place())
                    + (program.table().isEmpty() ? "" : " of " + program.table());
            if (Place.of(subject.ignoresCase(), program.place().database(), program.table())
                    .equals(table)) {
                continue;
            }
            if (breaks(program) || (needed && program.inserts(table))) {
                findings.loss(name, "stays as it is, and fails where it uses the columns or their views");
            } else if (program.body().isEmpty() && near) {
                findings.loss(name, "this account may not read its body; if it uses the columns, it will fail");
            }
        }
    }

    private boolean breaks(Program program) {
        return (!gone.isEmpty() && program.uses(subject.place(), gone))
                || views.stream().anyMatch(program::reaches);
    }
}
