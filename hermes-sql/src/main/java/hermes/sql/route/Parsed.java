package hermes.sql.route;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Binder;
import hermes.sql.bind.Bound;
import hermes.sql.parse.Parser;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Statement;
import hermes.sql.parse.Token;
import hermes.sql.parse.Tokens;
import hermes.sql.parse.UnreadableException;
import hermes.sql.run.Execution;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A statement that is parsed when that is first needed, and only once. */
final class Parsed {
    private static final Set<Token.Kind> CONSTANTS =
            Set.of(Token.Kind.NUMBER, Token.Kind.STRING, Token.Kind.BITS, Token.Kind.PARAMETER);

    private final Source source;
    private @Nullable Statement statement;
    private @Nullable String trouble;

    Parsed(Source source) {
        this.source = source;
    }

    Source source() {
        return source;
    }

    boolean hasConstants() {
        return source.tokens().stream().anyMatch(token -> CONSTANTS.contains(token.kind()));
    }

    boolean isReadable() {
        if (statement == null && trouble == null) {
            try {
                statement = Parser.parse(source);
            } catch (UnreadableException e) {
                trouble = String.valueOf(e.getMessage());
            }
        }
        return statement != null;
    }

    Statement statement() throws SqlException {
        if (!isReadable()) {
            throw Refusal.UNREADABLE.of(String.valueOf(trouble));
        }
        return Objects.requireNonNull(statement);
    }

    Bound bind(Execution execution) throws SqlException, IOException {
        requireValid(execution);
        return afresh(execution, () -> Binder.bind(execution, source, statement()));
    }

    /** Binds a statement. */
    interface Binding<T> {
        T bind() throws SqlException, IOException;
    }

    /** A name that is unknown may be that of a column which someone has just added, so it is looked up again. */
    static <T> T afresh(Execution execution, Binding<T> binding) throws SqlException, IOException {
        try {
            return binding.bind();
        } catch (SqlException e) {
            if (!Errors.mayBeStale(e)) {
                throw e;
            }
            execution.forgetTables();
            return binding.bind();
        }
    }

    /** Whether what cannot be read is invalid, only the server can say. It is shown no constant and no comment. */
    private void requireValid(Execution execution) throws SqlException, IOException {
        if (isReadable()) {
            return;
        }
        Map<Span, String> masks = new HashMap<>();
        for (int i = 0; i < source.tokens().size(); i++) {
            Token token = source.tokens().get(i);
            // A mistyped amount, such as 5000O, is a word.
            if (CONSTANTS.contains(token.kind())
                    || token.kind() == Token.Kind.HINT
                    || token.value().matches("(?s)\\d.*|.*\\d{3}.*")) {
                masks.put(
                        new Span(i, i + 1),
                        switch (token.kind()) {
                            case STRING -> "''";
                            case BITS -> "X'00'";
                            case HINT -> "";
                            case WORD, QUOTED_NAME -> "x";
                            default -> "1";
                        });
            }
        }
        try {
            execution.describe(Tokens.render(source, new Span(0, source.tokens().size()), masks));
        } catch (SqlException e) {
            if (e.error().code() == Errors.SYNTAX) {
                throw e;
            }
        }
    }
}
