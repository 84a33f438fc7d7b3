package hermes.client.plan;

import hermes.HermesException;
import hermes.client.catalogue.CellColumns;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.definition.Grants;
import hermes.client.definition.TableDefinition;
import hermes.client.definition.TriggerDefinition;
import hermes.client.inventory.Field;
import hermes.client.inventory.Place;
import hermes.client.inventory.Placeholder;
import hermes.client.inventory.Shapes;
import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The table that a plan is for, as it stands.
 *
 * @param entry checked against the table; a tombstone, stored or not, for an ordinary one
 */
public record Subject(Sql sql, CellEntry entry, TableDefinition definition) {
    public Place place() {
        return Place.of(ignoresCase(), sql.session().database(), entry.table());
    }

    public CellColumns columns() {
        return new CellColumns(entry, ColumnTraits.types(definition.traits()));
    }

    /** What is encrypted now. */
    public Declared present() {
        return columns().present();
    }

    /** The same, less the views that their users have dropped or made anew. */
    public Declared standing() throws SQLException {
        return standing(present());
    }

    Declared standing(Declared declared) throws SQLException {
        List<Declared.View> views = new ArrayList<>();
        for (Declared.View view : declared.views()) {
            Place place = place().beside(ignoresCase(), view);
            List<ColumnType> columns = ColumnType.of(sql, place.database(), place.name());
            // The server also lists no column of a view that this account has no right on.
            if (columns.isEmpty() ? !Grants.read(sql).has("SELECT", place) : Placeholder.has(columns)) {
                views.add(view);
            }
        }
        return declared.withViews(views);
    }

    /** Whether columns are moving, and have their new form already. */
    public boolean hasSwitched() {
        return entry.move() != null && columns().arePlain() != entry.move().encrypting();
    }

    boolean ignoresCase() {
        return sql.session().ignoresCaseOfTables();
    }

    /** The names of the columns that users have declared, in order. */
    public List<String> declaredNames() {
        return new Shapes(place().database(), entry, definition.traits(), entry.key())
                .table(present(), null).fields().stream()
                        .map(Field::name)
                        .filter(name -> !name.equals(Schema.ADDED_KEY))
                        .toList();
    }

    /** These columns as the table spells them, in its order. */
    public List<String> resolve(List<String> given) {
        List<String> names = declaredNames();
        for (String name : given) {
            if (!Declared.has(names, name)) {
                throw Schema.noColumn(entry.table(), name, names);
            }
        }
        return names.stream().filter(name -> Declared.has(given, name)).toList();
    }

    /** The table whose check keeps this one from having one of that name. In MySQL any in its database can. */
    Optional<String> tableWithCheck(String name) throws SQLException {
        if (sql.session().isMariaDb()) {
            return Optional.of(entry.table())
                    .filter(table -> definition.checks().stream()
                            .anyMatch(check -> check.name().equalsIgnoreCase(name)));
        }
        return sql
                .list(
                        "SELECT table_name FROM information_schema.table_constraints WHERE table_schema = DATABASE()"
                                + " AND constraint_type = 'CHECK' AND constraint_name = ?",
                        List.of(name),
                        row -> row.getString(1))
                .stream()
                .findFirst();
    }

    public List<RowKey> keys() throws SQLException {
        return RowKey.all(sql, place().database(), entry.table(), definition.traits());
    }

    /** The table's triggers as their users wrote them, whatever an interrupted conversion has left. */
    public List<CellEntry.Trigger> triggers() throws SQLException {
        List<CellEntry.Trigger> kept =
                entry.move() == null ? List.of() : entry.move().triggers();
        List<TriggerDefinition> found = TriggerDefinition.of(sql, entry.table());
        List<CellEntry.Trigger> all = new ArrayList<>();
        // Behind the fence, those of UPDATE were being dropped and made anew.
        if (found.stream().anyMatch(TriggerDefinition::isFence)) {
            kept.stream()
                    .filter(each -> new TriggerDefinition(each).firesOnUpdate())
                    .forEach(all::add);
        }
        for (TriggerDefinition trigger : found) {
            if (trigger.isFence() || all.stream().anyMatch(each -> each.name().equals(trigger.name()))) {
                continue;
            }
            all.add(trigger.isMuted() ? original(trigger.name(), kept) : trigger.trigger());
        }
        return all;
    }

    /**
     * The UPDATE triggers that an interrupted conversion knew, and that are gone with no fence in their place. Their
     * users may have dropped them, or only the fence.
     */
    public Findings missingTriggers() throws SQLException {
        Findings findings = new Findings();
        List<String> present = triggers().stream().map(CellEntry.Trigger::name).toList();
        for (CellEntry.Trigger kept : Objects.requireNonNull(entry.move()).triggers()) {
            if (new TriggerDefinition(kept).firesOnUpdate()
                    && !present.contains(kept.name())
                    && !(kept.lost() && hasSwitched())) {
                findings.loss(
                        "trigger " + kept.name(),
                        "is gone, and updates since then have not fired it. Unless that was meant, make it anew under"
                                + " sql_mode '" + kept.dialect().mode() + "': " + kept.statement());
            }
        }
        return findings;
    }

    private static CellEntry.Trigger original(String name, List<CellEntry.Trigger> kept) {
        return kept.stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> HermesException.of(
                        "the trigger %s was muted by a conversion that has no entry; make it anew", name));
    }
}
