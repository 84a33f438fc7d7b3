package hermes.sql.write;

import hermes.client.inventory.Place;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Lexer;
import hermes.sql.parse.Source;
import hermes.sql.parse.UnreadableException;
import hermes.sql.run.Writing;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Judges whether the plain assignments of one UPDATE give the same when its rows are written in several statements. */
record PackAssignments(Writing writing, Relation.Table table) {
    private static final List<String> BEFORE_TABLES = List.of("FROM", "JOIN", "STRAIGHT_JOIN", "TABLE", ",", "(");

    void requireDivisible(List<String> assignments) throws SqlException, IOException {
        Set<Place> read = new LinkedHashSet<>();
        for (String assignment : assignments) {
            Source source = tokens(assignment);
            boolean inQuery = false;
            for (int i = 0; i < source.tokens().size(); i++) {
                if (source.has(i, "RAND", "(") && !source.has(i + 2, ")")) {
                    throw Refusal.PACKED.of("an UPDATE of an amount whose SET has a seeded RAND()");
                }
                inQuery |= source.has(i, "SELECT") || source.has(i, "TABLE");
                if (inQuery && mayStartTable(source, i)) {
                    read.add(place(source, i));
                }
            }
        }
        if (read.stream().anyMatch(this::isOwn) || hasView(read)) {
            throw Refusal.PACKED.of("an UPDATE of an amount whose SET reads the same table, or a view,");
        }
    }

    /** It errs towards yes, as for a column in a list. */
    private static boolean mayStartTable(Source source, int index) {
        return source.tokens().get(index).mayBeName()
                && BEFORE_TABLES.stream().anyMatch(word -> source.has(index - 1, word));
    }

    private Place place(Source source, int index) {
        String first = source.tokens().get(index).value();
        return source.has(index + 1, ".")
                ? new Place(first, source.tokens().get(index + 2).value())
                : new Place(Objects.requireNonNullElse(writing.execution().database(), ""), first);
    }

    private boolean isOwn(Place place) {
        return place.database().equalsIgnoreCase(table.database())
                && place.name().equalsIgnoreCase(table.name());
    }

    /** Only the server knows the ordinary views, and it may not show what they read. */
    private boolean hasView(Set<Place> places) throws SqlException, IOException {
        String any = places.stream()
                .map(place -> "EXISTS (SELECT 1 FROM information_schema.tables WHERE table_schema = "
                        + Quoting.unicode(place.database()) + " AND table_name = " + Quoting.unicode(place.name())
                        + " AND table_type = " + Quoting.unicode("VIEW") + ")")
                .collect(Collectors.joining(" OR "));
        return !places.isEmpty()
                && !Bytes.utf8("0")
                        .equals(writing.values("CAST(" + any + " AS BINARY)").get(0));
    }

    private Source tokens(String sql) throws SqlException {
        try {
            return Lexer.first(sql, 0, writing.execution().dialect());
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of(String.valueOf(e.getMessage()));
        }
    }
}
