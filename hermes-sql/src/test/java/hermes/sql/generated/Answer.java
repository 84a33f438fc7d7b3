package hermes.sql.generated;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.mysql.cj.jdbc.JdbcStatement;
import hermes.sql.generated.Value.Kind;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a client saw.
 *
 * @param error its code, or 0
 * @param head the error's message, the count of a write, or the labels and kinds of the columns
 * @param rows of a read; after a write, those of its table
 */
record Answer(int error, String head, List<List<String>> rows) {
    static Answer of(Connection connection, Question question) {
        try (Statement statement = question.prepared()
                ? connection.prepareStatement(question.withMarkers())
                : connection.createStatement()) {
            if (statement instanceof PreparedStatement prepared) {
                List<String> parameters = question.parameters();
                for (int i = 0; i < parameters.size(); i++) {
                    String number = parameters.get(i);
                    prepared.setObject(i + 1, number.contains(".") ? new BigDecimal(number) : Long.valueOf(number));
                }
                prepared.execute();
            } else {
                statement
                        .unwrap(JdbcStatement.class)
                        .setLocalInfileInputStream(
                                new ByteArrayInputStream(question.file().getBytes(UTF_8)));
                statement.execute(question.sql());
            }
            ResultSet result = statement.getResultSet();
            return result == null
                    ? new Answer(0, "count " + statement.getUpdateCount() + warnings(statement, question), List.of())
                    : new Answer(0, head(result.getMetaData()), rows(result, question.prepared()));
        } catch (SQLException e) {
            return new Answer(e.getErrorCode() == 0 ? -1 : e.getErrorCode(), e.getMessage(), List.of());
        }
    }

    /** Only of rows that the client gives. Those of an expression depend on the rows that the server tries it on. */
    private static String warnings(Statement statement, Question question) throws SQLException {
        Set<Integer> codes = new TreeSet<>();
        if (question.text().matches("(?!.*(SELECT|UPDATE))(INSERT|REPLACE|LOAD) .*")) {
            for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
                codes.add(warning.getErrorCode());
            }
        }
        return codes.isEmpty() ? "" : ", warnings " + codes;
    }

    /** Widths depend on the server's plan, and so does the choice among its types of integers and of texts. */
    private static String head(ResultSetMetaData data) throws SQLException {
        List<String> columns = new ArrayList<>();
        for (int i = 1; i <= data.getColumnCount(); i++) {
            String type = data.getColumnTypeName(i).replace(" UNSIGNED", "");
            columns.add(data.getColumnLabel(i) + " "
                    + type.replaceAll(".*INT.*", "INT").replaceAll(".*(CHAR|TEXT|ENUM)", "TEXT"));
        }
        return String.join(", ", columns);
    }

    /** The bytes of the text protocol, since the driver would respell a number. */
    private static List<List<String>> rows(ResultSet result, boolean binary) throws SQLException {
        List<List<String>> rows = new ArrayList<>();
        int width = result.getMetaData().getColumnCount();
        while (result.next()) {
            List<String> row = new ArrayList<>();
            for (int i = 1; i <= width; i++) {
                byte[] bytes = result.getBytes(i);
                row.add(
                        bytes == null
                                ? "NULL"
                                : binary
                                        ? result.getString(i).replaceFirst("^0E-\\d+$", "0.0")
                                        : new String(bytes, UTF_8));
            }
            rows.add(row);
        }
        return rows;
    }

    /** A packed column passes for a DECIMAL of 20 digits, and turns down what needs more than 64 bits. */
    boolean refused() {
        return error == 1235 || (error == 1264 && head.contains("must fit 64 bits"));
    }

    /** That of a write. */
    long count() {
        return Long.parseLong(head.replaceFirst("count (\\d+).*", "$1"));
    }

    Answer withRows(List<List<String>> others) {
        return new Answer(error, head, others);
    }

    Answer withoutTrailingZeros() {
        return withRows(rows.stream()
                .map(row -> row.stream()
                        .map(text -> text.replaceFirst("(\\.\\d*[1-9])0+$|\\.0+$", "$1"))
                        .toList())
                .toList());
    }

    /** Whether the rows are the same, but for what SQL leaves open. */
    boolean hasRowsOf(Answer other, Question question) {
        if (question.written() != null) {
            return rows.equals(other.rows);
        }
        List<Value> outputs = question.outputs();
        List<Integer> all = IntStream.range(0, outputs.size()).boxed().toList();
        List<List<String>> mine = folded(outputs);
        List<List<String>> theirs = other.folded(outputs);
        if (mine.size() != theirs.size() || !alike(mine, theirs, question.ordered(), outputs)) {
            return false;
        }
        Comparator<List<String>> order = (a, b) -> 0;
        for (int i : all) {
            order = outputs.get(i).kind() == Kind.SPREAD ? order : order.thenComparing(row -> row.get(i));
        }
        for (int i : all) {
            order = outputs.get(i).kind() == Kind.SPREAD ? order.thenComparing(row -> (float) real(row.get(i))) : order;
        }
        return alike(
                mine.stream().sorted(order).toList(),
                theirs.stream().sorted(order).toList(),
                all,
                outputs);
    }

    /** Whether its rows are among those of a query with no order, and stand as nearly equal ones do in the other. */
    boolean isChoiceFrom(Answer unordered, Answer ordered, Question question) {
        List<List<String>> mine = folded(question.outputs());
        List<List<String>> theirs = ordered.folded(question.outputs());
        List<List<String>> all = new ArrayList<>(unordered.folded(question.outputs()));
        return mine.size() == theirs.size()
                && mine.stream().allMatch(all::remove)
                && IntStream.range(0, mine.size())
                        .allMatch(row -> question.ordered().stream()
                                .allMatch(i -> near(
                                        mine.get(row).get(i), theirs.get(row).get(i))));
    }

    private static boolean near(String a, String b) {
        return a.equals(b)
                || ((a + " " + b).matches("-?[\\d.]+ -?[\\d.]+")
                        && Math.abs(real(a) - real(b)) <= 1e-3 * (1 + Math.abs(real(a))));
    }

    private List<List<String>> folded(List<Value> outputs) {
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(i -> outputs.get(i).loose() ? folded(row.get(i)) : row.get(i))
                        .toList())
                .toList();
    }

    private static String folded(String text) {
        return Normalizer.normalize(text.stripTrailing().toLowerCase(Locale.ROOT), Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "");
    }

    private static boolean alike(
            List<List<String>> mine, List<List<String>> theirs, List<Integer> columns, List<Value> outputs) {
        return IntStream.range(0, mine.size())
                .allMatch(row -> columns.stream().allMatch(i -> {
                    String a = mine.get(row).get(i);
                    String b = theirs.get(row).get(i);
                    return a.equals(b) || (outputs.get(i).kind() == Kind.SPREAD && isSameSpread(real(a), real(b)));
                }));
    }

    /** A double near a marked amount is 1.5e-8 from the next, and the order of the rows decides how that is rounded. */
    private static boolean isSameSpread(double a, double b) {
        return Math.abs(a / b - 1) < 1e-7 || Math.abs(a - b) < 1.5e-8;
    }

    private static double real(String text) {
        return text.equals("NULL") ? Double.NaN : Double.parseDouble(text);
    }

    @Override
    public String toString() {
        return (error == 0 ? "" : "error " + error + " ") + head + ", " + rows.size() + " rows";
    }

    /** Up to six rows: those that the other lacks, or else the first. */
    String beside(Answer other) {
        List<List<String>> own = new ArrayList<>(rows);
        other.rows.forEach(own::remove);
        return this
                + (own.isEmpty() ? ": " : ", only here: ")
                + (own.isEmpty() ? rows : own)
                        .stream().limit(6).map(row -> String.join("|", row)).collect(Collectors.joining("; "));
    }
}
