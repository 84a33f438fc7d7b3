package hermes.bench;

import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/** An experiment as horizontal bars in SVG, with the quartiles as a line. Figures far apart get a logarithmic scale. */
final class Chart {
    private static final int LABELS = 390;
    private static final int BARS = 330;
    private static final int ROW = 22;
    private static final int TOP = 36;

    private Chart() {}

    static String svg(Report.Experiment experiment) {
        DoubleSummaryStatistics range = experiment.figures().stream()
                .mapToDouble(figure -> figure.value().median())
                .filter(value -> value > 0)
                .summaryStatistics();
        boolean logarithmic = range.getMax() > 60 * range.getMin();
        double floor = range.getMin() / 2;
        DoubleUnaryOperator length = value -> BARS
                * Math.max(
                        0,
                        Math.min(
                                1.02,
                                logarithmic
                                        ? Math.log(value / floor) / Math.log(range.getMax() / floor)
                                        : value / range.getMax()));
        StringBuilder svg = new StringBuilder(String.format(
                Locale.ROOT,
                """
                <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">
                <rect width="100%%" height="100%%" fill="white"/>
                <text x="8" y="20" font-size="13" font-weight="bold">%s (%s%s)</text>
                """,
                LABELS + BARS + 90,
                TOP + ROW * experiment.figures().size() + 6,
                escaped(experiment.title()),
                escaped(experiment.unit()),
                logarithmic ? ", logarithmic" : ""));
        int y = TOP;
        for (Report.Figure figure : experiment.figures()) {
            Sample value = figure.value();
            double end = LABELS + length.applyAsDouble(value.high());
            svg.append(String.format(
                    Locale.ROOT,
                    """
                    <text x="%d" y="%d" text-anchor="end">%s</text>
                    <rect x="%d" y="%d" width="%.1f" height="15" fill="%s"/>
                    <path d="M%.1f %dH%.1f" stroke="black"/><text x="%.1f" y="%2$d">%s</text>
                    """,
                    LABELS - 8,
                    y + 12,
                    escaped(figure.label()),
                    LABELS,
                    y,
                    length.applyAsDouble(value.median()),
                    figure.label().matches(".*(Hermes|vector).*") ? "#2b7bba" : "#a9b0b7",
                    LABELS + length.applyAsDouble(value.low()),
                    y + 7,
                    end,
                    end + 6,
                    Report.format(value.median())));
            y += ROW;
        }
        return svg.append("</svg>\n").toString();
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;");
    }
}
