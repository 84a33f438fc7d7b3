/**
 * Typed rows from CSV and TSV files ({@link hermes.csv.CsvFile}), and safe CSV ({@link hermes.csv.CsvOutput}).
 *
 * <p>Bytes come from a {@code Source}, become characters in a {@code TextReader}, cells in a {@code RowReader}, and
 * rows of the table, under the header that {@code Layout} finds, in {@code DataRows}. A {@code ColumnSurvey} then tries
 * every {@code Reading} of a column at once and drops those that a cell contradicts. If two are left that disagree, and
 * the other columns do not settle it, the user is asked.
 */
@NullMarked
package hermes.csv;

import org.jspecify.annotations.NullMarked;
