package hermes.sql.show;

import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.Sign;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.run.Cursor;
import hermes.sql.text.Encoding;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Words that the server is sent in place of defaults and expressions, whose constants meet amounts. They are exchanged
 * again in the rows that it gives.
 */
final class StandIns {
    private static final List<String> COLUMNS = List.of("COLUMN_DEFAULT", "GENERATION_EXPRESSION", "CHECK_CLAUSE");

    /** These hand an argument on as it is. */
    private static final List<String> CHOICES = List.of("IF", "IFNULL", "COALESCE", "NULLIF", "CONCAT");

    private final String start = Schema.OWN + Sign.freshMark() + "_";
    private final Pattern pattern = Pattern.compile(start + "(\\d{1,9})_");
    private final List<String> texts = new ArrayList<>();

    String of(String text) {
        texts.add(text);
        return start + (texts.size() - 1) + "_";
    }

    /** Fails if a statement would work with a stand-in, or keep one, and not only give it. */
    void requireOnlyGiven(Source source, boolean givesRows) throws SqlException {
        for (int i = 0; i < source.tokens().size() && !texts.isEmpty(); i++) {
            Token token = source.tokens().get(i);
            if (token.mayBeName()
                    && Declared.has(COLUMNS, token.value())
                    && !isTestedAlike(source, i)
                    && !(givesRows && isHandedOn(source, i))) {
                throw Refusal.OPERATION.of(
                        "more than SELECT or IS NULL, in " + token.value().toUpperCase(Locale.ROOT) + ",");
            }
        }
    }

    Cursor restoring(Cursor rows, Encoding encoding) {
        return texts.isEmpty()
                ? rows
                : new Cursor() {
                    @Override
                    public List<Column> columns() {
                        return rows.columns();
                    }

                    @Override
                    public @Nullable List<@Nullable Bytes> next() throws SqlException, IOException {
                        List<@Nullable Bytes> row = rows.next();
                        if (row == null) {
                            return null;
                        }
                        List<@Nullable Bytes> restored = new ArrayList<>();
                        row.forEach(value -> restored.add(value == null ? null : restored(value, encoding)));
                        return restored;
                    }
                };
    }

    private Bytes restored(Bytes value, Encoding encoding) {
        Matcher found = pattern.matcher(encoding.decode(value));
        return found.find()
                ? encoding.show(
                        found.replaceAll(each -> Matcher.quoteReplacement(texts.get(Integer.parseInt(each.group(1))))))
                : value;
    }

    /** Neither a stand-in nor what it stands for is NULL, empty, a mere word, or the check of a JSON column. */
    private static boolean isTestedAlike(Source source, int index) {
        int first = start(source, index);
        boolean folded = source.has(index + 1, ")")
                && (source.has(first - 2, "LOWER", "(") || source.has(first - 2, "UPPER", "("));
        int next = index + (folded ? 2 : 1);
        int other = next + (source.has(next + 1, "CONCAT", "(") ? 3 : 1);
        List<Token> tokens = source.tokens();
        return source.has(next, "IS", "NULL")
                || source.has(next, "IS", "NOT", "NULL")
                || (Stream.of("=", "<>", "!=", "LIKE").anyMatch(sign -> source.has(next, sign))
                        && other < tokens.size()
                        && tokens.get(other).kind() == Token.Kind.STRING
                        && tokens.get(other).value().matches("(?is)[a-z_]*(\\(\\))?|json_valid.*"));
    }

    /** Where a column's name starts, with its qualifiers. */
    private static int start(Source source, int index) {
        return source.has(index - 1, ".") ? start(source, index - 2) : index;
    }

    private static boolean isHandedOn(Source source, int index) {
        int before = start(source, index) - 1;
        int bracket = before;
        for (int depth = 0; bracket >= 0 && (depth > 0 || !source.has(bracket, "(")); bracket--) {
            depth += source.has(bracket, ")") ? 1 : source.has(bracket, "(") ? -1 : 0;
        }
        int function = bracket - 1;
        boolean ends = index + 1 == source.tokens().size()
                || source.has(index + 1, ",")
                || source.has(index + 1, ")")
                || source.tokens().get(index + 1).kind() == Token.Kind.STRING
                || (source.tokens().get(index + 1).mayBeName()
                        && Stream.of("LIKE", "REGEXP", "RLIKE", "IN", "NOT", "BETWEEN", "DIV", "MOD")
                                .noneMatch(word -> source.has(index + 1, word)));
        boolean starts = Stream.of("SELECT", "DISTINCT", ",", "(", "THEN", "ELSE", "AS")
                        .anyMatch(word -> source.has(before, word))
                || source.tokens()
                        .get(before)
                        .value()
                        .equalsIgnoreCase(source.tokens().get(index).value());
        return starts
                && ends
                && (bracket < 0
                        || source.has(bracket + 1, "SELECT")
                        || CHOICES.stream().anyMatch(word -> source.has(function, word)));
    }
}
