package hermes.cli.tables;

import hermes.csv.CsvColumn;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Notices a file that is sorted by an encrypted column, since the server sees the order of the rows. */
final class RankWatch {
    /** Enough to speak up before the first row is sent. */
    private static final int FIRST_ROWS = 10_000;

    private final FileRows file;
    private final PrintWriter err;
    private final Set<String> told = new HashSet<>();

    private RankWatch(FileRows file, PrintWriter err) {
        this.file = file;
        this.err = err;
    }

    /** The file's rows. A note comes at once if the first of them are sorted, and else at the end if the whole is. */
    static Iterator<List<@Nullable Object>> rows(FileRows file, PrintWriter err) {
        RankWatch watch = new RankWatch(file, err);
        Pass first = watch.new Pass();
        for (int i = 0; i < FIRST_ROWS && first.hasNext(); i++) {
            first.next();
        }
        first.report();
        return watch.new Pass();
    }

    private final class Pass implements Iterator<List<@Nullable Object>> {
        private final Iterator<List<@Nullable Object>> rows = file.iterator();
        private final List<CsvColumn> columns = file.columns();
        private final List<Trend> trends = IntStream.range(0, columns.size())
                .filter(index -> file.isEncrypted(columns.get(index)))
                .mapToObj(Trend::new)
                .toList();

        @Override
        public boolean hasNext() {
            if (!rows.hasNext()) {
                report();
            }
            return rows.hasNext();
        }

        @Override
        public List<@Nullable Object> next() {
            List<@Nullable Object> row = rows.next();
            trends.forEach(trend -> trend.add(row));
            return row;
        }

        void report() {
            for (Trend trend : trends) {
                String name = columns.get(trend.index).name();
                if (trend.isSorted() && told.add(name)) {
                    err.println(
                            "Note: the file is sorted by " + name + ", wholly or in parts, so the row numbers show the"
                                    + " server each row's rank. --shuffle adds the rows in a random order instead");
                }
            }
        }
    }

    /** How often a column rises and falls from one value to the next. */
    private static final class Trend {
        /** Four values that all rise, or six that rise once. Less is mostly chance. */
        private static final int EVIDENCE = 7;

        private final int index;
        private @Nullable BigDecimal last;
        private long values;
        private long rises;
        private long falls;

        Trend(int index) {
            this.index = index;
        }

        void add(List<@Nullable Object> row) {
            if (row.get(index) instanceof BigDecimal value) {
                int step = last == null ? 0 : value.compareTo(last);
                rises += step > 0 ? 1 : 0;
                falls += step < 0 ? 1 : 0;
                values++;
                last = value;
            }
        }

        /** In a random order, rises less falls has a standard deviation of about the root of a third of their sum. */
        boolean isSorted() {
            long with = Math.max(rises, falls);
            long against = Math.min(rises, falls);
            return against == 0
                    ? with > 0 && values + with >= EVIDENCE
                    : with >= 1.5 * (double) against && with - against >= 2 * Math.sqrt((double) (with + against));
        }
    }
}
