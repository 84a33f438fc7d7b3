package hermes.sql.write;

import hermes.sql.term.Term;
import java.util.regex.Pattern;

/** A write works out its values in another order than the server would, which counts where one sets a variable. */
final class Effects {
    private static final Pattern SET = Pattern.compile("(@(?:[\\w$.]+|[`'\"][^@]*?[`'\"]))(?:/\\*\\d+\\*/)?\\s*:=");
    private static final Pattern COUNTER = Pattern.compile("(?i)LAST_INSERT_ID|(NEXT|SET|LAST)VAL");

    private Effects() {}

    /** Whether one of them may change what the other reads. */
    static boolean clash(Term one, Term other) {
        return changes(one, other) || changes(other, one);
    }

    /** Whether it sets a variable in a branch, which the server would work out for the proxy in any case. */
    static boolean areConditional(Term value) {
        return value.all()
                .anyMatch(term -> term instanceof Term.Call call
                        && call.name().matches("IF|IFNULL|COALESCE|CASE.*|AND|OR")
                        && call.operands().stream().skip(1).anyMatch(branch -> branch.has(Term.Trait.STATEFUL)));
    }

    private static boolean changes(Term writer, Term reader) {
        if (!writer.has(Term.Trait.STATEFUL) || !reader.has(Term.Trait.WILD)) {
            return false;
        }
        String written = text(writer);
        String read = text(reader);
        return (COUNTER.matcher(written).find() && COUNTER.matcher(read).find())
                || SET.matcher(written).results().anyMatch(set -> ChangePlanner.holds(read, set.group(1)));
    }

    private static String text(Term term) {
        return String.join(" ", term.all().filter(Term::isPlain).map(Term::text).toList())
                .replaceAll("@[`'\"]([\\w$.]+)[`'\"]", "@$1");
    }
}
