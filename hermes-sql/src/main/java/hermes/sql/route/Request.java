package hermes.sql.route;

import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Lexer;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Token;
import hermes.sql.parse.Tokens;
import hermes.sql.parse.UnreadableException;
import hermes.sql.run.Variables;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a query.
 *
 * @param whole with MariaDB's SET STATEMENT, if it has one
 * @param source without that
 * @param prefix that alone
 * @param variables the session's, as that changes them
 * @param compound whether it is a routine or a block, with all that follows it in the query, since only the server can
 *     tell where that ends
 */
public record Request(Source whole, Source source, String prefix, Variables variables, boolean compound) {
    private static final Set<String> READING_MODES =
            Set.of("ANSI_QUOTES", "NO_BACKSLASH_ESCAPES", "PIPES_AS_CONCAT", "HIGH_NOT_PRECEDENCE", "ORACLE");
    private static final List<String> BLOCKS = List.of("IF", "CASE", "LOOP", "WHILE", "REPEAT", "FOR", "DECLARE");
    private static final List<String> ROUTINES = List.of("PROCEDURE", "FUNCTION", "TRIGGER", "EVENT", "PACKAGE");

    /** The first statement of a query. */
    public static Request first(String text, Variables variables) throws SqlException {
        variables.statements().requireCertain(text);
        return at(text, 0, variables);
    }

    /** A later one, in the first one's character set or with nothing but ASCII from there on. */
    public static Request at(String text, int start, Variables variables) throws SqlException {
        Source whole = lex(text, start, variables);
        boolean compound = isCompound(whole);
        if (compound) {
            List<Token> tokens = new ArrayList<>(whole.tokens());
            for (Source part = whole; part.end() < text.length(); ) {
                tokens.add(new Token(Token.Kind.SYMBOL, part.end(), part.end() + 1, ";"));
                part = lex(text, part.end() + 1, variables);
                tokens.addAll(part.tokens());
            }
            whole = new Source(text, start, text.length(), tokens, whole.dialect());
        }
        return whole.has(0, "SET", "STATEMENT") && variables.dialect().mariadb()
                ? prefixed(whole, variables)
                : new Request(whole, whole, "", variables, compound);
    }

    /**
     * For a later execution. The server would keep the meaning that the text had, and the proxy's steps are read in the
     * present state.
     *
     * @param home the database in which it was prepared
     */
    public Request again(@Nullable String home, Variables session, @Nullable String database) throws SqlException {
        if (!Objects.equals(database, home)
                || (!session.statements().name().equals(variables.statements().name())
                        && !Encoding.isAscii(whole.text()))
                || READING_MODES.stream()
                        .anyMatch(mode -> session.dialect().modes().contains(mode)
                                != variables.dialect().modes().contains(mode))) {
            throw Errors.of(
                    1615,
                    "HY000",
                    "Prepared statement needs to be re-prepared, since the database, the character set or"
                            + " sql_mode has changed");
        }
        return prefix.isEmpty() ? new Request(whole, source, prefix, session, compound) : prefixed(whole, session);
    }

    /** Where the next statement starts; -1 if only semicolons, spaces and comments follow. */
    public int next() {
        for (int start = whole.end() + 1; start < whole.text().length(); ) {
            char first = whole.text().charAt(start);
            if (" \t\r\n;".indexOf(first) >= 0) {
                start++;
                continue;
            } else if (Character.isLetter(first)) {
                return whole.end() + 1;
            }
            try {
                Source rest = Lexer.first(whole.text(), start, whole.dialect());
                if (!rest.tokens().isEmpty()) {
                    return whole.end() + 1;
                }
                start = rest.end() + 1;
            } catch (UnreadableException e) {
                // It may be readable in the mode that this statement sets.
                return whole.end() + 1;
            }
        }
        return -1;
    }

    /** Whether the server's reports of the session could be wrong after it, or stop. */
    public boolean upsetsState() {
        return whole.tokens().stream()
                .limit(
                        whole.has(0, "SET") && prefix.isEmpty()
                                ? Long.MAX_VALUE
                                : whole.tokens().size() - source.tokens().size())
                .map(token -> token.value().toLowerCase(Locale.ROOT))
                .anyMatch(word ->
                        word.contains("session_track") || (!prefix.isEmpty() && SessionState.FOLLOWED.contains(word)));
    }

    /** Fails if a hint or the prefix changes, for this statement alone, a variable that the proxy must know. */
    void requireOwnVariables() throws SqlException {
        for (String name : SessionState.FOLLOWED) {
            boolean hinted = source.tokens().stream()
                    .anyMatch(token -> token.kind() == Token.Kind.HINT
                            && token.value().toLowerCase(Locale.ROOT).contains(name));
            boolean followed =
                    name.equals("sql_select_limit") && prefix.matches(".*(?i)sql_select_limit ?= ?\\d+\\b.*");
            if (hinted || (prefix.toLowerCase(Locale.ROOT).contains(name) && !followed)) {
                throw Refusal.SETTING.of(name);
            }
        }
    }

    /** The statement that starts at one of its tokens. */
    static Source from(Source source, int index) {
        List<Token> tokens = source.tokens().subList(index, source.tokens().size());
        return new Source(
                source.text(),
                tokens.isEmpty() ? source.end() : tokens.get(0).start(),
                source.end(),
                tokens,
                source.dialect());
    }

    private static Request prefixed(Source whole, Variables session) throws SqlException {
        Variables variables = session;
        for (int i = 2; i < whole.tokens().size(); i++) {
            if (whole.has(i, "sql_select_limit", "=")
                    && i + 2 < whole.tokens().size()
                    && whole.tokens().get(i + 2).value().matches("\\d{1,20}")) {
                variables = variables.withSelectLimit(whole.tokens().get(i + 2).value());
            } else if (whole.has(i, "FOR") && !whole.has(i + 1, "SET", "STATEMENT")) {
                return new Request(
                        whole,
                        from(whole, i + 1),
                        Tokens.render(whole, new Span(0, i + 1), Map.of()) + " ",
                        variables,
                        isCompound(from(whole, i + 1)));
            }
        }
        throw Errors.syntax("SET STATEMENT lacks its FOR");
    }

    private static boolean isCompound(Source source) {
        if (source.has(0, "CREATE") || source.has(0, "ALTER")) {
            int body = IntStream.range(0, source.tokens().size())
                    .filter(i -> source.has(i, "TABLE") || source.has(i, "VIEW") || source.has(i, "INDEX"))
                    .findFirst()
                    .orElse(source.tokens().size());
            return IntStream.range(1, body).anyMatch(i -> ROUTINES.stream().anyMatch(word -> source.has(i, word)));
        }
        return source.has(0, "BEGIN", "NOT")
                || source.has(1, ":")
                || BLOCKS.stream().anyMatch(word -> source.has(0, word));
    }

    private static Source lex(String text, int start, Variables variables) throws SqlException {
        try {
            return Lexer.first(text, start, variables.dialect());
        } catch (UnreadableException e) {
            throw Errors.syntax("Hermes cannot read " + e.getMessage());
        }
    }
}
