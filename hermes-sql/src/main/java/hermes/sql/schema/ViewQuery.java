package hermes.sql.schema;

import hermes.client.catalogue.Declared;
import hermes.client.inventory.Place;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Binder;
import hermes.sql.bind.Bound;
import hermes.sql.finish.Reading;
import hermes.sql.parse.Lexer;
import hermes.sql.parse.Parser;
import hermes.sql.parse.Query;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Statement;
import hermes.sql.parse.Token;
import hermes.sql.parse.Tokens;
import hermes.sql.parse.UnreadableException;
import hermes.sql.run.Execution;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The query of a new view. The server never sees it, so what the server would fix when it makes a view is fixed here.
 */
final class ViewQuery {
    private static final int MAX_NAME_LENGTH = 64;
    private static final int TOO_MANY_ARGUMENTS = 200;
    private static final int WRONG_ARGUMENTS_OF_ROUTINE = 1318;
    private static final String[] AFTER_FROM = {
        "WHERE", "GROUP", "HAVING", "WINDOW", "ORDER", "LIMIT", "UNION", "EXCEPT", "INTERSECT", "FOR", "LOCK", ")"
    };

    private final Execution execution;
    private final Source source;

    ViewQuery(Execution execution, Scan query) throws SqlException {
        if (query.isDone()) {
            throw query.unreadable();
        }
        this.execution = execution;
        Source whole = query.source();
        List<Token> tokens =
                whole.tokens().subList(query.rest().from(), query.rest().to());
        this.source = new Source(
                whole.text(),
                tokens.get(0).start(),
                tokens.get(tokens.size() - 1).end(),
                tokens,
                whole.dialect());
    }

    /** The encrypted tables and views that it may read. */
    Set<Place> encrypted(boolean ignoresCase) throws SqlException {
        Set<Place> places = new LinkedHashSet<>();
        Set<String> watched = execution.shared().watched();
        List<Token> tokens = source.tokens();
        for (int i = 0; i < tokens.size(); i++) {
            String name = tokens.get(i).value();
            String database =
                    source.has(i - 1, ".") && i > 1 ? tokens.get(i - 2).value() : execution.database();
            if (tokens.get(i).mayBeName()
                    && database != null
                    && !source.has(i - 1, "AS")
                    && watched.contains(name.toLowerCase(Locale.ROOT))
                    && execution.shared().find(database, name) != null) {
                places.add(Place.of(ignoresCase, database, name));
            }
        }
        return places;
    }

    /** @param suspected whether its words leave that open. If not, it need not be readable */
    boolean involvesSecrets(boolean suspected) throws SqlException, IOException {
        try {
            Parser.parse(source);
        } catch (UnreadableException e) {
            if (!suspected) {
                return false;
            }
        }
        return !(bind() instanceof Bound.Unchanged);
    }

    /** Their names. It fails if the proxy could not read the view. */
    List<String> columns(List<String> listed) throws SqlException, IOException {
        List<Column> columns = Reading.describe(execution, source, bind());
        if (!listed.isEmpty() && listed.size() != columns.size()) {
            throw Errors.columnListLength();
        }
        List<String> names = new ArrayList<>();
        for (Column column : columns) {
            String name = listed.isEmpty() ? execution.results().decode(column.name()) : listed.get(names.size());
            name = listed.isEmpty() && name.length() > MAX_NAME_LENGTH ? "Name_exp_" + (names.size() + 1) : name;
            ColumnOrder.requireValid(name);
            if (Declared.has(names, name)) {
                throw Errors.duplicateColumn(name);
            } else if (listed.isEmpty() && hasNumber(name)) {
                throw Refusal.STATEMENT.of(
                        "a CREATE VIEW whose column " + (names.size() + 1) + " has a number and no alias");
            }
            names.add(name);
        }
        return names;
    }

    /** In the default mode, and with its stars written out, since a later column is no part of the view. */
    String text() throws SqlException, IOException {
        Map<Span, String> changes = new HashMap<>();
        List<Token> tokens = source.tokens();
        for (int i = 0; i < tokens.size(); i++) {
            Token token = tokens.get(i);
            if (token.kind() == Token.Kind.VARIABLE || token.kind() == Token.Kind.PARAMETER) {
                throw Errors.of(1351, "HY000", "View's SELECT contains a variable or parameter");
            }
            DefaultMode.require(source, token);
            if (token.is("NATURAL")) {
                throw Refusal.STATEMENT.of("a CREATE VIEW with a NATURAL join, which a later column would change,");
            } else if (source.has(i, "(", "SELECT")) {
                requireNoBareOuterName(
                        new Scan(source, new Span(i, tokens.size())).bracket().rest());
            } else if (token.kind() == Token.Kind.QUOTED_NAME || callsStoredFunction(i)) {
                changes.put(new Span(i, i + 1), Quoting.name(token.value()));
            } else if (token.is("*") && (source.has(i + 1, ",") || source.has(i + 1, "FROM"))) {
                writeOut(i, changes);
            }
        }
        String text = Tokens.render(source, new Span(0, tokens.size()), changes);
        try {
            return GroupAliases.asPositions(
                    Lexer.first(text, 0, source.dialect()),
                    query -> !unknownColumn(query).isEmpty());
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of(String.valueOf(e.getMessage()));
        }
    }

    /** Its name goes in quotes, as the server has it, so that a reader in another database can tell. */
    private boolean callsStoredFunction(int index) throws IOException {
        Token token = source.tokens().get(index);
        String database = execution.database();
        if (database == null
                || token.kind() != Token.Kind.WORD
                || !source.has(index + 1, "(")
                || source.has(index - 1, ".")) {
            return false;
        }
        // One of the server's own wins over a stored one of its name, and takes such a call otherwise.
        int stored = errorOfCall(Quoting.name(database, token.value()));
        return (stored == 0 || stored == WRONG_ARGUMENTS_OF_ROUTINE) && errorOfCall(token.value()) == stored;
    }

    /** 0 for none. */
    private int errorOfCall(String function) throws IOException {
        try {
            execution.describe("SELECT " + function + "(" + "0, ".repeat(TOO_MANY_ARGUMENTS) + "0)");
            return 0;
        } catch (SqlException e) {
            return e.error().code();
        }
    }

    /** Such a label has the constant in it, and the server hears the names of a view's columns. */
    private boolean hasNumber(String label) {
        return label.matches("(?s)(.*[^\\p{L}\\w$])?\\d.*")
                && source.tokens().stream()
                        .noneMatch(token -> token.kind() != Token.Kind.NUMBER
                                && token.value().equals(label));
    }

    private Bound bind() throws SqlException, IOException {
        try {
            Statement statement = Parser.parse(source);
            if (statement instanceof Query) {
                return Binder.bind(execution, source, statement);
            }
            throw Errors.syntax("a view needs a query");
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of(String.valueOf(e.getMessage()));
        }
    }

    /** A column that a subquery's own table gains later would capture such a name. */
    private void requireNoBareOuterName(Span subquery) throws SqlException, IOException {
        Map<Span, String> outer = new HashMap<>();
        for (int known = -1; known < outer.size(); ) {
            known = outer.size();
            String name = unknownColumn(Tokens.render(source, subquery, outer));
            if (!name.isEmpty() && !name.contains(".")) {
                throw Refusal.STATEMENT.of(
                        "a CREATE VIEW whose subquery names the outer column " + name + " without its table");
            }
            for (int i = subquery.from() + 2; i < subquery.to(); i++) {
                if (source.has(i - 1, ".")
                        && ("." + name)
                                .endsWith("." + source.tokens().get(i - 2).value() + "."
                                        + source.tokens().get(i).value())) {
                    outer.put(new Span(source.has(i - 3, ".") ? i - 4 : i - 2, i + 1), "1");
                }
            }
        }
    }

    /** Empty if it has none, or another fault, which comes of being taken out of its statement. */
    private String unknownColumn(String query) throws IOException {
        try {
            Reading.describe(execution, query);
            return "";
        } catch (SqlException e) {
            Matcher name = Pattern.compile("(?s)[^']*'(.*)' [^']*'[^']*'")
                    .matcher(Encoding.UTF_8.decode(e.error().message()));
            return e.error().code() == Errors.UNKNOWN_COLUMN && name.matches() ? name.group(1) : "";
        }
    }

    private void writeOut(int star, Map<Span, String> changes) throws SqlException, IOException {
        int first = star;
        while (source.has(first - 1, ".")) {
            first -= 2;
        }
        Scan in = new Scan(source, new Span(star, source.tokens().size()));
        in.until("FROM");
        in.next();
        Scan from = in.until(AFTER_FROM);
        if (source.has(first - 3, "EXISTS", "(", "SELECT") || hasFixedColumns(from.copy())) {
            return;
        } else if (from.names().stream().anyMatch(this::isCommonTable)) {
            throw Refusal.STATEMENT.of("a CREATE VIEW with a star over a joined common table expression");
        }
        Span item = new Span(first, star + 1);
        // The columns of a lone table whose rows the proxy finishes are described by the tables inside it.
        boolean joined = from.contains(",", "JOIN", "STRAIGHT_JOIN") || from.sees("(");
        List<String> names = new ArrayList<>();
        for (Column column : Reading.describe(
                execution, "SELECT " + Tokens.render(source, item, Map.of()) + " FROM " + from.text())) {
            String table = first < star
                    ? source.tokens().get(star - 2).value()
                    : joined ? execution.results().decode(column.table()) : "";
            String name = execution.results().decode(column.name());
            names.add(table.isEmpty() ? Quoting.name(name) : Quoting.name(table, name));
        }
        changes.keySet().removeIf(span -> span.from() >= item.from());
        changes.put(item, String.join(", ", names));
    }

    /** Whether it is one derived table or common table expression, whose own stars are written out. */
    private boolean hasFixedColumns(Scan from) throws SqlException {
        if (from.contains(",", "JOIN", "STRAIGHT_JOIN")) {
            return false;
        }
        return from.sees("(") ? from.bracket().sees("SELECT", "WITH") : isCommonTable(from.name()) && !from.sees(".");
    }

    private boolean isCommonTable(String name) {
        return IntStream.range(1, source.tokens().size())
                .anyMatch(i -> source.tokens().get(i).value().equalsIgnoreCase(name)
                        && Stream.of("WITH", "RECURSIVE", ",").anyMatch(word -> source.has(i - 1, word))
                        && (source.has(i + 1, "AS", "(") || (source.has(i + 1, "(") && definesAfterList(i + 1))));
    }

    private boolean definesAfterList(int bracket) {
        Scan in = new Scan(source, new Span(bracket + 1, source.tokens().size()));
        in.until(")");
        return in.sees(") AS (");
    }
}
