package hermes.sql.parse;

/** The tokens of a statement from one index up to, and without, another. */
public record Span(int from, int to) {
    public boolean isEmpty() {
        return from == to;
    }
}
