package hermes.client.plan;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.inventory.Place;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Finds definitions whose text a conversion would change. */
record TextVerdicts(Subject subject, Findings findings) {
    private record View(Place place, String query, String charset) {}

    void check(Declared declared, List<CellEntry.Trigger> triggers) throws SQLException {
        declared.computed().forEach(each -> requireText("generated column " + each.name(), each.expression()));
        declared.checks().forEach(each -> requireText("check " + each.name(), each.condition()));
        declared.views().forEach(each -> requireText("view " + each.name(), each.query()));
        triggers.forEach(each -> requireText("trigger " + each.name(), each.statement()));
        if (!subject.sql().session().isMariaDb()) {
            recodedViews();
        }
    }

    private void requireText(String name, String sql) {
        if (sql.indexOf('\uFFFD') >= 0) {
            findings.obstacle(name, "it has bytes that are no text, and could not be made again; write them as X'...'");
        }
    }

    /** MySQL stores the views over a table anew at each ALTER TABLE, and takes their UTF-8 for the client's charset. */
    private void recodedViews() throws SQLException {
        List<View> views = new ArrayList<>(subject.sql()
                .list(
                        "SELECT table_schema, table_name, view_definition, character_set_client FROM"
                                + " information_schema.views WHERE table_schema" + Place.USERS_DATABASES,
                        List.of(),
                        row -> new View(
                                new Place(row.getString(1), row.getString(2)),
                                Objects.requireNonNullElse(row.getString(3), "").toLowerCase(Locale.ROOT),
                                row.getString(4))));
        List<Place> sources = new ArrayList<>(List.of(subject.place()));
        for (int i = 0; i < sources.size(); i++) {
            Place source = sources.get(i);
            String name = ("`" + source.database().replace("`", "``") + "`.`"
                            + source.name().replace("`", "``") + "`")
                    .toLowerCase(Locale.ROOT);
            for (View view :
                    views.stream().filter(each -> each.query().contains(name)).toList()) {
                views.remove(view);
                sources.add(view.place());
                if (!view.charset().startsWith("utf8")
                        && view.query().chars().anyMatch(character -> character >= 0x80)) {
                    findings.obstacle(
                            "view " + view.place(),
                            "it was made in " + view.charset() + " and is not ASCII, so MySQL garbles its text at every"
                                    + " ALTER TABLE; make it anew over a utf8mb4 connection first");
                }
            }
        }
    }
}
