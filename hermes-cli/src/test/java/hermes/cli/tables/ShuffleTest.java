package hermes.cli.tables;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShuffleTest {
    private static List<List<Object>> rows(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> List.<Object>of(i, "x".repeat(i % 50)))
                .toList();
    }

    private static List<List<Object>> shuffled(Iterable<List<Object>> rows, long maxBytes) {
        List<List<Object>> all = new ArrayList<>();
        new Shuffle(rows, maxBytes).forEachRemaining(all::add);
        return all;
    }

    @ParameterizedTest
    @CsvSource({"0, 1000, 1, 1", "300, 1, 300, 300", "3000, 100000, 10, 12", "3000, 10000000, 1, 1"})
    void everyRowComesOnceInAsFewPassesAsTheMemoryAllows(int count, long maxBytes, int fewest, int most) {
        AtomicInteger passes = new AtomicInteger();
        List<List<Object>> rows = rows(count);
        Iterable<List<Object>> counted = () -> {
            passes.incrementAndGet();
            return rows.iterator();
        };
        assertThat(shuffled(counted, maxBytes)).hasSize(count).containsExactlyInAnyOrderElementsOf(rows);
        assertThat(passes.get()).isBetween(fewest, most);
    }

    /** The draws are secret, so no seed can be given. The bounds are ten standard deviations away. */
    @Test
    void everyOrderIsAsLikelyAsAnyOther() {
        assertThat(Stream.generate(() -> shuffled(rows(3), 600))
                        .limit(6000)
                        .collect(Collectors.groupingBy(order -> order, Collectors.counting())))
                .hasSize(6)
                .allSatisfy((order, count) -> assertThat(count).isBetween(710L, 1290L));
    }
}
