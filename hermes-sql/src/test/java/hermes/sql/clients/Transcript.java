package hermes.sql.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.sql.BatchUpdateException;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What a client saw, as lines under the titles of its steps. */
final class Transcript {
    private final Map<String, List<String>> steps = new LinkedHashMap<>();
    private final String database;
    private List<String> lines = new ArrayList<>();

    Transcript(Endpoint at) {
        database = at.database();
        steps.put("the start", lines);
    }

    void step(String title) {
        lines = new ArrayList<>();
        steps.put(steps.size() + ". " + title, lines);
    }

    void note(Object... values) {
        lines.add(Arrays.deepToString(values).replace(database, "<database>"));
    }

    /** A program's output, in which "# " starts a step. */
    void printed(String output) {
        output.lines().forEach(line -> {
            if (line.startsWith("# ")) {
                step(line.substring(2));
            } else {
                note(line);
            }
        });
    }

    /** Its columns and rows. It is closed afterwards. */
    void result(ResultSet result) throws SQLException {
        columns(result.getMetaData());
        rows(result);
    }

    void rows(ResultSet result) throws SQLException {
        try (result) {
            while (result.next()) {
                row(result);
            }
        }
    }

    /** For a driver's own query whose order has ties. */
    void rowsInAnyOrder(ResultSet result) throws SQLException {
        int first = lines.size();
        rows(result);
        lines.subList(first, lines.size()).sort(null);
    }

    void row(ResultSet result) throws SQLException {
        Object[] values = new Object[result.getMetaData().getColumnCount()];
        for (int i = 0; i < values.length; i++) {
            values[i] = result.getObject(i + 1);
        }
        note(values);
    }

    void columns(ResultSetMetaData data) throws SQLException {
        for (int i = 1; i <= data.getColumnCount(); i++) {
            note(
                    data.getColumnLabel(i),
                    data.getColumnName(i),
                    data.getTableName(i),
                    data.getCatalogName(i),
                    data.getColumnTypeName(i),
                    data.getColumnType(i),
                    data.getColumnClassName(i),
                    data.getPrecision(i),
                    data.getScale(i),
                    data.getColumnDisplaySize(i),
                    "nullable " + data.isNullable(i),
                    "signed " + data.isSigned(i),
                    "automatic " + data.isAutoIncrement(i),
                    "read-only " + data.isReadOnly(i));
        }
    }

    /** Notes the error, which must come. */
    void fails(ThrowingCallable work) {
        Throwable thrown = catchThrowable(work);
        assertThat(thrown).as("the error after %s", lines).isNotNull();
        note(thrown.getClass().getSimpleName());
        if (thrown instanceof BatchUpdateException batch) {
            note(batch.getUpdateCounts());
        }
        SQLException error = sqlCause(thrown);
        if (error != null) {
            note(error.getErrorCode(), error.getSQLState(), error.getMessage().replaceAll("\\(conn=\\d+\\) ", ""));
        }
    }

    /** Tried only through the proxy, since the twin would do it. */
    static void refused(Endpoint at, ThrowingCallable work) {
        if (at.proxied()) {
            Throwable thrown = catchThrowable(work);
            SQLException error = sqlCause(thrown);
            assertThat(error == null ? 0 : error.getErrorCode())
                    .as("the code of %s", thrown)
                    .isEqualTo(1235);
        }
    }

    /** For each step that differs, the lines that do. */
    List<String> differencesFrom(Transcript plain) {
        List<String> differences = new ArrayList<>();
        if (!steps.keySet().equals(plain.steps.keySet())) {
            differences.add("the steps are " + steps.keySet() + ", not " + plain.steps.keySet());
        }
        steps.forEach((title, given) -> {
            List<String> wanted = plain.steps.getOrDefault(title, List.of());
            for (int i = 0, shown = 0; i < Math.max(given.size(), wanted.size()) && shown < 6; i++) {
                if (!line(given, i).equals(line(wanted, i))) {
                    differences.add("\n%s\n  plain %s\n  proxy %s".formatted(title, line(wanted, i), line(given, i)));
                    shown++;
                }
            }
        });
        return differences;
    }

    @Override
    public String toString() {
        return steps.toString();
    }

    private static String line(List<String> lines, int index) {
        return index < lines.size() ? lines.get(index) : "nothing";
    }

    private static SQLException sqlCause(Throwable thrown) {
        return thrown == null || thrown instanceof SQLException ? (SQLException) thrown : sqlCause(thrown.getCause());
    }
}
