package hermes.client.plan;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.definition.CellColumn;
import hermes.client.definition.TableDefinition;
import hermes.client.definition.TriggerDefinition;
import hermes.client.inventory.Place;
import hermes.client.jdbc.Sql;
import hermes.client.layout.Phrase;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Plans the decryption of some columns. For one plan. */
public final class UnprotectPlanner {
    private final Subject subject;
    private final Findings findings = new Findings();
    private final List<String> clauses = new ArrayList<>();

    public UnprotectPlanner(Subject subject) {
        this.subject = subject;
    }

    /**
     * Reads the server, and changes nothing.
     *
     * @param columns as {@link Subject#resolve} gives them, all of them encrypted
     */
    public Plan plan(List<String> columns) throws SQLException {
        TableVerdicts table = new TableVerdicts(subject, findings);
        table.kind();
        Declared before = subject.standing();
        Declared after = before.without(columns);
        List<String> cells = columns.stream().map(Schema::stored).toList();
        List<String> key = table.key(cells);
        Clauses writer = new Clauses(subject.entry(), subject.sql().session().isMariaDb());
        dropWhatUses(cells, writer);
        columns(before, after, writer);
        checks(before, after, columns, writer);
        views(before, after);
        if (after.columns().isEmpty() && subject.definition().has(Schema.ADDED_KEY)) {
            findings.note("column " + Schema.ADDED_KEY, "is dropped, since only protect needed it");
            clauses.add("DROP COLUMN " + Schema.ADDED_KEY);
        }
        List<CellEntry.Trigger> triggers = new ProgramVerdicts(subject, findings, program -> false).triggers();
        for (CellEntry.Trigger trigger : triggers) {
            if (cells.stream()
                    .anyMatch(name -> new TriggerDefinition(trigger).body().mentions(name))) {
                findings.obstacle("trigger " + trigger.name(), "it uses the cells; drop it first");
            }
        }
        RightsVerdicts rights = RightsVerdicts.of(subject, findings);
        rights.account(
                triggers,
                before.views().stream()
                        .filter(view -> !after.views().contains(view))
                        .toList());
        rights.columnGrants(columns, List.of(), false);
        new TextVerdicts(subject, findings).check(Declared.NOTHING, triggers);
        table.storedColumns(key, List.of());
        table.waits();
        CellEntry entry = subject.entry().withKey(key).with(before, new CellEntry.Move(false, columns, triggers));
        return new Plan(entry, subject.definition(), List.copyOf(clauses), findings);
    }

    /** A guard is known by its condition, since MySQL renames checks in a copy of the table. */
    private void dropWhatUses(List<String> cells, Clauses writer) {
        for (TableDefinition.Check check : subject.definition().checks()) {
            if (CellColumn.isGuard(check.condition())
                    && !check.condition().uses(cells).isEmpty()) {
                clauses.add(writer.drop(check));
            }
        }
        for (Phrase item : subject.definition().items()) {
            boolean guard =
                    item.bracketAfter("CHECK").filter(CellColumn::isGuard).isPresent();
            if (!item.from(1).uses(cells).isEmpty() && !guard) {
                findings.obstacle(item.text(), "it uses the cells; drop it first");
            }
        }
    }

    private void columns(Declared before, Declared after, Clauses writer) {
        List<String> order = subject.declaredNames();
        for (String name : order) {
            String position = Clauses.position(name, order, after);
            for (Declared.Secret column : before.columns()) {
                if (column.name().equals(name) && !after.columns().contains(column)) {
                    findings.note("column " + name, "becomes " + column.type() + " again, which the server can read");
                    clauses.addAll(writer.decrypt(column, before.checks(), position));
                }
            }
            for (Declared.Computed column : before.computed()) {
                if (column.name().equals(name) && !after.computed().contains(column)) {
                    findings.note("generated column " + name, "the server computes it again");
                    clauses.add(writer.generate(column, position));
                    column.uses().stream()
                            .filter(input -> !order.contains(input))
                            .forEach(input -> findings.obstacle(
                                    "generated column " + name,
                                    "it uses " + input + ", which is gone; put that back first"));
                }
            }
        }
    }

    private void checks(Declared before, Declared after, List<String> columns, Clauses writer) throws SQLException {
        for (Declared.Check check : before.checks()) {
            String name = "check " + check.name() + " (" + check.condition() + ")";
            if (!after.checks().contains(check)) {
                subject.tableWithCheck(check.name())
                        .ifPresentOrElse(
                                table -> findings.obstacle(
                                        name, table + " has another check of that name; rename or drop that first"),
                                () -> findings.note(name, "the server enforces it again"));
                if (check.column().isEmpty()) {
                    clauses.add(writer.add(check));
                }
            } else if (Declared.meet(check.uses(), columns)) {
                findings.obstacle(
                        name, "nothing could enforce it; unprotect " + String.join(", ", check.uses()) + " together");
            }
        }
    }

    private void views(Declared before, Declared after) throws SQLException {
        Sql sql = subject.sql();
        Set<Place> others = KeptViews.claimed(sql, subject.place());
        for (Declared.View view : before.views()) {
            boolean stays = after.views().contains(view)
                    || others.contains(subject.place().beside(subject.ignoresCase(), view));
            findings.note(
                    "view " + (view.database().isEmpty() ? "" : view.database() + ".") + view.name(),
                    stays ? "stays with the proxy, since it uses other encrypted columns" : "is restored");
        }
    }
}
