package hermes.sql.schema;

import hermes.client.inventory.Place;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Token;
import hermes.sql.parse.Tokens;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a stretch of a statement's tokens from left to right. */
final class Scan {
    private final Source source;
    private final int end;
    private int at;

    Scan(Source source) {
        this(source, new Span(0, source.tokens().size()));
    }

    Scan(Source source, Span span) {
        this.source = source;
        this.at = span.from();
        this.end = span.to();
    }

    Source source() {
        return source;
    }

    int at() {
        return at;
    }

    boolean isDone() {
        return at >= end;
    }

    /** Whether one of these is next. Each is a keyword or a symbol, or several with spaces between them. */
    boolean sees(String... phrases) {
        return Stream.of(phrases).anyMatch(phrase -> has(at, phrase));
    }

    boolean take(String... phrases) {
        for (String phrase : phrases) {
            if (has(at, phrase)) {
                at += phrase.split(" ", -1).length;
                return true;
            }
        }
        return false;
    }

    void expect(String phrase) throws SqlException {
        if (!take(phrase)) {
            throw unreadable();
        }
    }

    void expectEnd() throws SqlException {
        if (!isDone()) {
            throw unreadable();
        }
    }

    Token next() throws SqlException {
        if (isDone()) {
            throw unreadable();
        }
        return source.tokens().get(at++);
    }

    String name() throws SqlException {
        if (isDone() || !source.tokens().get(at).mayBeName()) {
            throw unreadable();
        }
        return next().value();
    }

    /** The name of a table or view, as it is written. */
    Place place(@Nullable String database) throws SqlException {
        String first = take(".") ? null : name();
        if (first != null && take(".")) {
            return new Place(first, name());
        } else if (database == null) {
            throw Errors.noDatabase();
        }
        return new Place(database, first == null ? name() : first);
    }

    /** Passes MariaDB's limit on the wait for a lock. */
    void skipWait() throws SqlException {
        if (take("WAIT")) {
            next();
        } else {
            take("NOWAIT");
        }
    }

    /** Passes the bracket that opens here, and gives what is inside. */
    Scan bracket() throws SqlException {
        expect("(");
        Scan inside = until(")");
        expect(")");
        return inside;
    }

    /** Passes and gives all before the first of these that is outside brackets, or else the rest. */
    Scan until(String... phrases) {
        int from = at;
        for (int depth = 0; at < end && (depth > 0 || !sees(phrases)); at++) {
            depth += source.has(at, "(") ? 1 : source.has(at, ")") ? -1 : 0;
        }
        return new Scan(source, new Span(from, at));
    }

    /** Passes the rest, and gives the parts between its commas. */
    List<Scan> items() {
        List<Scan> items = new ArrayList<>();
        if (!isDone()) {
            do {
                items.add(until(","));
            } while (take(","));
        }
        return items;
    }

    Span rest() {
        return new Span(at, end);
    }

    Scan copy() {
        return new Scan(source, rest());
    }

    /** Whether one of these comes later, outside brackets. */
    boolean contains(String... phrases) {
        Scan ahead = copy();
        ahead.until(phrases);
        return !ahead.isDone();
    }

    /** The words and quoted names of the rest, inside brackets too. */
    List<String> names() {
        return source.tokens().subList(at, end).stream()
                .filter(Token::mayBeName)
                .map(Token::value)
                .toList();
    }

    String text() {
        return Tokens.render(source, rest(), Map.of());
    }

    /** What has been passed from that token on. */
    String textSince(int from) {
        return Tokens.render(source, new Span(from, at), Map.of());
    }

    /** It gives a place and no words, which may be amounts. */
    SqlException unreadable() {
        return Refusal.UNREADABLE.of(
                at < source.tokens().size()
                        ? "the syntax at character " + (source.tokens().get(at).start() - source.start() + 1)
                        : "a statement that ends too early");
    }

    private boolean has(int index, String phrase) {
        String[] words = phrase.split(" ", -1);
        return index + words.length <= end && source.has(index, words);
    }
}
