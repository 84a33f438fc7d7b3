package hermes.sql.schema;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Sign;
import hermes.client.definition.ViewDefinition;
import hermes.client.inventory.Place;
import hermes.client.inventory.Placeholder;
import hermes.client.inventory.Relation;
import hermes.client.jdbc.ColumnType;
import hermes.client.plan.KeptViews;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.text.Errors;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The entries that hold some views, as one statement replaces or drops those. */
final class HeldViews {
    private final Changing changing;
    private final Map<Place, CellEntry> entries = new LinkedHashMap<>();

    HeldViews(Changing changing) {
        this.changing = changing;
    }

    Outcome drop(Source source) throws SqlException, SQLException, IOException {
        Scan in = new Scan(source);
        in.take("DROP VIEW IF EXISTS", "DROP VIEW");
        List<Place> views = new ArrayList<>();
        for (Scan item : in.items()) {
            views.add(changing.place(item));
        }
        open(views, List.of());

        expectGone(views);
        return changing.send(source.ownText());
    }

    /** Locks these views, and reads the entries that have one of them or one of those others. */
    void open(List<Place> views, Collection<Place> others) throws SqlException, SQLException, IOException {
        changing.lock(views);
        Set<Place> tables = new LinkedHashSet<>(others);
        for (Place view : Stream.concat(views.stream(), others.stream()).toList()) {
            tables.addAll(changing.catalogue().read(sql -> KeptViews.holders(sql, view)));
        }
        changing.lock(tables);
        changing.execution().forgetTables();
        for (Place table : tables) {
            CellEntry entry = others.contains(table)
                            && changing.execution().shared().find(table.database(), table.name())
                                    instanceof Relation.Table found
                            && found.isPacked()
                    ? changing.catalogue().entry(found)
                    : changing.entry(table);
            if (entry != null) {
                entries.put(table, entry);
            }
        }
    }

    /** The server is about to have no placeholder for them. */
    void expectGone(List<Place> views) throws SQLException {
        for (Map.Entry<Place, CellEntry> holder : entries.entrySet()) {
            Place table = holder.getKey();
            Sign sign = null;
            for (Place view : views) {
                List<ColumnType> columns = changing.columns(view);
                // One that is gone already shows nothing. MariaDB drops them in turn, so the last stands for all.
                if (find(table, view) != null && (sign == null || Placeholder.has(columns))) {
                    sign = sign(
                            table,
                            view,
                            Placeholder.has(columns) ? columns.get(0).name() : Placeholder.freshColumn(),
                            false);
                }
            }
            if (sign != null) {
                expect(
                        table,
                        sign,
                        views(table).stream()
                                .filter(each -> !views.contains(place(table, each)))
                                .toList());
            }
        }
    }

    /**
     * For each table under a view, the columns on which that depends. Tables of which it needs nothing secret are left
     * out.
     */
    Map<Place, List<String>> uses(ViewDefinition view) {
        Map<Place, List<String>> all = new LinkedHashMap<>();
        entries.forEach((table, entry) -> {
            Declared declared = entry.declared();
            Set<String> uses = new LinkedHashSet<>(view.uses(table, declared.hidden(), changing.ignoresCase()));
            declared.computed().stream()
                    .filter(column -> uses.contains(column.name()))
                    .toList()
                    .forEach(column -> uses.addAll(column.uses()));
            declared.views().stream()
                    .filter(other -> view.reads(place(table, other), changing.ignoresCase()))
                    .forEach(other -> uses.addAll(other.uses()));
            if (Declared.meet(List.copyOf(uses), declared.hidden())
                    || declared.views().stream()
                            .anyMatch(other -> view.reads(place(table, other), changing.ignoresCase()))) {
                all.put(table, List.copyOf(uses));
            }
        });
        return all;
    }

    /**
     * The server is about to have a placeholder with this column for the view. The views that read it then depend on
     * its tables, and come after it, so that they can be restored in order.
     */
    void expect(ViewDefinition view, Map<Place, List<String>> uses, String column) throws SqlException {
        List<ViewDefinition> chain = withReaders(view);
        List<Place> places = chain.stream().map(ViewDefinition::place).toList();
        for (Place table : entries.keySet()) {
            List<Declared.View> views = new ArrayList<>(views(table));
            views.removeIf(each -> places.contains(place(table, each)));
            for (ViewDefinition each : chain) {
                Declared.View old = each.place().equals(view.place()) ? null : find(table, each.place());
                Set<String> all = new LinkedHashSet<>(uses.getOrDefault(table, List.of()));
                all.addAll(old == null ? List.of() : old.uses());
                if (old != null || uses.containsKey(table)) {
                    views.add(each.keptIn(table.database(), List.copyOf(all)));
                }
            }
            if (uses.containsKey(table) || !views.equals(views(table))) {
                expect(table, sign(table, view.place(), column, true), views);
            }
        }
    }

    /** Null if no entry has it. */
    Declared.@Nullable View find(Place view) {
        return entries.keySet().stream()
                .map(table -> find(table, view))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private List<ViewDefinition> withReaders(ViewDefinition view) throws SqlException {
        List<ViewDefinition> chain = new ArrayList<>(List.of(view));
        for (Place table : entries.keySet()) {
            for (Declared.View kept : views(table)) {
                ViewDefinition other = new ViewDefinition(place(table, kept), kept);
                if (chain.stream().noneMatch(each -> each.place().equals(other.place()))
                        && chain.stream().anyMatch(each -> other.reads(each.place(), changing.ignoresCase()))) {
                    chain.add(other);
                }
            }
        }
        if (chain.stream().anyMatch(each -> view.reads(each.place(), changing.ignoresCase()))) {
            throw Errors.of(1146, "42S02", "Table '" + view.place() + "' doesn't exist");
        }
        return chain;
    }

    private void expect(Place table, Sign sign, List<Declared.View> views) {
        CellEntry entry = Objects.requireNonNull(entries.get(table));
        changing.expect(table, entry, sign, entry.key(), entry.declared().withViews(views));
    }

    private static Sign sign(Place table, Place view, String column, boolean comes) {
        return new Sign(
                view.database().equals(table.database()) ? "" : view.database(), view.name(), column, "", comes);
    }

    private Declared.@Nullable View find(Place table, Place view) {
        return views(table).stream()
                .filter(each -> place(table, each).equals(view))
                .findFirst()
                .orElse(null);
    }

    private List<Declared.View> views(Place table) {
        return Objects.requireNonNull(entries.get(table)).declared().views();
    }

    private Place place(Place table, Declared.View view) {
        return table.beside(changing.ignoresCase(), view);
    }
}
