package hermes.sql.route;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.client.inventory.Flux;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.run.Shared;
import hermes.sql.schema.SchemaStatements;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The encrypted tables and views whose names are among a statement's tokens, whether or not they are meant.
 *
 * @param found each by the index of its first token
 * @param strays whether it has such a name that is nothing encrypted in the database that it would be in
 * @param unsettled whether it has a name that is being changed, or that is damaged and is to be dropped or replaced
 * @param changing the encrypted columns of the tables that are being changed, before and after
 */
record Mentions(Source source, Map<Integer, Relation> found, boolean strays, boolean unsettled, List<String> changing) {
    static Mentions of(Source source, Shared shared, @Nullable String database) throws SqlException {
        Set<String> watched = shared.watched();
        Map<Integer, Relation> found = new TreeMap<>();
        List<String> changing = new ArrayList<>();
        boolean strays = ViewInsert.sharedFor(source, shared, database) != null;
        boolean unsettled = !watched.isEmpty() && SchemaStatements.dropsDatabase(source);
        List<Token> tokens = source.tokens();
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (!token.mayBeName() || !watched.contains(token.value().toLowerCase(Locale.ROOT))) {
                continue;
            }
            int first = source.has(i - 1, ".") && i > 1 && tokens.get(i - 2).mayBeName() ? i - 2 : i;
            // Before a dot, it is a database where a table may stand, and elsewhere a column's table.
            if (mayBeTable(source, first) == source.has(i + 1, ".") || isProgram(source, first)) {
                continue;
            }
            for (String home : databases(tokens, first, i, database)) {
                Flux flux = shared.flux(home, token.value());
                unsettled |= flux != null;
                changing.addAll(flux == null ? List.of() : flux.secrets());
                try {
                    Relation relation = found.containsKey(first) ? null : shared.find(home, token.value());
                    if (relation != null) {
                        found.put(first, relation);
                    }
                } catch (SqlException damaged) {
                    if (!SchemaStatements.replaces(source)) {
                        throw damaged;
                    }
                    unsettled = true;
                }
            }
            strays |= !found.containsKey(first);
        }
        return new Mentions(source, found, strays || unsettled, unsettled, changing);
    }

    /** Those that a name may be in. MySQL also takes ".name" after a keyword for a table of the current database. */
    private static List<String> databases(List<Token> tokens, int first, int name, @Nullable String current) {
        List<String> all = new ArrayList<>();
        if (first < name) {
            all.add(tokens.get(first).value());
        }
        if (current != null
                && (first == name
                        || tokens.get(first).end() < tokens.get(first + 1).start())) {
            all.add(current);
        }
        return all;
    }

    /** It errs towards yes. Another table's column may have such a name. */
    private static boolean mayBeTable(Source source, int index) {
        boolean defines = source.has(0, "ALTER", "TABLE")
                || (source.has(0, "CREATE") && (source.has(1, "INDEX") || source.has(2, "INDEX")));
        return defines
                ? Stream.of("TABLE", "EXISTS", "ON", "REFERENCES", "RENAME", "TO", "AS")
                        .anyMatch(word -> source.has(index - 1, word))
                : Stream.of("SELECT", "WHERE", "AND", "OR", "SET", "BY", "AS", "=", "<", ">", "+", "-")
                        .noneMatch(word -> source.has(index - 1, word));
    }

    private static boolean isProgram(Source source, int index) {
        int kind = index - (source.has(index - 2, "IF", "EXISTS") ? 3 : source.has(index - 2, "NOT", "EXISTS") ? 4 : 1);
        return Stream.of("PROCEDURE", "TRIGGER").anyMatch(word -> source.has(kind, word))
                || (source.has(0, "DROP") && kind == 1 && (source.has(1, "FUNCTION") || source.has(1, "EVENT")));
    }

    boolean isEmpty() {
        return found.isEmpty() && !strays;
    }

    /** Whether any is known to be encrypted. */
    boolean hasCells() {
        return !found.isEmpty();
    }

    /** Whether any has an entry in the catalogue of cells, or may have. */
    boolean hasEntries() {
        return unsettled || found.values().stream().anyMatch(relation -> !relation.isPacked());
    }

    /** Whether the statement could read or write one of their encrypted columns, by its name or without it. */
    boolean mayInvolve() {
        return namesSecret()
                || (!changing.isEmpty()
                        && Stream.of("INSERT", "REPLACE", "LOAD").anyMatch(word -> source.has(0, word)))
                || found.values().stream().anyMatch(Relation.View.class::isInstance)
                || (hasCells() && IntStream.range(0, source.tokens().size()).anyMatch(this::takesAllColumns))
                || found.keySet().stream().anyMatch(this::isInsertedInto);
    }

    boolean namesSecret() {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        names.addAll(changing);
        for (Relation relation : found.values()) {
            if (relation instanceof Relation.Table table) {
                for (Field field : table.fields()) {
                    // SQL on the packs themselves often gives a result the column's name.
                    if (!(field instanceof Field.Plain) && !(table.isPacked() && isOnlyAlias(field.name()))) {
                        names.addAll(List.of(field.name(), Schema.stored(field.name())));
                    }
                }
            }
        }
        return IntStream.range(0, source.tokens().size())
                .filter(i -> !(source.has(0, "CREATE") && follows(i, "INDEX") && source.has(i + 1, "ON")))
                .mapToObj(source.tokens()::get)
                .anyMatch(token -> token.mayBeName() && names.contains(token.value()));
    }

    /** Whether it may change the place of a packed table's row, and with that the values that the row has. */
    boolean mayMoveRows() {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (Relation relation : found.values()) {
            Field.Packing packing = relation instanceof Relation.Table table ? table.packing() : null;
            if (packing != null) {
                names.addAll(List.of(packing.rowColumn(), Schema.PACK, "_rowid"));
            }
        }
        return (source.has(0, "UPDATE") || source.has(0, "WITH"))
                && source.tokens().stream().anyMatch(token -> token.mayBeName() && names.contains(token.value()));
    }

    boolean mayChangePacked() {
        return (source.has(0, "DELETE") || source.has(0, "UPDATE"))
                && found.values().stream().anyMatch(Relation::isPacked);
    }

    private boolean isOnlyAlias(String name) {
        return IntStream.range(0, source.tokens().size())
                .allMatch(
                        i -> follows(i, "AS") || !source.tokens().get(i).value().equalsIgnoreCase(name));
    }

    boolean follows(int index, String... words) {
        return Stream.of(words).anyMatch(word -> source.has(index - 1, word));
    }

    private boolean isInsertedInto(int index) {
        int first = index;
        while (follows(first, "INTO", "TABLE", "IGNORE", "LOW_PRIORITY", "HIGH_PRIORITY", "DELAYED")
                || (first > 0 && source.tokens().get(first - 1).kind() == Token.Kind.HINT)) {
            first--;
        }
        return source.has(first, "INTO") || follows(first, "INSERT", "REPLACE");
    }

    private boolean takesAllColumns(int index) {
        return source.has(index, "NATURAL")
                || (source.has(index, "TABLE")
                        && found.containsKey(index + 1)
                        && !follows(index, "ALTER", "TRUNCATE", "LOCK"))
                || (source.has(index, "*")
                        && (index + 1 == source.tokens().size()
                                || Stream.of("FROM", ",", "INTO", ";").anyMatch(word -> source.has(index + 1, word))));
    }
}
