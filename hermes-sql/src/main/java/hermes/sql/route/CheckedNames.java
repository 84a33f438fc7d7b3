package hermes.sql.route;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Token;
import hermes.sql.parse.Tokens;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.text.Errors;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A statement that could pass, unless a name in it is a mistyped encrypted column's. Only the server knows the columns
 * of an ordinary table, so it is first asked about the statement without its numbers.
 */
record CheckedNames(Request request, Parsed parsed) implements Task {
    private static final Pattern NUMERAL = Pattern.compile("\\s*[-+.]*\\d[\\d.,]*([eE][-+]?\\d+)?\\s*");

    /** A parameter is none: the server fails on the name when it prepares, before it is sent a value. */
    static boolean mayHoldAmount(Source source) {
        return source.tokens().stream().anyMatch(CheckedNames::mayBeAmount);
    }

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        requireKnownNames(execution);
        // Only a query that the proxy has bound can give a prepared statement all the bits of a FLOAT.
        Task task = execution.isBinary() && parsed.isReadable() ? new DataTask(parsed) : new Replay(request.whole());
        return task.run(execution, answer);
    }

    @Override
    public List<Column> describe(Execution execution) throws SqlException, IOException {
        requireKnownNames(execution);
        return new Replay(request.whole()).describe(execution);
    }

    void requireKnownNames(Execution execution) throws SqlException, IOException {
        Source source = parsed.source();
        List<Token> tokens = source.tokens();
        Map<Span, String> masks = new HashMap<>();
        for (int i = 0; i < tokens.size(); i++) {
            if (mayBeAmount(tokens.get(i))) {
                masks.put(new Span(i, i + 1), tokens.get(i).kind() == Token.Kind.STRING ? "'1'" : "1");
            }
        }
        try {
            execution.describe(Tokens.render(source, new Span(0, tokens.size()), masks));
        } catch (SqlException e) {
            // Any other fault may be the masks' doing, and so is a missing column that a number gave its name to.
            String message = execution.results().decode(e.error().message());
            if (e.error().code() == Errors.UNKNOWN_COLUMN && !message.matches("(?s)[^']*'([^']*\\W)?\\d.*")) {
                throw e;
            }
        }
    }

    private static boolean mayBeAmount(Token token) {
        return token.kind() == Token.Kind.NUMBER
                || (token.kind() == Token.Kind.STRING
                        && NUMERAL.matcher(token.value()).matches());
    }
}
