package hermes.sql.parse;

import hermes.sql.parse.Token.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/** A place among a statement's tokens. It only moves forward, so a tree that brings it to the end has them all. */
final class Cursor {
    private static final Set<String> AFTER_QUERY = Words.set("UNION EXCEPT INTERSECT ORDER LIMIT )");

    final Source source;
    private final String[] words;
    private final int[] closers;
    private final BitSet queries = new BitSet();
    private int at;

    Cursor(Source source) throws UnreadableException {
        this.source = source;
        words = new String[source.tokens().size()];
        closers = new int[words.length];
        Arrays.setAll(words, this::spell);
        int[] open = new int[Depth.NESTING];
        int depth = 0;
        for (int i = 0; i < words.length; i++) {
            if (is(i, "(")) {
                if (depth == open.length) {
                    throw Depth.tooNested();
                }
                open[depth++] = i;
            } else if (is(i, ")")) {
                if (depth == 0) {
                    throw unexpected(i);
                }
                close(open[--depth], i);
            }
        }
        if (depth > 0) {
            throw new UnreadableException("a parenthesis that is never closed");
        }
    }

    private String spell(int index) {
        Token token = token(index);
        if (token.kind() != Kind.WORD) {
            return token.kind() == Kind.SYMBOL ? token.value() : "";
        }
        boolean afterDot = source.has(index - 1, ".") && touchesNext(index - 1);
        boolean beforeDot = source.has(index + 1, ".")
                && touchesNext(index)
                && touchesNext(index + 1)
                && kind(index + 2) == Kind.WORD;
        return afterDot || beforeDot ? "" : Words.capitals(token.value());
    }

    private void close(int open, int close) {
        closers[open] = close;
        int first = open + 1;
        if (is(first, "SELECT")
                || is(first, "WITH")
                || (opensQuery(first) && AFTER_QUERY.contains(word(closers[first] + 1)))) {
            queries.set(open);
        }
    }

    Token token(int index) {
        return source.tokens().get(index);
    }

    /** Past either end there are only symbols, which match nothing. */
    Kind kind(int index) {
        return index >= 0 && index < words.length ? token(index).kind() : Kind.SYMBOL;
    }

    /** A symbol, or a word in capitals. Empty for anything else, and for a word that a dot makes a name. */
    String word(int index) {
        return index >= 0 && index < words.length ? words[index] : "";
    }

    boolean is(int index, String word) {
        return word(index).equals(word);
    }

    boolean has(int index, String... phrase) {
        for (int i = 0; i < phrase.length; i++) {
            if (!is(index + i, phrase[i])) {
                return false;
            }
        }
        return true;
    }

    boolean isName(int index) {
        return kind(index) == Kind.QUOTED_NAME
                || (kind(index) == Kind.WORD && !Words.isReserved(word(index), source.dialect()));
    }

    boolean touchesNext(int index) {
        return index + 1 < words.length
                && token(index).end() == token(index + 1).start();
    }

    /** The index of the parenthesis that closes this one. */
    int closer(int open) {
        return closers[open];
    }

    boolean opensQuery(int index) {
        return queries.get(index);
    }

    boolean mariadb() {
        return source.dialect().mariadb();
    }

    boolean hasMode(String mode) {
        return source.dialect().modes().contains(mode);
    }

    int size() {
        return words.length;
    }

    int at() {
        return at;
    }

    String word() {
        return word(at);
    }

    boolean sees(String... phrase) {
        return has(at, phrase);
    }

    boolean take(String... phrase) {
        boolean found = sees(phrase);
        at += found ? phrase.length : 0;
        return found;
    }

    void expect(String... phrase) throws UnreadableException {
        require(take(phrase));
    }

    void require(boolean condition) throws UnreadableException {
        if (!condition) {
            throw unexpected(at);
        }
    }

    Token next() throws UnreadableException {
        require(at < words.length);
        return token(at++);
    }

    void advanceTo(int index) throws UnreadableException {
        require(index >= at && index <= words.length);
        at = index;
    }

    String name() throws UnreadableException {
        require(isName(at));
        return next().value();
    }

    /** Names in parentheses, or none if no parenthesis is next. */
    List<String> names() throws UnreadableException {
        List<String> names = new ArrayList<>();
        if (take("(")) {
            do {
                names.add(name());
            } while (take(","));
            expect(")");
        }
        return List.copyOf(names);
    }

    Span since(int from) {
        return new Span(from, at);
    }

    /** Names only keywords and symbols, since anything else may be a constant, or a mistyped one. */
    UnreadableException unexpected(int index) {
        if (index >= words.length) {
            return new UnreadableException("a statement that ends too early");
        }
        boolean shown = kind(index) == Kind.SYMBOL || Words.isReserved(word(index), source.dialect());
        boolean constant = Set.of("TRUE", "FALSE", "NULL").contains(word(index));
        return new UnreadableException((shown && !constant ? "'" + word(index) + "'" : "the syntax") + " at character "
                + (token(index).start() - source.start() + 1));
    }
}
