package hermes.bench;

import java.util.List;

/** Measurements of one thing: their median, and their quartiles as the spread. */
record Sample(double median, double low, double high, int runs) {
    static Sample of(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return new Sample(quantile(sorted, 0.5), quantile(sorted, 0.25), quantile(sorted, 0.75), sorted.size());
    }

    static Sample of(double value) {
        return new Sample(value, value, value, 1);
    }

    Sample times(double factor) {
        return new Sample(median * factor, low * factor, high * factor, runs);
    }

    private static double quantile(List<Double> sorted, double share) {
        double place = share * (sorted.size() - 1);
        double below = sorted.get((int) Math.floor(place));
        return below + (sorted.get((int) Math.ceil(place)) - below) * (place - Math.floor(place));
    }
}
