package hermes.sql.schema;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.Sign;
import hermes.client.definition.CellColumn;
import hermes.client.definition.TableDefinition;
import hermes.client.inventory.Field;
import hermes.client.inventory.Place;
import hermes.client.inventory.Shapes;
import hermes.client.jdbc.RowKey;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the clauses of one ALTER TABLE make of an entry, and the clauses that the server gets in their place. */
final class Alteration {
    private final Changing changing;
    private final CellEntry entry;
    private final Declared before;
    private final TableDefinition definition;
    private final List<Clause> clauses;
    private final ColumnOrder order;

    /** The encrypted columns that stay, by their old names. */
    private final Map<String, Declared.Secret> secrets = new LinkedHashMap<>();

    /** The comment that the statement leaves on each column of cells that it names. */
    private final String mark = Sign.freshMark();

    private final List<Declared.Computed> computed;
    private final List<Declared.Check> checks;
    private final List<String> key;
    private final List<String> sent = new ArrayList<>();
    private final RowRules rules;
    private final List<NewCheck> added = new ArrayList<>();
    private @Nullable String marked;

    Alteration(Changing changing, CellEntry entry, TableDefinition definition, List<Clause> given, List<RowKey> keys)
            throws SqlException {
        this.changing = changing;
        this.entry = entry;
        this.before = entry.declared();
        this.definition = definition;
        this.rules = new RowRules(changing.execution(), new Place(entry.database(), entry.table()));
        List<String> names = new Shapes(entry.database(), entry, definition.traits(), entry.key())
                .table().fields().stream().map(Field::name).toList();
        clauses = applicable(given, names);
        order = new ColumnOrder(entry.table(), names, clauses);
        redefine();
        Dependents dependents = new Dependents(order, changing.isMariaDb());

        checks = dependents.checks(
                before.checks().stream()
                        .filter(check -> clauses.stream().noneMatch(clause -> drops(clause, check)))
                        .toList(),
                clauses.stream()
                        .filter(clause -> clause.kind() == Clause.Kind.REDEFINE)
                        .map(Clause::name)
                        .toList());
        computed = dependents.computed(before.computed());
        key = secrets.isEmpty() ? List.of() : new RowKeys(keys, order, clauses).after(entry.key());
        translate();
    }

    /** The clauses for the server. None has a constant of an encrypted column. */
    List<String> sent() {
        return sent;
    }

    RowRules rules() {
        return rules;
    }

    List<NewCheck> addedChecks() {
        return added;
    }

    List<String> key() {
        return key;
    }

    Declared declared() {
        return new Declared(
                List.copyOf(secrets.values()),
                computed.stream()
                        .map(column -> column.following(order.previous(column.name(), List.of())))
                        .toList(),
                List.copyOf(checks),
                new Dependents(order, changing.isMariaDb()).views(before.views()));
    }

    /** A proxy with the old list of plain columns would take a row's amount for another column's value. */
    boolean concernsProxies() {
        return marked != null
                || clauses.stream()
                        .anyMatch(clause -> clause.kind().isOfColumn()
                                && (clause.kind() != Clause.Kind.ALTER
                                        || clause.body().contains("VISIBLE", "INVISIBLE")));
    }

    /** Whether the server would copy a plain table, to convert or to test its values. */
    boolean goesThroughRows() {
        return !added.isEmpty()
                || secrets.entrySet().stream()
                        .anyMatch(column ->
                                !withoutWidth(column.getValue()).equals(withoutWidth(before.column(column.getKey()))));
    }

    /** Whether all its clauses rename a column, or are about encrypted ones, or drop a check. */
    boolean copiesOnlyForCells() {
        return clauses.stream()
                .allMatch(clause -> clause.kind() == Clause.Kind.RENAME
                        || clause.kind() == Clause.Kind.DROP_CHECK
                        || before.names().stream().anyMatch(name -> isAbout(clause, name)));
    }

    /** If nothing is marked, the entry is the same either way. */
    Sign sign() {
        return new Sign("", entry.table(), marked == null ? "" : Schema.stored(marked), mark, true);
    }

    /** The server has no such column, and must not hear what would be compared with it. */
    void requireNoSecret(Scan text) throws SqlException {
        for (String name : text.copy().until("REFERENCES").names()) {
            if (isHiddenAfter(name) || isOwn(name)) {
                throw Refusal.STATEMENT.of("an ALTER TABLE with an index, a constraint or an expression on " + name);
            }
        }
    }

    /** Without those that IF EXISTS or IF NOT EXISTS leave out. */
    private List<Clause> applicable(List<Clause> given, List<String> names) throws SqlException {
        List<Clause> all = new ArrayList<>();
        for (Clause clause : given) {
            if (isOwn(clause.name()) || isOwn(clause.newName())) {
                throw ownName();
            }
            boolean adds = clause.kind() == Clause.Kind.ADD;
            if (!clause.kind().isOfColumn()
                    || Declared.has(names, clause.name()) != adds
                    || (adds && !clause.optional())) {
                all.add(clause);
                continue;
            }
            SqlException error = adds
                    ? Errors.duplicateColumn(clause.name())
                    : clause.kind() == Clause.Kind.DROP
                            ? Errors.of(
                                    1091,
                                    "42000",
                                    changing.isMariaDb()
                                            ? "Can't DROP COLUMN " + Quoting.name(clause.name())
                                                    + "; check that it exists"
                                            : "Can't DROP '" + clause.name() + "'; check that column/key exists")
                            : Errors.unknownColumn(clause.name(), entry.table());
            if (!clause.optional()) {
                throw error;
            }
            changing.note(
                    error.error().code(), Encoding.UTF_8.decode(error.error().message()));
        }
        if (!changing.isMariaDb() && given.stream().anyMatch(Clause::optional)) {
            throw Errors.syntax("MySQL has no IF EXISTS in a clause of ALTER TABLE");
        }
        return all;
    }

    private void redefine() throws SqlException {
        for (String name : before.hidden()) {
            List<Clause> own =
                    clauses.stream().filter(clause -> isAbout(clause, name)).toList();
            if (own.size() > 1) {
                throw Refusal.STATEMENT.of("an ALTER TABLE with two clauses for " + name);
            } else if (!before.names().contains(name)) {
                if (own.stream()
                        .anyMatch(clause ->
                                clause.kind() == Clause.Kind.REDEFINE || clause.kind() == Clause.Kind.ALTER)) {
                    throw Refusal.STATEMENT.of("a new definition of the generated column " + name);
                }
            } else if (!order.isDropped(name)) {
                Declared.Secret column = before.column(name);
                Declared.Secret changed = own.isEmpty()
                        ? column
                        : new Redefinition(changing.execution(), column, rules).after(own.get(0));
                if (Schema.isReserved(Schema.stored(changed.name()))) {
                    throw Refusal.STATEMENT.of("a RENAME to " + changed.name() + ", a name that Hermes needs,");
                }
                secrets.put(name, changed);
            }
        }
    }

    private void translate() throws SqlException {
        List<String> taken = new ArrayList<>();
        checks.forEach(check -> taken.add(check.name()));
        definition.checks().stream()
                .map(TableDefinition.Check::name)
                .filter(name -> clauses.stream()
                        .noneMatch(clause ->
                                !clause.kind().isOfColumn() && clause.name().equalsIgnoreCase(name)))
                .forEach(taken::add);
        CheckNames names = new CheckNames(entry.table(), changing.isMariaDb(), taken);
        for (Clause clause : clauses) {
            order.place(clause);
            if (keepsCheck(clause, names)) {
                continue;
            }
            String hidden = before.hidden().stream()
                    .filter(name -> isAbout(clause, name))
                    .findFirst()
                    .orElse(null);
            if (hidden == null && before.checks().stream().noneMatch(check -> drops(clause, check))) {
                sent.add(plain(clause, names) + position(clause));
            } else if (hidden != null && before.names().contains(hidden)) {
                cells(hidden, position(clause));
            }
        }
        // These come first, since the server allows no clause after some others.
        if (definition.has(Schema.ADDED_KEY) && !key.contains(Schema.ADDED_KEY)) {
            sent.add(0, "DROP COLUMN " + Schema.ADDED_KEY);
        }
        if (!secrets.isEmpty() && marked == null && (!declared().equals(before) || !key.equals(entry.key()))) {
            sent.add(0, change(secrets.keySet().iterator().next()));
        }
    }

    /** Whether the clause adds a check that only the proxy can enforce. */
    private boolean keepsCheck(Clause clause, CheckNames names) throws SqlException {
        List<String> usable =
                secrets.keySet().stream().filter(name -> !order.isRenamed(name)).toList();
        List<String> others = new ArrayList<>(definition.names());
        others.addAll(before.hidden());
        clauses.forEach(each -> others.add(each.newName()));
        others.removeIf(name -> Declared.has(usable, name));
        NewCheck check = NewCheck.of(clause, entry.table(), usable, others);
        if (check == null) {
            return false;
        }
        String name = check.name().isEmpty() ? names.next() : names.claim(check.name());
        added.add(check);
        checks.add(new Declared.Check(name, check.condition(), "", order.renamed(check.uses())));
        rules.add(
                check.condition(),
                changing.isMariaDb()
                        ? Errors.of(
                                4025,
                                "23000",
                                "CONSTRAINT " + Quoting.name(name) + " failed for "
                                        + Quoting.name(entry.database(), entry.table()))
                        : Errors.of(3819, "HY000", "Check constraint '" + name + "' is violated."));
        return true;
    }

    private void cells(String name, String position) {
        boolean dropped = order.isDropped(name);
        // MySQL renames no column that a check uses.
        boolean unguarded = dropped || (order.isRenamed(name) && !changing.isMariaDb());
        List<TableDefinition.Check> guards = definition.checks().stream()
                .filter(check -> unguarded
                        && CellColumn.isGuard(check.condition())
                        && check.condition().mentions(Schema.stored(name)))
                .toList();
        guards.forEach(guard ->
                sent.add((changing.isMariaDb() ? "DROP CONSTRAINT " : "DROP CHECK ") + Quoting.name(guard.name())));
        sent.add(dropped ? "DROP COLUMN " + Quoting.name(Schema.stored(name)) : change(name) + position);
        if (!dropped && !guards.isEmpty()) {
            sent.add(CellColumn.addGuard(Objects.requireNonNull(order.newName(name))));
        }
    }

    private String change(String name) {
        Declared.Secret column = Objects.requireNonNull(secrets.get(name));
        marked = column.name();
        return "CHANGE COLUMN " + Quoting.name(Schema.stored(name)) + " " + CellColumn.definition(column) + " COMMENT '"
                + mark + "'";
    }

    private String plain(Clause clause, CheckNames names) throws SqlException {
        Scan body = clause.body();
        if (Declared.has(before.names(), clause.newName())) {
            // Running applications would send it their amounts before it could be protected.
            throw Refusal.STATEMENT.of("an ALTER TABLE that hands the name " + clause.newName() + " to a plain column");
        }
        if (clause.kind() == Clause.Kind.ADD_OTHER) {
            if (body.take("CONSTRAINT") && !body.sees("CHECK", "IF") && body.contains("CHECK")) {
                names.claim(body.name());
            }
            // An index or a constraint may have a column's name.
            if (body.until("(").names().stream().anyMatch(Alteration::isOwn)) {
                throw ownName();
            }
        }
        if (clause.body().sees("SYSTEM VERSIONING", "WITH SYSTEM", "DISCARD", "IMPORT") || leavesInnoDb(clause)) {
            throw Refusal.STATEMENT.of("an ALTER TABLE of the engine, the versioning or the tablespace");
        } else if (clause.kind() == Clause.Kind.ADD || clause.kind() == Clause.Kind.REDEFINE) {
            // So may a type's.
            body.next();
        }
        if (clause.kind() != Clause.Kind.RENAME_TABLE && (clause.kind() != Clause.Kind.OTHER || body.sees("ORDER"))) {
            requireNoSecret(body);
        }
        return checks.isEmpty() ? clause.text() : withNamedChecks(clause, names);
    }

    private static boolean leavesInnoDb(Clause clause) throws SqlException {
        Scan in = clause.body();
        while (clause.kind() == Clause.Kind.OTHER && in.contains("ENGINE")) {
            in.until("ENGINE");
            in.take("ENGINE =", "ENGINE");
            if (!in.next().value().equalsIgnoreCase("InnoDB")) {
                return true;
            }
        }
        return false;
    }

    /** The server would give a new check the name of one that only the entry has. */
    private String withNamedChecks(Clause clause, CheckNames names) {
        Scan body = clause.body();
        int from = body.at();
        body.until("CHECK");
        Source source = body.source();
        boolean named = source.has(body.at() - 1, "CONSTRAINT")
                || source.has(body.at() - 2, "CONSTRAINT")
                || clause.body().sees("CONSTRAINT");
        if (body.isDone()
                || named
                || (clause.kind() != Clause.Kind.ADD_OTHER
                        && (changing.isMariaDb() || !clause.kind().isOfColumn()))) {
            return clause.text();
        }
        String head = clause.text()
                .substring(0, clause.text().length() - clause.body().text().length());
        return head + body.textSince(from) + " CONSTRAINT " + Quoting.name(names.next()) + " " + body.text();
    }

    private String position(Clause clause) {
        if (clause.after() == null) {
            return "";
        }
        String previous = order.previous(
                clause.newName(), computed.stream().map(Declared.Computed::name).toList());
        boolean encrypted =
                secrets.values().stream().anyMatch(column -> column.name().equals(previous));
        return previous.isEmpty() ? " FIRST" : " AFTER " + Quoting.name(encrypted ? Schema.stored(previous) : previous);
    }

    private boolean isHiddenAfter(String name) {
        return Declared.has(order.renamed(before.hidden()), name)
                || (Declared.has(before.hidden(), name)
                        && clauses.stream().noneMatch(clause -> clause.newName().equalsIgnoreCase(name)));
    }

    private boolean drops(Clause clause, Declared.Check check) {
        return (clause.kind() == Clause.Kind.DROP_CONSTRAINT
                        || (clause.kind() == Clause.Kind.DROP_CHECK && !changing.isMariaDb()))
                && check.column().isEmpty()
                && check.name().equalsIgnoreCase(clause.name());
    }

    private static boolean isAbout(Clause clause, String column) {
        return clause.kind().isOfColumn()
                && clause.kind() != Clause.Kind.ADD
                && clause.name().equalsIgnoreCase(column);
    }

    private static boolean isOwn(String name) {
        return name.toLowerCase(Locale.ROOT).startsWith(Schema.OWN);
    }

    private static SqlException ownName() {
        return Refusal.STATEMENT.of("an ALTER TABLE of a name that starts with " + Schema.OWN);
    }

    private static String withoutWidth(Declared.Secret column) {
        return column.type().replaceFirst("\\(\\d+\\)", "");
    }
}
