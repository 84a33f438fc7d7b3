package hermes.sql.generated;

import hermes.sql.generated.Dice.Throws;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** Finds a shorter statement with the same fault, by changing the choices that made it. */
final class Shrinker {
    private static final int MOST_TRIES = 300;

    private final Throws root;
    private final Function<Dice, Question> grammar;
    private final Predicate<Question> faulty;
    private final Set<String> tried = new HashSet<>();
    private Question best;

    Shrinker(Throws root, Function<Dice, Question> grammar, Predicate<Question> faulty) {
        this.root = root;
        this.grammar = grammar;
        this.faulty = faulty;
        best = grammar.apply(new Dice(root, null));
    }

    Question shortest() {
        Question before;
        do {
            before = best;
            shrink(root);
        } while (!best.equals(before));
        return best;
    }

    private void shrink(Throws choices) {
        for (String kind : List.copyOf(choices.parts().keySet())) {
            List<Throws> siblings = choices.parts().get(kind);
            for (int i = siblings.size() - 1; i >= 0; i--) {
                Throws part = siblings.remove(i);
                if (!improved()) {
                    siblings.add(i, part);
                    List<Throws> simpler = new ArrayList<>(List.of(new Throws()));
                    gather(part, kind, simpler);
                    replace(siblings, i, simpler);
                    shrink(siblings.get(i));
                }
            }
        }
        for (int i = 0; i < choices.numbers().size(); i++) {
            replace(choices.numbers(), i, List.of(0));
        }
    }

    private static void gather(Throws choices, String kind, List<Throws> found) {
        found.addAll(choices.parts().getOrDefault(kind, List.of()));
        choices.parts().values().forEach(parts -> parts.forEach(part -> gather(part, kind, found)));
    }

    private <T> void replace(List<T> list, int index, List<T> candidates) {
        for (T candidate : candidates) {
            T old = list.set(index, candidate);
            if (improved()) {
                return;
            }
            list.set(index, old);
        }
    }

    private boolean improved() {
        Question question = grammar.apply(new Dice(root, null));
        if (question.toString().length() >= best.toString().length()
                || tried.size() >= MOST_TRIES
                || !tried.add(question.toString())
                || !faulty.test(question)) {
            return false;
        }
        best = question;
        return true;
    }
}
