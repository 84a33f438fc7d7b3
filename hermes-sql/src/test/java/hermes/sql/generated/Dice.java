package hermes.sql.generated;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/**
 * Random choices that are recorded as a tree, so that they can be made again with some left out. Zero is always the
 * simplest choice, and stands for each that is missing. So a shrunk statement is still one that the grammar gives, and
 * still has one right answer.
 */
final class Dice {
    /** The choices of one part of a statement, and its own parts by their kind. */
    record Throws(List<Integer> numbers, Map<String, List<Throws>> parts) {
        Throws() {
            this(new ArrayList<>(), new LinkedHashMap<>());
        }
    }

    private final Random random;
    private Throws current;
    private int thrown;
    private Map<String, Integer> entered = new HashMap<>();
    private int names;

    /** @param random null to repeat what is recorded */
    Dice(Throws record, Random random) {
        this.current = record;
        this.random = random;
    }

    int below(int bound) {
        if (random != null) {
            current.numbers().add(random.nextInt(bound));
        }
        return thrown < current.numbers().size() ? current.numbers().get(thrown++) % bound : 0;
    }

    boolean oneIn(int count) {
        return below(count) == count - 1;
    }

    /** An index, each as often as its weight says. */
    int weighted(int... weights) {
        int rest = below(Arrays.stream(weights).sum());
        int index = 0;
        while (rest >= weights[index]) {
            rest -= weights[index++];
        }
        return index;
    }

    String pick(String... choices) {
        return choices[below(choices.length)];
    }

    <T> T pick(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    /** A name that the statement does not have yet. */
    String name(String prefix) {
        return prefix + ++names;
    }

    <T> T part(String kind, Supplier<T> maker) {
        List<Throws> siblings = current.parts().computeIfAbsent(kind, key -> new ArrayList<>());
        int index = entered.merge(kind, 1, Integer::sum) - 1;
        if (random != null) {
            siblings.add(new Throws());
        }
        Throws around = current;
        int thrownAround = thrown;
        Map<String, Integer> enteredAround = entered;
        current = index < siblings.size() ? siblings.get(index) : new Throws();
        thrown = 0;
        entered = new HashMap<>();
        T made = maker.get();
        current = around;
        thrown = thrownAround;
        entered = enteredAround;
        return made;
    }

    /** From {@code fewest} to {@code most} parts, of which shrinking may take any away. */
    <T> List<T> several(String kind, int fewest, int most, Supplier<T> maker) {
        int count = random != null
                ? fewest + random.nextInt(most - fewest + 1)
                : Math.max(
                        fewest,
                        Math.min(
                                most,
                                current.parts().getOrDefault(kind, List.of()).size()));
        List<T> made = new ArrayList<>();
        while (made.size() < count) {
            made.add(part(kind, maker));
        }
        return made;
    }
}
