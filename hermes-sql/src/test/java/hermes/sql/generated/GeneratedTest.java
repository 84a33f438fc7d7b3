package hermes.sql.generated;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.generated.Trial.Ruling;
import hermes.sql.twin.Layout;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Generated statements on generated tables give the plain twin's answers, and the server hears no amount. */
@Timeout(value = 12, unit = TimeUnit.HOURS)
class GeneratedTest {
    private static final int FIRST = Integer.getInteger("hermes.generated.seed", 0);
    private static final int ROUNDS = Integer.getInteger("hermes.generated.rounds", 4);

    @ParameterizedTest
    @MethodSource("hermes.sql.twin.Chosen#enginesAndLayouts")
    void theProxyAnswersAsThePlainTwinDoes(Engine engine, Layout layout) throws Exception {
        Report report = new Report(engine + "-" + layout);
        for (int number = FIRST; number < FIRST + ROUNDS; number++) {
            new Round(engine, layout, number, report).run(number == FIRST + ROUNDS - 1);
            report.save();
        }
        assertThat(report.wrong()).as("different answers in %s", report).isZero();
        assertThat(report.share(Ruling.SAME)).as("compared rows in %s", report).isGreaterThan(0.9);
    }
}
