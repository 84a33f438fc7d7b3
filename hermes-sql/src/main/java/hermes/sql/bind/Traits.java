package hermes.sql.bind;

import hermes.sql.parse.Expr;
import hermes.sql.parse.Forms;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What the words of an expression that only the server can work out tell of it. */
final class Traits {
    /** Built-in functions that give the same for the same row. A name that is not here may be a stored function's. */
    private static final Set<String> TAME = words("""
            YEAR MONTH DAY DAYOFMONTH DAYOFWEEK DAYOFYEAR QUARTER WEEK HOUR DATE DATEDIFF TIMESTAMPDIFF TO_DAYS DATE_ADD
            DATE_SUB DATE_FORMAT CURDATE NOW LENGTH CHAR_LENGTH LEFT RIGHT SUBSTRING SUBSTR UPPER LOWER TRIM CONCAT
            EXTRACT CAST CONVERT IN LIKE AND OR NOT BETWEEN INTERVAL MINUTE SECOND TIME MONTHNAME DAYNAME WEEKDAY
            YEARWEEK WEEKOFYEAR LAST_DAY FROM_DAYS FROM_UNIXTIME UNIX_TIMESTAMP STR_TO_DATE ADDDATE SUBDATE MAKEDATE
            TIMESTAMPADD CONVERT_TZ CONCAT_WS SUBSTRING_INDEX REPLACE LPAD RPAD LTRIM RTRIM LCASE UCASE LOCATE INSTR
            REVERSE REPEAT ELT FIELD FIND_IN_SET ASCII HEX MD5 FORMAT POW POWER LOG LN EXP JSON_EXTRACT JSON_UNQUOTE
            ROW CHAR BINARY DECIMAL DATETIME""");

    /** With these, a number among the operands is a length, a date or a test, and no part of the value. */
    private static final Set<String> MEASURING = words("""
            YEAR WEEK DATEDIFF TIMESTAMPDIFF INTERVAL LENGTH CHAR_LENGTH LEFT RIGHT SUBSTRING SUBSTR LOCATE INSTR FIELD
            FIND_IN_SET IN LIKE REGEXP RLIKE""");

    private static final Set<String> STATEFUL = words(":= NEXTVAL SETVAL LAST_INSERT_ID");

    private static final Set<String> FRESH = words("RAND UUID UUID_SHORT RANDOM_BYTES NEXTVAL");

    private Traits() {}

    /** Whether it calls a function or reads a variable that the statement has used before, maybe with another value. */
    static boolean isRepeated(Source source, Expr expr) {
        List<Token> tokens = source.tokens();
        for (int i : Forms.ownTokens(expr)) {
            Token token = tokens.get(i);
            if (token.kind() != Token.Kind.VARIABLE && !isWildCall(source, i)) {
                continue;
            }
            int before = i - 1;
            while (before >= 0 && !tokens.get(before).value().equalsIgnoreCase(token.value())) {
                before--;
            }
            if (before >= 0) {
                // A key of a group stands for all the calls that are written as it is.
                return FRESH.contains(token.value().toUpperCase(Locale.ROOT)) || !isGrouped(source);
            }
        }
        return false;
    }

    /** It does not go through a list of rows, which may be long. */
    private static boolean isGrouped(Source source) {
        return source.tokens().stream()
                .takeWhile(token -> !token.is("VALUES"))
                .anyMatch(token -> token.is("GROUP") || token.is("DISTINCT"));
    }

    private static boolean isWildCall(Source source, int index) {
        Token token = source.tokens().get(index);
        return token.mayBeName()
                && source.has(index + 1, "(")
                && (source.has(index - 1, ".") || !TAME.contains(token.value().toUpperCase(Locale.ROOT)));
    }

    /** Those that it has beyond its operands'. */
    static Trait[] of(Source source, Expr expr, List<Term> operands) {
        Set<Trait> traits = new HashSet<>();

        boolean measures = false;
        for (int i : Forms.ownTokens(expr)) {
            Token token = source.tokens().get(i);
            String word = token.value().toUpperCase(Locale.ROOT);
            measures |= token.kind() == Token.Kind.WORD && MEASURING.contains(word);
            if (token.kind() == Token.Kind.VARIABLE) {
                traits.addAll(Set.of(Trait.WILD, Trait.COLUMN, Trait.VOLATILE));
            } else if (isWildCall(source, i)) {
                traits.addAll(Set.of(Trait.WILD, Trait.VOLATILE));
            }
            if (token.is("ANY_VALUE") && operands.stream().anyMatch(Shipping::hasHiddenDigits)) {
                traits.add(Trait.INEXACT);
            }
            if (token.kind() != Token.Kind.STRING && STATEFUL.contains(word) && !source.has(i + 1, "(", ")")) {
                traits.add(Trait.STATEFUL);
            }
        }
        if (!measures && operands.stream().anyMatch(Shipping::holdsNumber)) {
            traits.add(Trait.TELLING);
        }
        return traits.toArray(Trait[]::new);
    }

    /** Those of a column that stands for the term in the query around. */
    static Set<Trait> ofColumn(Term term, boolean merged) {
        Set<Trait> traits = new HashSet<>(Set.of(Trait.COLUMN));
        if (term.has(Trait.WILD)) {
            traits.add(Trait.WILD);
        }
        if (term.has(Trait.VOLATILE)) {
            traits.add(Trait.VOLATILE);
        }
        if (Shipping.holdsNumber(term)) {
            traits.add(Trait.TELLING);
        }
        if (merged && Shipping.hasHiddenDigits(term)) {
            traits.add(Trait.INEXACT);
        }
        return Set.copyOf(traits);
    }

    private static Set<String> words(String text) {
        return Set.of(text.split("\\s+", -1));
    }
}
