package hermes.client.layout;

import hermes.client.jdbc.Dialect;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A stretch of SQL as its tokens, without spaces and comments. Its text is cut from the original, unchanged. */
public final class Phrase {
    private static final Token NONE = new Token(Token.Kind.SPACE, "");

    private final String source;
    private final List<Located> tokens;

    private record Located(Token token, int start) {}

    private Phrase(String source, List<Located> tokens) {
        this.source = source;
        this.tokens = tokens;
    }

    public static Phrase of(String sql) {
        return of(sql, Dialect.DEFAULT::hasMode);
    }

    public static Phrase of(String sql, Predicate<String> hasMode) {
        List<Located> tokens = new ArrayList<>();
        int at = 0;
        for (Token token : Token.split(sql, hasMode)) {
            if (token.kind() != Token.Kind.SPACE && token.kind() != Token.Kind.COMMENT) {
                tokens.add(new Located(token, at));
            }
            at += token.text().length();
        }
        return new Phrase(sql, tokens);
    }

    public int size() {
        return tokens.size();
    }

    /** Outside the phrase, a token that is nothing. */
    public Token at(int index) {
        return index >= 0 && index < size() ? tokens.get(index).token() : NONE;
    }

    public Phrase part(int from, int to) {
        return new Phrase(source, tokens.subList(from, to));
    }

    public Phrase from(int index) {
        return part(index, size());
    }

    public String text() {
        return size() == 0
                ? ""
                : source.substring(
                        start(0), start(size() - 1) + at(size() - 1).text().length());
    }

    /** Its tokens with a space between them, and a 0 for each string. */
    public String withoutStrings() {
        return tokens.stream()
                .map(each -> each.token().kind() == Token.Kind.STRING
                        ? "0"
                        : each.token().text())
                .collect(Collectors.joining(" "));
    }

    /** Where a token starts in the original. */
    public int start(int index) {
        return tokens.get(index).start();
    }

    /** The first place, outside all brackets, where tokens match these patterns; or -1. */
    public int find(String... patterns) {
        for (int i = 0; i < size(); i = next(i)) {
            int matched = 0;
            while (matched < patterns.length && at(i + matched).is(patterns[matched])) {
                matched++;
            }
            if (matched == patterns.length) {
                return i;
            }
        }
        return -1;
    }

    /** The index after a token, or after the bracket that it opens. */
    public int next(int index) {
        int depth = 0;
        int i = index;
        do {
            String text = at(i++).text();
            depth += text.equals("(") ? 1 : text.equals(")") ? -1 : 0;
        } while (depth > 0 && i < size());
        return i;
    }

    /** What is inside the bracket that opens there. */
    public Phrase inside(int index) {
        return part(index + 1, next(index) - 1);
    }

    /** What is inside the bracket that follows a keyword. */
    public Optional<Phrase> bracketAfter(String keyword) {
        int at = find(keyword, "\\(");
        return at < 0 ? Optional.empty() : Optional.of(inside(at + 1));
    }

    /** The parts between its commas. */
    public List<Phrase> items() {
        List<Phrase> items = new ArrayList<>();
        Phrase rest = this;
        for (int comma = find(","); comma >= 0; comma = rest.find(",")) {
            items.add(rest.part(0, comma));
            rest = rest.from(comma + 1);
        }
        items.add(rest);
        return items;
    }

    public boolean mentions(String name) {
        return tokens.stream()
                .anyMatch(each -> each.token().isName() && each.token().bare().equalsIgnoreCase(name));
    }

    /** Those of these columns that it names. The server prints every column's name in quotes. */
    public List<String> uses(List<String> columns) {
        return columns.stream()
                .filter(column -> tokens.stream()
                        .map(Located::token)
                        .anyMatch(token -> token.kind() == Token.Kind.QUOTED
                                && token.bare().equalsIgnoreCase(column)))
                .toList();
    }
}
