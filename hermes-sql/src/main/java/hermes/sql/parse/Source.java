package hermes.sql.parse;

import java.util.List;

/**
 * One statement's tokens, without its semicolon. What an executable comment holds is among them if the server would run
 * it.
 *
 * @param text the whole query, which may hold other statements too
 * @param start where the statement's own text starts, with the comments before it
 * @param end where that ends: at its semicolon, or at the end of the query
 */
public record Source(String text, int start, int end, List<Token> tokens, Dialect dialect) {
    public String ownText() {
        return text.substring(start, end);
    }

    /** Whether these keywords or symbols stand at this index and after it. */
    public boolean has(int index, String... words) {
        for (int i = 0; i < words.length; i++) {
            if (index < 0
                    || index + i >= tokens.size()
                    || !tokens.get(index + i).is(words[i])) {
                return false;
            }
        }
        return true;
    }

    /** Without the text, which may hold amounts. */
    @Override
    public String toString() {
        return tokens.size() + " tokens";
    }
}
