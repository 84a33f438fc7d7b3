package hermes.client.definition;

import hermes.client.catalogue.Declared;
import hermes.client.inventory.Place;
import hermes.client.inventory.Placeholder;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Dialect;
import hermes.client.jdbc.Sql;
import hermes.client.layout.Phrase;
import hermes.client.layout.Token;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A view as its users defined it, and where it is. */
public record ViewDefinition(Place place, Declared.View view) {
    /** MySQL leaves the default database out of names, whichever it is. So that must be the view's own. */
    public static ViewDefinition read(Sql sql, Place place) throws SQLException {
        return sql.using(place.database(), () -> show(sql, place));
    }

    /** What stands between its CREATE and VIEW. */
    public static String head(Sql sql, Place place) throws SQLException {
        return show(sql, place).view().head();
    }

    private static ViewDefinition show(Sql sql, Place place) throws SQLException {
        List<String> columns = ColumnType.of(sql, place.database(), place.name()).stream()
                .map(ColumnType::name)
                .toList();
        return sql.show("SHOW CREATE VIEW " + place.quoted(), row -> {
            Phrase whole = Phrase.of(row.getString(2));
            int as = whole.find("AS");
            int option = whole.find("WITH", "LOCAL|CASCADED", "CHECK", "OPTION");
            int end = option < 0 ? whole.size() : option;
            return new ViewDefinition(
                    place,
                    new Declared.View(
                            place.database(),
                            place.name(),
                            whole.part(1, whole.find("SQL", "SECURITY") + 3).text(),
                            columns,
                            whole.at(as - 1).is("\\)"),
                            whole.part(as + 1, end).text(),
                            whole.from(end).text(),
                            row.getString(3),
                            row.getString(4),
                            List.of()));
        });
    }

    /** As the entry of a table in that database has it. */
    public Declared.View keptIn(String database, List<String> uses) {
        return view.as(place.database().equals(database) ? "" : place.database(), view.query(), uses);
    }

    /** To be run in the view's own database. */
    public String original() {
        return start() + (view.listed() ? " (" + Sql.quoteAll(view.columns()) + ")" : "") + " AS " + view.query() + " "
                + view.checkOption();
    }

    public String placeholder() {
        return start() + " AS " + Placeholder.QUERY;
    }

    public Dialect dialect() {
        return new Dialect("", view.charset(), view.collation());
    }

    /** Whether its query reads that table or view. */
    public boolean reads(Place other, boolean ignoresCase) {
        return !references(Phrase.of(view.query()), other, ignoresCase).isEmpty();
    }

    /** Those of a table's columns that its query names. In doubt, it does. */
    public List<String> uses(Place table, List<String> columns, boolean ignoresCase) {
        Phrase query = Phrase.of(view.query());
        List<String> qualifiers = new ArrayList<>();
        for (int at : references(query, table, ignoresCase)) {
            int alias = query.at(at + 1).is("PARTITION") ? query.next(at + 2) : at + 1;
            // A view that a proxy has made is in its author's words, which may have an AS, and no quotes.
            Token next = query.at(query.at(alias).is("AS") ? alias + 1 : alias);
            qualifiers.add(next.bare());
            if (next.kind() != Token.Kind.QUOTED) {
                qualifiers.add(query.at(at).bare());
            }
        }
        List<String> named = new ArrayList<>();
        for (int i = 0; i < query.size() && !qualifiers.isEmpty(); i++) {
            Token before = query.at(i - 1);
            boolean own =
                    before.is("\\.") ? Declared.has(qualifiers, query.at(i - 2).bare()) : !before.is("AS");
            if (own && query.at(i).is("\\*") && before.is("select|distinct|[.,]")) {
                return columns;
            }
            if (own
                    && (query.at(i).kind() == Token.Kind.QUOTED
                            || (query.at(i).isName() && !query.at(i + 1).is("\\(")))
                    && !query.at(i + 1).is("\\.")) {
                named.add(query.at(i).bare());
            }
        }
        return columns.stream().filter(column -> Declared.has(named, column)).toList();
    }

    private List<Integer> references(Phrase query, Place other, boolean ignoresCase) {
        return IntStream.range(0, query.size())
                .filter(i -> query.at(i).isName() && query.at(i).bare().equalsIgnoreCase(other.name()))
                .filter(i -> {
                    boolean qualified = query.at(i - 1).is("\\.");
                    String database = qualified ? query.at(i - 2).bare() : place.database();
                    return !query.at(i + 1).is("\\.")
                            && query.at(i - (qualified ? 3 : 1)).is("from|join|straight_join|table|[(,]")
                            && Place.of(ignoresCase, database, query.at(i).bare())
                                    .equals(other);
                })
                .boxed()
                .toList();
    }

    private String start() {
        return "CREATE OR REPLACE " + view.head() + " VIEW " + place.quoted();
    }
}
