package hermes.sql.bind;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Token;
import hermes.sql.parse.Tokens;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A view's query runs in its reader's session, and must mean there what it meant in its author's. */
final class ViewText {
    private ViewText() {}

    static Context context(Context reader, Relation.View view) throws SqlException, IOException {
        Context own = reader.ofDefinition(view.query(), view.database());
        Source source = own.source();
        int size = source.tokens().size();
        if (IntStream.range(0, size).anyMatch(i -> isFreeText(source, i))) {
            requireSameCase(reader.environment(), view);
        }
        Map<Span, String> calls = new HashMap<>();
        for (int i = 0; i < size && !view.database().equals(reader.environment().database()); i++) {
            if (isStoredFunction(source, i)) {
                calls.put(
                        new Span(i, i + 1),
                        Quoting.name(view.database(), source.tokens().get(i).value()));
            }
        }
        return calls.isEmpty()
                ? own
                : reader.ofDefinition(Tokens.render(source, new Span(0, size), calls), view.database());
    }

    /** A definition has the name of such a function in quotes, and those of the server's own without. */
    private static boolean isStoredFunction(Source source, int index) {
        if (source.tokens().get(index).kind() != Token.Kind.QUOTED_NAME
                || !source.has(index + 1, "(")
                || Stream.of(".", ")", "AS").anyMatch(word -> source.has(index - 1, word))) {
            return false;
        }
        int close = index + 1;
        while (close < source.tokens().size() && !source.has(close, ")")) {
            close++;
        }
        // A common table expression's list of columns looks alike.
        return !source.has(close + 1, "AS", "(");
    }

    /** Whether it is a word that may keep the session's collation, with no column beside it to give it one. */
    private static boolean isFreeText(Source source, int index) {
        Token token = source.tokens().get(index);
        return token.kind() == Token.Kind.STRING
                && token.value().matches("(?s)[^%]*\\p{L}[^%]*")
                && !source.has(index - 1, "AS")
                && !(Stream.of("=", "<>", "!=", "LIKE").anyMatch(word -> source.has(index - 1, word))
                        && source.tokens().get(index - 2).mayBeName());
    }

    /** A description tells only whether a collation is binary, and costs no statement. */
    private static void requireSameCase(Environment environment, Relation.View view) throws SqlException, IOException {
        boolean binary = view.collation().matches("binary|.*_bin");
        List<Column> both = environment.describe(
                "SELECT 'a', _utf8mb4'a' COLLATE " + (binary ? "utf8mb4_bin" : "utf8mb4_general_ci"));
        if (both != null && ((both.get(0).flags() ^ both.get(1).flags()) & Column.BINARY_FLAG) != 0) {
            throw Refusal.UNREADABLE.of("the texts of the view " + view.name() + ", unless collation_connection is "
                    + view.collation() + " as when that was made,");
        }
    }
}
