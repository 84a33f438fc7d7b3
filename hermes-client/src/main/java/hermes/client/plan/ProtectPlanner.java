package hermes.client.plan;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.definition.Program;
import hermes.client.definition.TableDefinition;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Place;
import hermes.client.inventory.Relation;
import hermes.client.inventory.Reviewer;
import hermes.client.inventory.Shapes;
import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Plans the encryption of some columns. For one plan. */
public final class ProtectPlanner {
    private final Subject subject;
    private final KeyChain keys;
    private final Reviewer reviewer;
    private final Inventory inventory;
    private final Findings findings = new Findings();
    private final List<String> clauses = new ArrayList<>();

    /** The columns that the server loses by this plan, encrypted and generated. */
    private final List<String> gone = new ArrayList<>();

    public ProtectPlanner(Subject subject, KeyChain keys, Reviewer reviewer, Inventory inventory) {
        this.subject = subject;
        this.keys = keys;
        this.reviewer = reviewer;
        this.inventory = inventory;
    }

    /**
     * Reads the server, and changes nothing.
     *
     * @param columns as {@link Subject#resolve} gives them, none of them encrypted yet
     */
    public Plan plan(List<String> columns) throws SQLException {
        TableVerdicts table = new TableVerdicts(subject, findings);
        table.kind();
        Declared declared = columns(columns);
        List<String> key = table.key(gone);
        List<Declared.Computed> generated = declared.computed();
        declared = withoutWhatNoProxyComputes(declared, key);
        Clauses writer = new Clauses(subject.entry(), subject.sql().session().isMariaDb());
        declared = constraints(declared, key, writer);
        declared = declared.withViews(views(declared, generated, key));
        List<Place> views = declared.views().stream()
                .filter(view -> subject.present().views().stream()
                        .noneMatch(old -> place(old).equals(place(view))))
                .map(this::place)
                .toList();
        List<CellEntry.Trigger> triggers = programs(declared, views);
        RightsVerdicts rights = RightsVerdicts.of(subject, findings);
        rights.account(
                triggers,
                declared.views().stream()
                        .filter(view -> views.contains(place(view)))
                        .toList());
        rights.columnGrants(
                columns, gone.stream().filter(name -> !columns.contains(name)).toList(), true);
        rights.sight();
        new TextVerdicts(subject, findings).check(declared, triggers);
        table.storedColumns(key, gone);
        table.waits();
        List<String> order = new ArrayList<>(subject.declaredNames());
        for (String name : gone) {
            if (!columns.contains(name)) {
                clauses.add("DROP COLUMN " + Sql.quote(name));
                order.remove(name);
            }
        }
        for (Declared.Secret column : declared.columns()) {
            if (columns.contains(column.name())) {
                clauses.addAll(writer.encrypt(column, Clauses.position(column.name(), order, declared)));
            }
        }
        CellEntry entry = subject.entry().withKey(key).with(declared, new CellEntry.Move(true, columns, triggers));
        return new Plan(entry, subject.definition(), List.copyOf(clauses), findings);
    }

    /** @param views those that the server loses by this plan */
    private List<CellEntry.Trigger> programs(Declared declared, List<Place> views) throws SQLException {
        // An insert that leaves such a column out will fail.
        boolean needed = declared.columns().stream()
                .anyMatch(column ->
                        gone.contains(column.name()) && (!column.nullable() || column.defaultValue() != null));
        Place table = subject.place();
        ProgramVerdicts programs = new ProgramVerdicts(
                subject,
                findings,
                program -> program.uses(table, gone)
                        || views.stream().anyMatch(program::reaches)
                        || (needed && program.inserts(table)));
        programs.others(declared.views().stream()
                .map(view -> Program.view(place(view), view.query()))
                .toList());
        return programs.triggers();
    }

    private Declared columns(List<String> columns) throws SQLException {
        ColumnVerdicts verdicts = new ColumnVerdicts(subject, findings);
        List<Declared.Secret> secrets = new ArrayList<>(subject.present().columns());
        for (String name : columns) {
            verdicts.secret(subject.definition().column(name).orElseThrow()).ifPresent(secrets::add);
        }
        List<Declared.Computed> computed = verdicts.generated(columns);
        gone.addAll(columns);
        computed.stream()
                .map(Declared.Computed::name)
                .filter(subject.definition()::has)
                .forEach(gone::add);
        return new Declared(secrets, computed, subject.present().checks(), List.of());
    }

    private Declared withoutWhatNoProxyComputes(Declared declared, List<String> key) {
        List<Declared.Computed> kept = new ArrayList<>();
        List<String> lost = new ArrayList<>();
        for (Declared.Computed column : declared.computed()) {
            TableDefinition.Column own =
                    subject.definition().column(column.name()).orElse(null);
            Optional<String> objection;
            if (Declared.meet(column.uses(), lost)) {
                objection = Optional.of("it uses a column that is dropped");
            } else if (own == null) {
                objection = Optional.empty();
            } else if (!own.traits().type().isExactNumber()
                    && !own.traits().type().isFloatingPoint()) {
                objection = Optional.of("it is no number");
            } else {
                objection = reviewer.objection(planned(declared, key), Shapes.computed(column));
            }
            String name = "generated column " + column.name() + " (" + column.expression() + ")";
            if (objection.isPresent()) {
                lost.add(column.name());
                findings.loss(name, "is dropped: " + objection.get());
            } else {
                kept.add(lost.contains(column.after()) ? column.following(before(column.name(), lost)) : column);
                findings.note(name, "the server has it no longer, and the proxy computes it");
            }
        }
        return new Declared(declared.columns(), kept, declared.checks(), List.of());
    }

    private String before(String column, List<String> lost) {
        List<String> names = subject.declaredNames().stream()
                .filter(name -> !lost.contains(name))
                .toList();
        int index = names.indexOf(column);
        return index == 0 ? "" : names.get(index - 1);
    }

    private Declared constraints(Declared declared, List<String> key, Clauses writer) throws SQLException {
        ConstraintVerdicts verdicts = new ConstraintVerdicts(subject, gone, findings, writer, clauses);
        verdicts.foreignKeys();
        verdicts.indexes();
        verdicts.partitions();
        verdicts.otherColumns();
        List<Declared.Check> checks = new ArrayList<>(declared.checks());
        checks.addAll(verdicts.checks(
                declared.names(), check -> reviewer.objection(planned(declared, key), Shapes.check(check))));
        return new Declared(declared.columns(), declared.computed(), checks, List.of());
    }

    /** One that no proxy can read is kept too: a broken view would stop dumps, and unprotect brings it back. */
    private List<Declared.View> views(Declared declared, List<Declared.Computed> generated, List<String> key)
            throws SQLException {
        ViewSearch search = new ViewSearch(subject, keys, findings);
        List<Declared.View> views = search.using(
                Stream.of(gone, declared.hidden()).flatMap(List::stream).toList(), generated);
        List<Relation> relations = new ArrayList<>(List.of(planned(declared, key)));
        views.forEach(view -> relations.add(Shapes.view(subject.place().database(), view)));
        Inventory planned = new PlannedInventory(inventory, relations, subject.ignoresCase());
        for (Declared.View view : views) {
            String name = "view " + search.label(place(view));
            Optional<String> objection = Declared.meet(view.uses(), gone)
                    ? reviewer.objection(planned, Shapes.view(subject.place().database(), view))
                    : Optional.empty();
            List<String> dropped = generated.stream()
                    .map(Declared.Computed::name)
                    .filter(column ->
                            view.uses().contains(column) && !declared.hidden().contains(column))
                    .toList();
            if (!dropped.isEmpty()) {
                findings.obstacle(
                        name,
                        "it uses " + String.join(", ", dropped)
                                + ", which would be gone for good; change or drop it first");
                continue;
            }
            objection.ifPresentOrElse(
                    why -> findings.loss(name, "cannot be read until the columns are unprotected: " + why),
                    () -> findings.note(
                            name,
                            "works through the proxy, for readers with rights on the tables under it; the server"
                                    + " keeps a placeholder that cannot be read"));
        }
        return views;
    }

    private Relation.Table planned(Declared declared, List<String> key) {
        List<String> working = subject.entry().move() == null
                ? List.of()
                : subject.definition().names().stream()
                        .filter(name -> subject.columns().inUse().stream()
                                .noneMatch(used -> used.name().equals(name)))
                        .toList();
        List<ColumnTraits> columns = subject.definition().traits().stream()
                .filter(column -> !working.contains(column.name()))
                .filter(column ->
                        !gone.contains(column.name()) || declared.names().contains(column.name()))
                .toList();
        return new Shapes(
                        subject.place().database(), subject.entry().withKey(key).with(declared, null), columns, key)
                .table();
    }

    private Place place(Declared.View view) {
        return subject.place().beside(subject.ignoresCase(), view);
    }
}
