package hermes.client.plan;

import hermes.client.catalogue.CellColumns;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.definition.CellColumn;
import hermes.client.definition.Grants;
import hermes.client.definition.Program;
import hermes.client.definition.TableDefinition;
import hermes.client.definition.TriggerDefinition;
import hermes.client.definition.ViewDefinition;
import hermes.client.inventory.Place;
import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.layout.Phrase;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/**
 * What stands in the way of moving a table to the other layout, whichever that is.
 *
 * @param subject with its entry for cells, or for a packed table with the one that it would get
 */
public record LayoutVerdicts(Subject subject, Schema schema) {
    private static final List<String> PRIVILEGES = List.of(
            "SELECT", "INSERT", "UPDATE", "DELETE", "CREATE", "ALTER", "DROP", "LOCK TABLES", "TRIGGER", "SHOW VIEW");

    public Findings findings() throws SQLException {
        Findings findings = new Findings();
        TableVerdicts table = new TableVerdicts(subject, findings);
        table.kind();
        table.storedColumns(List.of(isPacked() ? schema.rowColumn() : schema.keyColumn()), going());
        new TextVerdicts(subject, findings).check(Declared.NOTHING, List.of());
        privileges(findings);
        definition(findings);
        foreignKeys(findings);
        views(findings);
        programs(findings);
        TargetVerdicts target = new TargetVerdicts(subject, schema, findings);
        if (isPacked()) {
            target.cells();
        } else {
            target.packs();
        }
        return findings;
    }

    /** The columns that only the present layout has. */
    public List<String> going() {
        if (!isPacked()) {
            return schema.secrets().stream().map(Schema.Secret::stored).toList();
        }
        return schema.numbered() ? List.of(Schema.PACK) : List.of(Schema.HIDDEN_ROW, Schema.PACK);
    }

    /** The checks that protect put on the cells. */
    public List<TableDefinition.Check> guards() {
        return subject.definition().checks().stream()
                .filter(check -> CellColumn.isGuard(check.condition())
                        && !check.condition().uses(going()).isEmpty())
                .toList();
    }

    private boolean isPacked() {
        return Schema.isPacked(ColumnTraits.types(subject.definition().traits()));
    }

    /** Without the last two, the server would hide the triggers and views that the plan must see. */
    private void privileges(Findings findings) throws SQLException {
        Grants grants = Grants.read(subject.sql());
        Place database = new Place(subject.place().database(), "");
        List<String> lacking = PRIVILEGES.stream()
                .filter(privilege -> !grants.has(privilege, database))
                .toList();
        if (!lacking.isEmpty()) {
            findings.obstacle("account", "it needs " + String.join(", ", lacking) + " on the whole database");
        }
    }

    private void definition(Findings findings) {
        TableDefinition table = subject.definition();
        if (table.isPartitioned()) {
            findings.obstacle("partitions", "the two layouts have different primary keys; remove the partitioning");
        }
        for (Phrase item : table.items()) {
            boolean own = Declared.has(going(), item.at(0).bare())
                    || item.at(0).is("PRIMARY")
                    || item.bracketAfter("CHECK").filter(CellColumn::isGuard).isPresent();
            if (!own && !item.uses(going()).isEmpty()) {
                findings.obstacle(item.text(), uses(item.uses(going())) + "drop it first");
            }
        }
        for (ColumnType column : subject.columns().inUse()) {
            String name = column.name();
            boolean clashes = isPacked()
                    ? CellColumns.looksEncrypted(column)
                            || schema.secrets().stream().anyMatch(each -> name.equalsIgnoreCase(each.stored()))
                    : !Declared.has(going(), name) && name.matches("(?i)" + Schema.PACK + "|" + Schema.HIDDEN_ROW);
            if (clashes) {
                findings.obstacle("column " + name, "the other layout needs that name; rename it");
            }
        }
        for (Schema.Secret secret : schema.secrets()) {
            if (Declared.has(List.of(Schema.PACK, Schema.HIDDEN_ROW), secret.stored())) {
                findings.obstacle("column " + secret.name(), "its cells and a packed table's own column have one name");
            }
        }
    }

    private void foreignKeys(Findings findings) throws SQLException {
        for (List<String> key : subject.sql()
                .list(
                        "SELECT table_schema, table_name, constraint_name, referenced_column_name FROM"
                                + " information_schema.key_column_usage WHERE referenced_table_schema = DATABASE()"
                                + " AND referenced_table_name = ?",
                        List.of(subject.entry().table()),
                        row -> List.of(row.getString(1), row.getString(2), row.getString(3), row.getString(4)))) {
            if (Declared.has(going(), key.get(3))) {
                findings.obstacle(
                        "foreign key " + key.get(2) + " of " + new Place(key.get(0), key.get(1)),
                        uses(key.subList(3, 4)) + "drop it first");
            }
        }
    }

    private void views(Findings findings) throws SQLException {
        Sql sql = subject.sql();
        String quoted = Sql.quote(subject.entry().table()).toLowerCase(Locale.ROOT);
        for (List<String> view : sql.list(
                "SELECT table_schema, table_name, view_definition FROM information_schema.views WHERE table_schema"
                        + Place.USERS_DATABASES + " ORDER BY 1, 2",
                List.of(),
                row -> List.of(row.getString(1), row.getString(2), Objects.requireNonNullElse(row.getString(3), "")))) {
            Place place = Place.of(subject.ignoresCase(), view.get(0), view.get(1));
            // MariaDB shows the query only to the view's definer.
            boolean hidden = view.get(2).isEmpty()
                    && place.database().equals(subject.place().database());
            if (hidden || view.get(2).toLowerCase(Locale.ROOT).contains(quoted)) {
                List<String> used =
                        ViewDefinition.read(sql, place).uses(subject.place(), going(), subject.ignoresCase());
                if (!used.isEmpty()) {
                    findings.obstacle("view " + place, uses(used) + "change or drop it first");
                }
            }
        }
    }

    private void programs(Findings findings) throws SQLException {
        for (TriggerDefinition trigger :
                TriggerDefinition.of(subject.sql(), subject.entry().table())) {
            if (trigger.firesOnUpdate()) {
                findings.obstacle(
                        "trigger " + trigger.name(), "the copy would fire it for every row; drop it for that time");
            }
        }
        for (Program program : Program.all(subject.sql())) {
            if (program.uses(subject.place(), going()) || program.inserts(subject.place())) {
                findings.loss(
                        program.kind() + " " + program.place(),
                        "it may insert rows or use the columns of this layout, and would then fail");
            }
        }
        CellEntry.Move move = subject.entry().move();
        if (move != null) {
            findings.obstacle(
                    "table " + schema.table(), "finish hermes " + (move.encrypting() ? "" : "un") + "protect first");
        }
    }

    private static String uses(List<String> columns) {
        return "it uses " + String.join(", ", columns) + ", which the other layout has not; ";
    }
}
