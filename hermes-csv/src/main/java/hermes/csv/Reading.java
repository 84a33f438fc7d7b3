package hermes.csv;

import org.jspecify.annotations.Nullable;

/**
 * One way to read a column, such as numbers with a decimal comma. Only a cell's spelling can rule a reading out. A
 * value that does not fit is reported by {@link #column}, lest 1.234 become a thousand because the scale is 2.
 */
interface Reading {
    Convention convention();

    /** First pass: takes note of a cell and gives its value, or null if it cannot be read this way. */
    @Nullable
    Object accept(long line, String text);

    /** Why {@link #accept} refused this text, as the predicate of a sentence about it. */
    String objection(String text);

    /** The column that the accepted cells make. Throws if one of them cannot be held exactly. */
    CsvColumn column();

    /** Second pass: a cell's value in that column, or null if the first pass cannot have seen it. */
    @Nullable
    Object value(String text, CsvColumn column);
}
