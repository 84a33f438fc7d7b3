package hermes.bench;

import hermes.HermesException;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Times work in milliseconds. Rivals take turns, so that a change in the machine's speed meets them all. */
final class Stopwatch {
    private Stopwatch() {}

    /** Something to time. */
    interface Work<T> {
        T run() throws IOException, SQLException;
    }

    /** Work, and a check of its result that is not timed. */
    record Rival<T>(Work<T> work, Check<T> check) {
        double time() throws IOException, SQLException {
            long start = System.nanoTime();
            T result = work.run();
            double milliseconds = (double) (System.nanoTime() - start) / 1e6;
            check.accept(result);
            return milliseconds;
        }
    }

    /** Fails if a result is wrong. */
    interface Check<T> {
        void accept(T result) throws IOException, SQLException;
    }

    static <T> Rival<T> expecting(Object expected, Work<T> work) {
        return expecting(expected, work, result -> result);
    }

    /** Work whose result, once it is read, must be the expected one. */
    static <T> Rival<T> expecting(Object expected, Work<T> work, Function<T, Object> reading) {
        return new Rival<>(work, result -> require(expected, reading.apply(result)));
    }

    static void require(Object expected, Object actual) {
        if (!expected.equals(actual)) {
            throw HermesException.of("a wrong answer: %.200s, where %.200s is right", actual, expected);
        }
    }

    static Sample time(int warmUps, int runs, Rival<?> rival) throws IOException, SQLException {
        return race(warmUps, runs, List.of(rival)).get(0);
    }

    static List<Sample> race(int warmUps, int runs, List<Rival<?>> rivals) throws IOException, SQLException {
        List<List<Double>> times = new ArrayList<>();
        rivals.forEach(rival -> times.add(new ArrayList<>()));
        for (int run = -warmUps; run < runs; run++) {
            for (int i = 0; i < rivals.size(); i++) {
                double milliseconds = rivals.get(i).time();
                if (run >= 0) {
                    times.get(i).add(milliseconds);
                }
            }
        }
        return times.stream().map(Sample::of).toList();
    }
}
