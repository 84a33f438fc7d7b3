package hermes.sql.generated;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.generated.Trial.Ruling;
import hermes.sql.twin.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Generated statements on generated tables give the plain twin's answers, and the server hears no amount. */
@Timeout(value = 12, unit = TimeUnit.HOURS)
class GeneratedTest {
    private static final int FIRST = Integer.getInteger("hermes.generated.seed", 0);
    private static final int ROUNDS = Integer.getInteger("hermes.generated.rounds", 3);

    private static final int THREADS = Integer.getInteger("hermes.generated.threads", 2);

    @ParameterizedTest
    @MethodSource("hermes.sql.twin.Chosen#enginesAndLayouts")
    void theProxyAnswersAsThePlainTwinDoes(Engine engine, Layout layout) throws Exception {
        Report report = new Report(engine + "-" + layout);
        List<Callable<Void>> schemas = new ArrayList<>();
        for (List<Integer> numbers : IntStream.range(FIRST, FIRST + ROUNDS)
                .boxed()
                .collect(Collectors.groupingBy(
                        number -> number / Round.ROUNDS_OF_A_SCHEMA, TreeMap::new, Collectors.toList()))
                .values()) {
            schemas.add(() -> {
                for (int i = 0; i < numbers.size(); i++) {
                    new Round(engine, layout, numbers.get(i), report).run(i == 0, i == numbers.size() - 1);
                    report.save();
                }
                return null;
            });
        }
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try {
            for (Future<Void> done : threads.invokeAll(schemas)) {
                done.get();
            }
        } finally {
            threads.shutdownNow();
        }
        assertThat(report.wrong()).as("different answers in %s", report).isZero();
        // A short run has too few statements for the long run's bound.
        assertThat(report.share(Ruling.REFUSED)).as("refusals in %s", report).isLessThan(ROUNDS < 50 ? 0.025 : 0.01);
        assertThat(report.share(Ruling.SAME)).as("compared rows in %s", report).isGreaterThan(0.9);
    }
}
