package hermes.sql.schema;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.text.Encoding;
import hermes.sql.text.Refusal;
import java.util.Map;
import java.util.Set;

/** The SQL in an entry is read in the server's default mode, whatever its author's was. */
final class DefaultMode {
    private DefaultMode() {}

    /** Fails if a token would mean something else there. */
    static void require(Source source, Token token) throws SqlException {
        Set<String> modes = source.dialect().modes();
        String written = source.text().substring(token.start(), token.end());
        if (Encoding.hasRawBytes(written)) {
            throw Refusal.STATEMENT.of("a definition with bytes that are no text");
        }
        Map<String, Boolean> differs = Map.of(
                "ORACLE",
                true,
                "PIPES_AS_CONCAT",
                token.is("||"),
                "HIGH_NOT_PRECEDENCE",
                token.is("NOT"),
                "EMPTY_STRING_IS_NULL",
                token.kind() == Token.Kind.STRING && token.value().isEmpty(),
                "NO_BACKSLASH_ESCAPES",
                token.kind() == Token.Kind.STRING && written.contains("\\"));
        for (Map.Entry<String, Boolean> mode : differs.entrySet()) {
            if (mode.getValue() && modes.contains(mode.getKey())) {
                throw Refusal.STATEMENT.of("a definition whose meaning depends on the mode " + mode.getKey());
            }
        }
    }
}
