package hermes.sql.parse;

import hermes.sql.parse.Expr.Literal;
import hermes.sql.parse.Token.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Names, constants, variables and parameters. Druid sees each as one placeholder, however many tokens it has. */
final class Leaves {
    private static final Set<String> TEMPORAL = Words.set("DATE TIME TIMESTAMP");
    private static final Set<String> CONSTANTS = Words.set("NULL \\N TRUE FALSE");

    private final Cursor in;
    private final int[] parameters;

    Leaves(Cursor in) {
        this.in = in;
        parameters = IntStream.range(0, in.size())
                .filter(i -> in.kind(i) == Kind.PARAMETER)
                .toArray();
    }

    /** The index after the leaf that starts here, or the same index if none does. */
    int end(int from) {
        if (isIntroduced(from)) {
            return in.kind(from + 1) == Kind.STRING ? afterStrings(from + 1) : from + 2;
        }
        if (isTemporal(from)) {
            return from + 2;
        }
        if (in.isName(from)) {
            int end = from + 1;
            while (in.is(end, ".") && (in.isName(end + 1) || in.is(end + 1, "*"))) {
                end += 2;
            }
            return end;
        }
        String word = in.word(from);
        return switch (in.kind(from)) {
            case STRING -> afterStrings(from);
            case NUMBER, BITS, PARAMETER, VARIABLE -> from + 1;
            default ->
                CONSTANTS.contains(word) || Words.NILADIC.contains(word) || word.equals("DEFAULT") ? from + 1 : from;
        };
    }

    private boolean isIntroduced(int from) {
        return (in.kind(from + 1) == Kind.STRING || in.kind(from + 1) == Kind.BITS)
                && Words.isIntroducer(in.word(from), in.source.dialect());
    }

    private boolean isTemporal(int from) {
        return in.kind(from + 1) == Kind.STRING && TEMPORAL.contains(in.word(from));
    }

    private int afterStrings(int from) {
        int end = from + 1;
        while (in.kind(end) == Kind.STRING && !isNational(end)) {
            end++;
        }
        return end;
    }

    private boolean isNational(int index) {
        return Character.isLetter(in.source.text().charAt(in.token(index).start()));
    }

    Expr read() throws UnreadableException {
        int from = in.at();
        Span span = new Span(from, end(from));
        in.require(!span.isEmpty() && !in.is(from, "DEFAULT"));
        if (in.isName(from) && !isIntroduced(from) && !isTemporal(from)) {
            return name();
        }
        in.advanceTo(span.to());
        String word = in.word(from);
        return switch (in.kind(from)) {
            case NUMBER -> new Literal(span, Literal.Kind.NUMBER, in.token(from).value());
            case PARAMETER -> new Expr.Parameter(span, Arrays.binarySearch(parameters, from));
            case VARIABLE -> new Expr.Other(span, List.of());
            case BITS -> new Literal(span, Literal.Kind.OTHER, in.token(from).value());
            case STRING -> string(span);
            default ->
                switch (word) {
                    case "NULL", "\\N" -> new Literal(span, Literal.Kind.NULL, "NULL");
                    case "TRUE", "FALSE" -> new Literal(span, Literal.Kind.NUMBER, word.equals("TRUE") ? "1" : "0");
                    default ->
                        Words.NILADIC.contains(word)
                                ? new Expr.Call(span, word, List.of())
                                : new Literal(span, Literal.Kind.OTHER, joined(from + 1, span.to()));
                };
        };
    }

    private Literal string(Span span) throws UnreadableException {
        String value = joined(span.from(), span.to());
        if (in.token(span.from()).value().isEmpty() && in.hasMode("EMPTY_STRING_IS_NULL")) {
            if (span.to() > span.from() + 1) {
                throw new UnreadableException("adjacent strings under EMPTY_STRING_IS_NULL");
            }
            return new Literal(span, Literal.Kind.NULL, "NULL");
        }
        return new Literal(span, isNational(span.from()) ? Literal.Kind.OTHER : Literal.Kind.STRING, value);
    }

    private String joined(int from, int to) {
        if (to == from + 1) {
            return in.token(from).value();
        }
        StringBuilder value = new StringBuilder();
        for (int i = from; i < to; i++) {
            value.append(in.token(i).value());
        }
        return value.toString();
    }

    Expr.Name name() throws UnreadableException {
        int from = in.at();
        List<String> parts = new ArrayList<>();
        do {
            parts.add(in.name());
        } while (parts.size() < 3 && in.take("."));
        return new Expr.Name(in.since(from), List.copyOf(parts));
    }
}
