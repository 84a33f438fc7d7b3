package hermes.sql.parse;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * LOAD DATA LOCAL.
 *
 * @param head all up to and with the table, its partitions and the file's character set
 * @param fields the columns and variables that a line's fields go to; empty if there is no list
 */
public record Load(
        Span head,
        String file,
        boolean replace,
        From.Table table,
        @Nullable String charset,
        Format format,
        List<Expr> fields,
        List<Assignment> assignments) {
    /**
     * The FIELDS, LINES and IGNORE clauses. Each token is a string or bits.
     *
     * @param skipped lines at the start
     */
    public record Format(Token fieldEnd, Token enclosure, Token escape, Token lineStart, Token lineEnd, long skipped) {}

    /** An item of SET, whose value has a source of its own. */
    public record Assignment(Expr.Name column, Source source, Expr value) {}

    public static boolean isOne(Source source) {
        return source.has(0, "LOAD", "DATA") && (source.has(2, "LOCAL") || source.has(3, "LOCAL"));
    }

    public static Load parse(Source source) throws UnreadableException {
        return new LoadReader(new Cursor(source)).read();
    }
}
