package hermes.sql.parse;

import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Tokens back to text. */
public final class Tokens {
    private Tokens() {}

    /**
     * A span's tokens as they are written, with one space for each gap or comment between them.
     *
     * @param replacements text to stand for spans that do not overlap. One for an empty span is inserted there. Those
     *     that lie outside the span, or around it, are ignored
     * @throws IllegalArgumentException if two replacements overlap, or one crosses an end of the span
     */
    public static String render(Source source, Span span, Map<Span, String> replacements) {
        List<Span> replaced = replacements.keySet().stream()
                .filter(other -> isInside(other, span))
                .sorted(Comparator.comparingInt(Span::from).thenComparingInt(Span::to))
                .toList();
        StringBuilder text = new StringBuilder();
        int at = span.from();
        for (Span next : replaced) {
            if (next.from() < at) {
                throw new IllegalArgumentException("Replacements overlap at token " + next.from());
            }
            copy(source, at, next.from(), text);
            pad(text);
            text.append(replacements.get(next));
            if (next.to() < span.to()) {
                pad(text);
            }
            at = next.to();
        }
        copy(source, at, span.to(), text);
        return text.toString();
    }

    private static boolean isInside(Span inner, Span outer) {
        boolean inside = inner.from() >= outer.from() && inner.to() <= outer.to();
        boolean around = inner.from() <= outer.from() && inner.to() >= outer.to();
        if (!inside && !around && inner.from() < outer.to() && inner.to() > outer.from()) {
            throw new IllegalArgumentException("A replacement crosses an end of " + outer);
        }
        return inside;
    }

    private static void pad(StringBuilder text) {
        if (!text.isEmpty() && text.charAt(text.length() - 1) != ' ') {
            text.append(' ');
        }
    }

    /** Whether a space follows the minus signs that start here. */
    private static boolean endsInSpace(Source source, int first, int to) {
        for (int i = first;
                i + 1 < to
                        && source.tokens().get(i + 1).start()
                                == source.tokens().get(i).end();
                i++) {
            if (!source.has(i + 1, "-")) {
                return false;
            }
        }
        return true;
    }

    private static void copy(Source source, int from, int to, StringBuilder text) {
        List<Token> tokens = source.tokens();
        for (int i = from; i < to; i++) {
            Token token = tokens.get(i);
            // Two minus signs before a space would start a comment.
            if (i > from
                    && (token.start() > tokens.get(i - 1).end()
                            || (source.has(i - 1, "-", "-") && endsInSpace(source, i, to)))) {
                text.append(' ');
            }
            text.append(source.text(), token.start(), token.end());
        }
    }
}
