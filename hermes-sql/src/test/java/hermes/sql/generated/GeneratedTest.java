package hermes.sql.generated;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.generated.Trial.Ruling;
import hermes.sql.twin.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Generated statements on generated tables give the plain twin's answers, and the server hears no amount. */
@Timeout(value = 12, unit = TimeUnit.HOURS)
class GeneratedTest {
    private static final int FIRST = Integer.getInteger("hermes.generated.seed", 0);
    private static final Integer GIVEN_ROUNDS = Integer.getInteger("hermes.generated.rounds");
    private static final int ROUNDS = GIVEN_ROUNDS == null ? 3 : GIVEN_ROUNDS;

    private static final int THREADS = Integer.getInteger("hermes.generated.threads", 2);

    private static final Map<List<Object>, Double> REFUSED = new ConcurrentHashMap<>();

    /** A short run has too few statements for this bound, and packs alone refuse more. */
    @AfterAll
    static void underOneInAHundredIsRefused() {
        if (ROUNDS >= 50 && REFUSED.keySet().stream().anyMatch(run -> run.contains(Layout.CELLS))) {
            assertThat(REFUSED.values().stream()
                            .mapToDouble(share -> share)
                            .average()
                            .orElseThrow())
                    .isLessThan(0.01);
        }
    }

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
        assertThat(report.share(Ruling.REFUSED)).as("refusals in %s", report).isLessThan(0.025);
        REFUSED.put(List.of(engine, layout), report.share(Ruling.REFUSED));
        if (GIVEN_ROUNDS != null) {
            System.out.println(engine + ", " + layout + ": "
                    + report.toString().lines().findFirst().orElseThrow());
        }
        assertThat(report.share(Ruling.SAME)).as("compared rows in %s", report).isGreaterThan(0.9);
    }
}
