package hermes.sql.parse;

import hermes.sql.parse.Expr.Literal;
import hermes.sql.parse.Token.Kind;
import org.jspecify.annotations.Nullable;

/** The name that a server gives to a column of a result. */
final class Labels {
    private static final int MAX_BYTES = 255;

    private final Cursor in;
    private Lexer.@Nullable Markers markers;

    Labels(Cursor in) {
        this.in = in;
    }

    /** MySQL keeps one byte more of an alias than of any other label. */
    String ofAlias(String alias) {
        return stored(alias, in.mariadb() ? MAX_BYTES : MAX_BYTES + 1);
    }

    String of(Expr expr) throws UnreadableException {
        if (expr instanceof Expr.Name name) {
            return name.parts().get(name.parts().size() - 1);
        }
        if (expr instanceof Expr.Parameter) {
            return "?";
        }
        return stored(expr instanceof Literal literal ? literal(literal) : text(expr.span()), MAX_BYTES);
    }

    /** Most constants name themselves, whatever parentheses and plus signs are around them. */
    private String literal(Literal literal) throws UnreadableException {
        int first = literal.span().from();
        while (in.is(first, "(") || in.is(first, "+")) {
            first++;
        }
        int string = in.word(first).startsWith("_") ? first + 1 : first;
        if (literal.kind() == Literal.Kind.NULL || in.kind(first) == Kind.NUMBER) {
            return literal.value();
        }
        if (in.kind(string) == Kind.STRING) {
            return in.mariadb() ? literal.value() : in.token(string).value();
        }
        return literal.kind() == Literal.Kind.NUMBER && in.mariadb() ? in.word(first) : text(literal.span());
    }

    /** As written, with its comments, but without the marks of executable ones and without those that were skipped. */
    private String text(Span span) throws UnreadableException {
        int start = in.token(span.from()).start();
        String written = in.source.text().substring(start, end(span));
        if (!written.contains("/*") && !written.contains("*/")) {
            return written;
        }
        if (markers == null) {
            markers = Lexer.markers(in.source);
        }
        int offset = start - in.source.start();
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < written.length(); i++) {
            if (!markers.hidden().get(offset + i)) {
                text.append(written.charAt(i));
            } else if (markers.closing().get(offset + i)
                    && !in.mariadb()
                    && !Lexer.isSpace(written.charAt(i + 1))
                    && !Lexer.isSpace(text.charAt(text.length() - 1))) {
                text.append(' ');
            }
        }
        return text.toString();
    }

    /** Under IGNORE_SPACE, MySQL's lexer takes the spaces after a word with it. */
    private int end(Span span) {
        Token last = in.token(span.to() - 1);
        int end = last.end();
        if (!in.mariadb()
                && in.source.dialect().modes().contains("IGNORE_SPACE")
                && last.kind() == Kind.WORD
                && !in.is(span.to() - 2, ".")
                && span.to() < in.source.tokens().size()) {
            while (Lexer.isSpace(in.source.text().charAt(end))) {
                end++;
            }
        }
        return end;
    }

    /** Names are kept in three-byte UTF-8, from their first visible character. */
    private String stored(String name, int maxBytes) {
        int i = 0;
        while (i < name.length() && (name.charAt(i) <= ' ' || name.charAt(i) == 0x7f)) {
            i++;
        }
        StringBuilder label = new StringBuilder();
        int bytes = 0;
        while (i < name.length()) {
            int c = name.codePointAt(i);
            i += Character.charCount(c);
            if (c == 0 && !in.mariadb()) {
                break;
            }
            boolean foreign = c > 0xffff || Character.isSurrogate((char) c);
            String part = c == 0 ? "\\x00" : foreign ? "?" : Character.toString(c);
            bytes += c < 0x80 || foreign ? part.length() : c < 0x800 ? 2 : 3;
            if (bytes > maxBytes) {
                break;
            }
            label.append(part);
        }
        return label.toString();
    }
}
