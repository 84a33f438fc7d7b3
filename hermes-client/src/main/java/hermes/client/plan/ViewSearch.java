package hermes.client.plan;

import hermes.client.catalogue.Declared;
import hermes.client.definition.ViewDefinition;
import hermes.client.inventory.Place;
import hermes.client.inventory.Placeholder;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the views, in all databases, that depend on some columns of a table. For one plan. */
final class ViewSearch {
    private final Subject subject;
    private final Findings findings;
    private final Sql sql;

    /** Each view's query as the server or an entry has it, in lower case, to choose those that are worth reading. */
    private final Map<Place, String> texts = new LinkedHashMap<>();

    private final Map<Place, ViewDefinition> definitions = new HashMap<>();
    private final Set<Place> unreadable = new HashSet<>();

    /** Those that the entries of other tables keep. */
    private final Map<Place, Declared.View> others;

    ViewSearch(Subject subject, KeyChain keys, Findings findings) throws SQLException {
        this.subject = subject;
        this.findings = findings;
        this.sql = subject.sql();
        others = KeptViews.authentic(sql, keys, subject.place());
        Map<Place, Declared.View> kept = new HashMap<>(others);
        subject.entry()
                .declared()
                .views()
                .forEach(view -> kept.put(subject.place().beside(subject.ignoresCase(), view), view));
        for (Map.Entry<Place, String> view : sql.list(
                "SELECT table_schema, table_name, view_definition FROM information_schema.views WHERE table_schema"
                        + Place.USERS_DATABASES + " ORDER BY 1, 2",
                List.of(),
                row -> Map.entry(
                        Place.of(subject.ignoresCase(), row.getString(1), row.getString(2)),
                        Objects.requireNonNullElse(row.getString(3), "")))) {
            take(view.getKey(), view.getValue(), kept);
        }
        // The entry has the only copy of a view, which this account's not seeing it must not lose.
        for (Declared.View view : subject.standing(subject.entry().declared()).views()) {
            keep(subject.place().beside(subject.ignoresCase(), view), view);
        }
    }

    /** Those that use one of the columns or such a view, each after the views that it reads. */
    List<Declared.View> using(List<String> gone, List<Declared.Computed> computed) throws SQLException {
        Map<Place, Set<String>> found = new LinkedHashMap<>();
        List<String> columns = subject.declaredNames();
        for (ViewDefinition view : readers(subject.place())) {
            List<String> uses = new ArrayList<>(view.uses(subject.place(), columns, subject.ignoresCase()));
            computed.stream()
                    .filter(column -> uses.contains(column.name()))
                    .toList()
                    .forEach(column -> uses.addAll(column.uses()));
            if (Declared.meet(uses, gone)) {
                add(view.place(), uses, found, 0);
            } else {
                findings.note("view " + label(view.place()), "reads other columns of the table");
            }
        }
        List<Declared.View> views = new ArrayList<>();
        found.forEach((place, uses) -> views.add(Objects.requireNonNull(definitions.get(place))
                .keptIn(
                        subject.place().database(),
                        columns.stream().filter(uses::contains).toList())));
        for (Declared.View view : views) {
            Place place = subject.place().beside(subject.ignoresCase(), view);
            Declared.View other = others.get(place);
            if (other != null && !other.query().equals(view.query())) {
                findings.obstacle(
                        "view " + label(place),
                        "another table's entry has an earlier view of this name; run protect on that table"
                                + " again first");
            }
        }
        // What a kept view read may be gone, and the entry still has its only copy.
        for (Declared.View view : subject.standing(subject.entry().declared()).views()) {
            if (!found.containsKey(subject.place().beside(subject.ignoresCase(), view))) {
                views.add(view);
            }
        }
        return views;
    }

    String label(Place view) {
        return view.database().equals(subject.place().database()) ? view.name() : view.toString();
    }

    private void add(Place view, List<String> uses, Map<Place, Set<String>> found, int depth) throws SQLException {
        Set<String> all = new LinkedHashSet<>(uses);
        all.addAll(Objects.requireNonNullElse(found.remove(view), Set.of()));
        found.put(view, all);
        // Renaming can make views read each other.
        if (depth < texts.size()) {
            for (ViewDefinition reader : readers(view)) {
                add(reader.place(), List.copyOf(all), found, depth + 1);
            }
        }
    }

    private List<ViewDefinition> readers(Place source) throws SQLException {
        List<ViewDefinition> readers = new ArrayList<>();
        String name = source.name().replace("`", "``").toLowerCase(Locale.ROOT);
        for (Map.Entry<Place, String> text : texts.entrySet()) {
            Place place = text.getKey();
            if (text.getValue().contains(name) && !place.equals(source)) {
                ViewDefinition view = definition(
                        place, text.getValue().contains(source.quoted().toLowerCase(Locale.ROOT)));
                if (view != null && view.reads(source, subject.ignoresCase())) {
                    readers.add(view);
                }
            }
        }
        return readers;
    }

    /**
     * Null for a view that is broken already, or hidden. That must not stop a table which it has nothing to do with.
     *
     * @param suspect whether it has the very name that is sought
     */
    private @Nullable ViewDefinition definition(Place place, boolean suspect) throws SQLException {
        try {
            if (!definitions.containsKey(place)) {
                definitions.put(place, ViewDefinition.read(sql, place));
            }
        } catch (SQLException e) {
            if (Sql.isLost(e)) {
                throw e;
            }
            if (suspect && unreadable.add(place)) {
                findings.loss(
                        "view " + label(place),
                        "if it uses the columns, it will fail; the server does not show it: " + e.getMessage());
            }
        }
        return definitions.get(place);
    }

    private void keep(Place place, Declared.View original) {
        definitions.put(place, new ViewDefinition(place, original));
        texts.put(place, original.query().toLowerCase(Locale.ROOT));
    }

    private void take(Place place, String query, Map<Place, Declared.View> kept) throws SQLException {
        boolean near = place.database().equals(subject.place().database());
        boolean standsIn = (query.isEmpty() || query.contains("hermes_"))
                && Placeholder.has(ColumnType.of(sql, place.database(), place.name()));
        Declared.View original = standsIn ? kept.get(place) : null;
        if (original != null) {
            keep(place, original);
        } else if (!standsIn && !query.isEmpty()) {
            texts.put(place, query.toLowerCase(Locale.ROOT));
        } else if (near) {
            findings.loss(
                    "view " + place.name(),
                    (standsIn ? "these keys open no entry that has its query" : "this account may not read its query")
                            + "; if it uses the columns, it will fail");
        }
    }
}
