package hermes.sql.parse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads LOAD DATA LOCAL. Only its SET has expressions, so the rest needs no parser. */
record LoadReader(Cursor in) {
    Load read() throws UnreadableException {
        in.expect("LOAD", "DATA");
        if (!in.take("LOW_PRIORITY")) {
            in.take("CONCURRENT");
        }
        in.expect("LOCAL", "INFILE");
        in.require(in.kind(in.at()) == Token.Kind.STRING);
        String file = in.next().value();
        boolean replace = in.take("REPLACE");
        if (!replace) {
            in.take("IGNORE");
        }
        in.expect("INTO", "TABLE");
        From.Table table = table();
        String charset = null;
        if (in.take("CHARACTER", "SET") || in.take("CHAR", "SET") || in.take("CHARSET")) {
            charset = in.next().value().toLowerCase(Locale.ROOT);
        }
        Span head = in.since(0);
        Load.Format format = format();
        List<Expr> fields = new ArrayList<>();
        if (in.take("(") && !in.take(")")) {
            do {
                fields.add(field());
            } while (in.take(","));
            in.expect(")");
        }
        List<Load.Assignment> assignments = new ArrayList<>();
        while (in.take(assignments.isEmpty() ? "SET" : ",")) {
            assignments.add(assignment());
        }
        in.require(in.at() == in.size());
        return new Load(head, file, replace, table, charset, format, fields, assignments);
    }

    private From.Table table() throws UnreadableException {
        int start = in.at();
        String first = in.name();
        String second = in.take(".") ? in.name() : null;
        Span name = in.since(start);
        if (in.take("PARTITION")) {
            in.require(!in.names().isEmpty());
        }
        return new From.Table(
                in.since(start), name, second == null ? null : first, second == null ? first : second, null);
    }

    private Load.Format format() throws UnreadableException {
        Token fieldEnd = string("\t");
        Token enclosure = string("");
        Token escape = string(in.hasMode("NO_BACKSLASH_ESCAPES") ? "" : "\\");
        Token lineStart = string("");
        Token lineEnd = string("\n");
        boolean more = in.take("FIELDS") || in.take("COLUMNS");
        while (more) {
            if (in.take("TERMINATED", "BY")) {
                fieldEnd = separator();
            } else if (in.take("OPTIONALLY", "ENCLOSED", "BY") || in.take("ENCLOSED", "BY")) {
                enclosure = separator();
            } else {
                in.expect("ESCAPED", "BY");
                escape = separator();
            }
            more = Stream.of("TERMINATED", "OPTIONALLY", "ENCLOSED", "ESCAPED").anyMatch(in::sees);
        }
        more = in.take("LINES");
        while (more) {
            if (in.take("TERMINATED", "BY")) {
                lineEnd = separator();
            } else {
                in.expect("STARTING", "BY");
                lineStart = separator();
            }
            more = in.sees("TERMINATED") || in.sees("STARTING");
        }
        long skipped = 0;
        if (in.take("IGNORE")) {
            in.require(in.kind(in.at()) == Token.Kind.NUMBER
                    && in.token(in.at()).value().matches("\\d{1,10}"));
            skipped = Long.parseLong(in.next().value());
            in.require(in.take("LINES") || in.take("ROWS"));
        }
        return new Load.Format(fieldEnd, enclosure, escape, lineStart, lineEnd, skipped);
    }

    private Token separator() throws UnreadableException {
        in.require(in.kind(in.at()) == Token.Kind.STRING || in.kind(in.at()) == Token.Kind.BITS);
        return in.next();
    }

    private Expr field() throws UnreadableException {
        if (in.kind(in.at()) != Token.Kind.VARIABLE) {
            return name();
        }
        in.require(!in.token(in.at()).value().startsWith("@@"));
        in.next();
        return new Expr.Other(in.since(in.at() - 1), List.of());
    }

    private Expr.Name name() throws UnreadableException {
        int start = in.at();
        List<String> parts = new ArrayList<>();
        do {
            parts.add(in.name());
        } while (parts.size() < 3 && in.take("."));
        return new Expr.Name(in.since(start), List.copyOf(parts));
    }

    private Load.Assignment assignment() throws UnreadableException {
        Expr.Name column = name();
        in.require(in.take("=") || in.take(":="));
        int start = in.at();
        while (in.at() < in.size() && !in.sees(",")) {
            in.advanceTo((in.sees("(") ? in.closer(in.at()) : in.at()) + 1);
        }
        in.require(in.at() > start);
        List<Token> tokens = in.source.tokens().subList(start, in.at());
        if (tokens.stream().anyMatch(token -> token.kind() == Token.Kind.PARAMETER)) {
            throw new UnreadableException("a parameter of LOAD DATA");
        }
        Source source = new Source(
                in.source.text(),
                tokens.get(0).start(),
                tokens.get(tokens.size() - 1).end(),
                tokens,
                in.source.dialect());
        return new Load.Assignment(
                column,
                source,
                tokens.size() == 1 && source.has(0, "DEFAULT")
                        ? new Expr.Default(new Span(0, 1))
                        : Parser.expression(source));
    }

    private static Token string(String value) {
        return new Token(Token.Kind.STRING, 0, 0, value);
    }
}
