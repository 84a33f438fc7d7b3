package hermes.core.pack;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Numbers for tests, from the whole range. */
final class Samples {
    static final BigDecimal MAX = BigDecimal.valueOf(Long.MAX_VALUE);
    static final BigDecimal MIN = BigDecimal.valueOf(Long.MIN_VALUE);
    static final BigDecimal MAX_UNSIGNED = new BigDecimal("18446744073709551615");

    private Samples() {}

    static BigDecimal number(Random random) {
        return switch (random.nextInt(8)) {
            case 0 -> MAX;
            case 1 -> MIN;
            case 2 -> MAX_UNSIGNED;
            case 3 -> new BigDecimal(new BigInteger(64, random));
            case 4 -> BigDecimal.valueOf(random.nextInt(5) - 2);
            default -> BigDecimal.valueOf(random.nextLong());
        };
    }

    static List<BigDecimal> numbers(Random random, int count) {
        List<BigDecimal> numbers = new ArrayList<>();
        while (numbers.size() < count) {
            numbers.add(number(random));
        }
        return numbers;
    }

    static BigDecimal sum(Iterable<BigDecimal> numbers) {
        BigDecimal sum = BigDecimal.ZERO;
        for (BigDecimal number : numbers) {
            sum = sum.add(number);
        }
        return sum;
    }
}
