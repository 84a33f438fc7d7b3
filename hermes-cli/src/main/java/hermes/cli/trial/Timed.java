package hermes.cli.trial;

import hermes.HermesException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A query's answer, and its median time. */
record Timed(List<String> answer, String time) {
    private static final int RUNS = 9;

    interface Query {
        List<String> answer() throws SQLException;
    }

    /** The answer must be the same each time. */
    static Timed of(Query query) throws SQLException {
        List<String> answer = query.answer();
        List<Long> times = new ArrayList<>();
        for (int run = 0; run < RUNS; run++) {
            long start = System.nanoTime();
            if (!query.answer().equals(answer)) {
                throw new HermesException("a query gave two different answers");
            }
            times.add(System.nanoTime() - start);
        }
        times.sort(null);
        return new Timed(answer, String.format(Locale.ROOT, "%.1f ms", times.get(RUNS / 2) / 1e6));
    }

    /** Each row as its cells, separated by spaces. */
    static List<String> rows(Connection connection, String sql) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (PreparedStatement statement = connection.prepareStatement(sql);
                ResultSet row = statement.executeQuery()) {
            while (row.next()) {
                List<String> cells = new ArrayList<>();
                while (cells.size() < row.getMetaData().getColumnCount()) {
                    cells.add(row.getString(cells.size() + 1));
                }
                rows.add(String.join(" ", cells));
            }
        }
        return rows;
    }
}
