package hermes.client.layout;

import hermes.HermesException;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a condition such as {@code salary > 90000} from the server, which would fail it and still have heard the
 * number. What plainly names an encrypted column is refused here. Of the rest the server first gets a copy without its
 * numbers, so that it finds any other unknown name, such as an alias or a misspelling, before it hears them.
 */
public final class ConditionGuard {
    private static final Token END = new Token(Token.Kind.SPACE, "");
    private static final Set<Integer> UNKNOWN_NAME = Set.of(1054, 1109, Sql.NO_SUCH_TABLE);
    private static final Pattern AMOUNT =
            Pattern.compile("[\\s\\p{Sc}+-]*+[\\d.,][\\d.,' ]*+(?:[eE][-+]?\\d++)?[\\s\\p{Sc}]*+");
    private static final String OPERATOR = "[-+*/<>=!]";

    private final Sql sql;
    private final Schema schema;
    private final List<Token> all;
    private final List<Token> code;
    private final Set<String> guarded = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

    public ConditionGuard(Sql sql, Schema schema, String condition) {
        this.sql = sql;
        this.schema = schema;
        this.all = Token.split(condition, sql.session()::hasMode);
        this.code = all.stream()
                .filter(token -> token.kind() != Token.Kind.SPACE && token.kind() != Token.Kind.COMMENT)
                .toList();
    }

    public static HermesException refusal(String use, String column) {
        return HermesException.of(
                "cannot %s %s: it is encrypted, and the server can add its values but not compare them", use, column);
    }

    /** Fails unless the condition can be sent. */
    public void run() throws SQLException {
        requireOneReading();
        schema.secrets().forEach(secret -> guarded.add(secret.name()));
        guarded.addAll(schema.declared().hidden());
        boolean hasSubquery = code.stream().anyMatch(token -> token.is("SELECT"));
        if (hasSubquery) {
            guarded.addAll(new Catalogue(sql, schema.table())
                    .encryptedColumnsOf(
                            code.stream().filter(Token::isName).map(Token::bare).toList()));
        }
        all.stream().filter(token -> token.kind() == Token.Kind.COMMENT).forEach(this::checkComment);
        String doubtful = null;
        for (int i = 0; i < code.size(); i++) {
            String name = declaredName(code.get(i).bare());
            boolean own = schema.findSecret(name).isPresent()
                    || Declared.has(schema.declared().hidden(), name);
            if (!guarded.contains(name) || !mayBeColumn(i) || !(own || isInSubquery(i))) {
                continue;
            }
            boolean qualified = at(i - 1).is("\\.") && at(i - 2).isName();
            if (!qualified
                    || !hasSubquery
                    || (own && at(i - 2).bare().equals(schema.table().name()))) {
                throw refusal("filter on", name);
            }
            doubtful = name;
        }
        probe(doubtful);
    }

    /** A column of cells would be compared as bytes, with no error. */
    private String declaredName(String word) {
        return schema.declared().names().stream()
                .filter(name -> Schema.stored(name).equalsIgnoreCase(word))
                .findFirst()
                .orElse(word);
    }

    private boolean isInSubquery(int index) {
        int closed = 0;
        for (int i = index; i >= 0; i--) {
            closed = Math.max(0, closed + (at(i).is("\\)") ? 1 : at(i).is("\\(") ? -1 : 0));
            if (closed == 0 && at(i).is("SELECT")) {
                return true;
            }
        }
        return false;
    }

    /** A server that skips a versioned comment ends it at the first closing mark, even inside quotes. */
    private void requireOneReading() {
        boolean versioned = false;
        String previous = "";
        for (Token token : all) {
            if (token.is(";")
                    || (versioned
                            && (token.text().contains("*/") || token.text().contains("/*")))) {
                throw new HermesException(
                        "the condition must be one expression: no semicolon, and no comment mark inside a /*! comment");
            }
            versioned = token.kind() == Token.Kind.VERSIONED || (versioned && !(previous.equals("*") && token.is("/")));
            previous = token.text();
        }
    }

    /** The server's logs keep comments too. */
    private void checkComment(Token comment) {
        for (String name : guarded) {
            String word = "(?iu)(?<!" + Token.LETTER + ")" + Pattern.quote(name) + "(?!" + Token.LETTER + ")";
            if (Pattern.compile(word).matcher(comment.text()).find()) {
                throw refusal("filter on", name + ", or name it in a comment");
            }
        }
    }

    /** A name, unless that of a function or a table; or a string in a name's place, as in {@code "salary" > 90000}. */
    private boolean mayBeColumn(int index) {
        if (code.get(index).isName()) {
            return !at(index + 1).is("[(.]");
        }
        return code.get(index).kind() == Token.Kind.STRING && (meetsValue(index, 1) || meetsValue(index, -1));
    }

    private boolean meetsValue(int index, int step) {
        boolean soleArgument = at(index - 1).is("\\(")
                && at(index + 1).is("\\)")
                && !at(index - 2).is("IN");
        int first = index + (soleArgument ? 2 : 1) * step;
        int other = first;
        while (at(other).is(step > 0 ? OPERATOR + "|NOT|BETWEEN|IN|\\(" : OPERATOR)) {
            other += step;
        }
        return other != first && isValue(at(other));
    }

    private static boolean isValue(Token token) {
        return token.kind() == Token.Kind.NUMBER
                || token.is("\\?")
                || (token.kind() == Token.Kind.STRING
                        && AMOUNT.matcher(token.bare()).matches());
    }

    /** @param doubtful an encrypted column's name that stands in the condition, perhaps for another table's column */
    private void probe(@Nullable String doubtful) throws SQLException {
        StringBuilder skeleton = new StringBuilder();
        Token previous = END;
        for (Token token : all) {
            skeleton.append(withoutNumbers(token, previous));
            previous = token.kind() == Token.Kind.SPACE ? previous : token;
        }
        String query = "SELECT 1 FROM " + schema.table().live().rows() + " WHERE (" + skeleton + ") LIMIT 0";
        try {
            sql.session().inCallersMode(() -> {
                sql.executeDirectly(query);
                return true;
            });
        } catch (SQLException e) {
            if (doubtful != null) {
                HermesException refusal = refusal("filter on", doubtful);
                refusal.initCause(e);
                throw refusal;
            }
            // Any other failure may come from the missing numbers, and the condition itself will show.
            if (UNKNOWN_NAME.contains(e.getErrorCode())) {
                throw e;
            }
        }
    }

    /** What stands for a token in the probe. A date or a JSON path must stay a literal, and is no amount. */
    private String withoutNumbers(Token token, Token previous) {
        String text = token.bare();
        boolean digits = text.chars().anyMatch(Character::isDigit);
        return switch (token.kind()) {
            case COMMENT -> " ";
            case NUMBER -> " 1 ";
            case SYMBOL -> token.is("\\?") ? " NULL " : text;
            case STRING ->
                !digits || previous.is("DATE|TIME|TIMESTAMP") || text.matches("(?s)\\$[.\\[*].*")
                        ? token.text()
                        : previous.is("[bnx]|_\\w+") || previous.kind() == Token.Kind.STRING ? "''" : " NULL ";
            case WORD, QUOTED ->
                text.matches("(?s)\\p{Sc}?\\d.*")
                                && schema.plain().stream()
                                        .noneMatch(column -> column.name().equalsIgnoreCase(text))
                        ? " NULL "
                        : token.text();
            default -> token.text();
        };
    }

    private Token at(int index) {
        return index >= 0 && index < code.size() ? code.get(index) : END;
    }
}
