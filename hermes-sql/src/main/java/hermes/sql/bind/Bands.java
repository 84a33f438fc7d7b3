package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.term.Block.Clause;
import hermes.sql.term.Relay;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A choice among constant texts that depends on an amount, as in {@code IF(salary > 5000, 'high', 'low')}. To group,
 * sort or compare by it, each text is replaced with its rank in the session's collation. The server is asked for that
 * order, but hears none of their digits, which often spell the amounts.
 */
record Bands(Context context) {
    /** The server compares each with each. */
    private static final int MOST_TEXTS = 40;

    /** The same term, unless it is such a choice. */
    Term key(Term term) throws SqlException, IOException {
        return term.isPlain() ? term : ranked(List.of(term)).get(0);
    }

    List<Term> keys(List<Term> terms) throws SqlException, IOException {
        List<Term> keys = new ArrayList<>();
        for (Term term : terms) {
            keys.add(key(term));
        }
        return keys;
    }

    List<Clause> clauses(List<Clause> clauses) throws SqlException, IOException {
        List<Clause> keys = new ArrayList<>();
        for (Clause clause : clauses) {
            keys.add(new Clause(key(clause.term()), clause.sql(), clause.descending()));
        }
        return keys;
    }

    /** The same terms, unless each is such a choice or a constant text. Their ranks can be compared. */
    List<Term> ranked(List<Term> terms) throws SqlException, IOException {
        List<Term> leaves = new ArrayList<>();
        for (Term term : terms) {
            leaves.addAll(Relay.choices(term));
        }
        List<String> texts = leaves.stream()
                .filter(leaf -> leaf instanceof Term.Constant text && text.kind() == Expr.Literal.Kind.STRING)
                .map(leaf -> ((Term.Constant) leaf).value())
                .distinct()
                .toList();
        boolean others = leaves.stream()
                .anyMatch(leaf -> !(leaf instanceof Term.Constant value) || value.kind() == Expr.Literal.Kind.NUMBER);
        // Another script's digit may weigh the same as one that is masked.
        others |= texts.stream().flatMapToInt(String::codePoints).anyMatch(c -> c > '9' && Character.isDigit(c));
        if (others || texts.isEmpty() || texts.size() > MOST_TEXTS || context.isTrial()) {
            return terms;
        }
        int[] ranks = ranks(texts);
        List<Term> ranked = new ArrayList<>();
        for (Term term : terms) {
            Term numbers = Relay.withChoices(
                    term,
                    leaf -> ((Term.Constant) leaf).kind() == Expr.Literal.Kind.NULL
                            ? leaf
                            : Term.Constant.number(Integer.toString(
                                    ranks == null ? 0 : ranks[texts.indexOf(((Term.Constant) leaf).value())])));
            ranked.add(ranks == null ? Term.Call.local(Sameness.UNASKED, numbers) : numbers);
        }
        return ranked;
    }

    /** A simple CASE, with ranks in place of its subject and of what that is compared with if they are such texts. */
    Term simpleCase(List<Term> operands) throws SqlException, IOException {
        List<Integer> tested = IntStream.range(0, operands.size() - 1)
                .filter(i -> i == 0 || i % 2 == 1)
                .boxed()
                .toList();
        Iterator<Term> ranks =
                ranked(tested.stream().map(operands::get).toList()).iterator();
        List<Term> changed = new ArrayList<>(operands);
        tested.forEach(i -> changed.set(i, ranks.next()));
        return new Term.Call("CASE OF", changed, null);
    }

    /** FIELD of such a choice and constant texts; null for any other. */
    @Nullable
    Term field(List<Term> operands) throws SqlException, IOException {
        List<Term> ranks = ranked(operands);
        if (ranks.equals(operands)) {
            return null;
        }
        List<Term> branches = new ArrayList<>(ranks.subList(0, 1));
        for (int i = 1; i < ranks.size(); i++) {
            branches.addAll(List.of(ranks.get(i), Term.Constant.number(Integer.toString(i))));
        }
        branches.add(Term.Constant.number("0"));
        return new Term.Call("CASE OF", branches, null);
    }

    /** MIN or MAX, which goes by the ranks of such a choice. */
    Term extreme(String name, Term operand) throws SqlException, IOException {
        Term rank = key(operand);
        return rank.equals(operand)
                ? new Term.Aggregate(name, false, List.of(operand), null)
                : new Term.Aggregate(name + " BY", false, List.of(rank, operand), null);
    }

    /** For each text, how many come before it; null if the server cannot be asked. */
    private int @Nullable [] ranks(List<String> texts) throws SqlException, IOException {
        boolean escapes = !context.environment().dialect().modes().contains("NO_BACKSLASH_ESCAPES");
        List<String> items = new ArrayList<>();
        for (int i = 0; i < texts.size(); i++) {
            for (int j = 0; j < i; j++) {
                items.add("STRCMP(" + Quoting.string(masked(texts.get(i), texts.get(j)), escapes) + ", "
                        + Quoting.string(masked(texts.get(j), texts.get(i)), escapes) + ")");
            }
        }
        List<String> orders = items.isEmpty() ? items : context.environment().row("SELECT " + String.join(", ", items));
        if (orders == null) {
            return null;
        }
        int[] ranks = new int[texts.size()];
        Iterator<String> next = orders.iterator();
        for (int i = 0; i < texts.size(); i++) {
            for (int j = 0; j < i; j++) {
                int order = Integer.parseInt(next.next());
                ranks[order > 0 ? i : j] += Math.abs(order);
            }
        }
        return ranks;
    }

    /**
     * The text with zeros for its digits, but for a 1 where they first exceed the other's. Every collation sorts digits
     * in their order, so the two still compare alike.
     */
    private static String masked(String text, String other) {
        char[] masked = text.toCharArray();
        boolean decided = false;
        int own = 0;
        String digits = other.replaceAll("[^0-9]", "");
        for (int i = 0; i < masked.length; i++) {
            if (masked[i] >= '0' && masked[i] <= '9') {
                int order = decided || own >= digits.length() ? 0 : masked[i] - digits.charAt(own++);
                decided |= order != 0;
                masked[i] = order > 0 ? '1' : '0';
            }
        }
        return new String(masked);
    }
}
