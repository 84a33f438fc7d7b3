package hermes.core.pack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RowKeysTest {
    @Test
    void keysComeOutSortedAndDistinctHoweverFarApartTheyLie() {
        Random random = new Random(1);
        for (long start : new long[] {Long.MIN_VALUE, -50, 1, Long.MAX_VALUE - 99}) {
            // Past the largest long, keys wrap around to the smallest.
            for (long span : new long[] {1, 100, 3000, 1 << 20, Long.MAX_VALUE}) {
                for (int count : new int[] {0, 1, 2, 50, 400}) {
                    long[] keys = LongStream.generate(() -> start + random.nextLong(span))
                            .limit(count + 1)
                            .toArray();
                    long[] expected =
                            Arrays.stream(keys, 0, count).sorted().distinct().toArray();
                    assertThat(RowKeys.of(keys, count).runs().toArray()).isEqualTo(expected);
                }
            }
        }
    }
}
