package hermes.sql.twin;

import com.mysql.cj.jdbc.JdbcStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** All that a client can see of a statement, as text to compare. */
public final class Seen {
    private Seen() {}

    /** With parameters it is prepared. Rows are sorted unless it orders them itself. */
    public static String of(Connection connection, String sql, Object... parameters) {
        return seen(connection, sql, false, parameters);
    }

    /** With the messages of its error or its warnings. */
    public static String inWords(Connection connection, String sql) {
        return seen(connection, sql, true);
    }

    private static String seen(Connection connection, String sql, boolean words, Object... parameters) {
        try (Statement statement = parameters.length == 0
                ? connection.createStatement()
                : connection.prepareStatement(sql, Statement.RETURN_GENERATED_KEYS)) {
            boolean rows;
            if (statement instanceof PreparedStatement prepared) {
                for (int i = 0; i < parameters.length; i++) {
                    prepared.setObject(i + 1, parameters[i]);
                }
                rows = prepared.execute();
            } else {
                rows = statement.execute(sql, Statement.RETURN_GENERATED_KEYS);
            }
            List<String> lines = new ArrayList<>();
            while (rows || statement.getUpdateCount() >= 0) {
                if (rows) {
                    lines.addAll(result(statement.getResultSet(), sql));
                } else {
                    lines.add("count " + statement.getUpdateCount() + info(statement)
                            + (sql.startsWith("INSERT") ? ", keys " + rows(statement.getGeneratedKeys()) : ""));
                }
                rows = statement.getMoreResults();
            }
            // The proxy's own warnings come before the server's.
            List<String> warnings = new ArrayList<>();
            for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
                warnings.add("warning " + warning.getErrorCode() + (words ? " " + warning.getMessage() : ""));
            }
            warnings.stream().sorted().forEach(lines::add);
            return String.join("\n", lines);
        } catch (SQLException e) {
            return "error " + e.getErrorCode() + " " + e.getSQLState()
                    + (words || Set.of(1105, 1235).contains(e.getErrorCode())
                            ? " " + e.getMessage().replaceFirst("^\\(conn=\\d+\\) ", "")
                            : "");
        }
    }

    /** The rows alone, each as its values between bars. */
    public static List<String> rows(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.execute(sql) ? rows(statement.getResultSet()) : List.of();
        }
    }

    /** Such as "Rows matched: 1", which only MySQL's driver hands on. */
    private static String info(Statement statement) throws SQLException {
        String info = statement instanceof JdbcStatement own
                ? own.getResultSetInternal().getServerInfo()
                : null;
        return info == null || info.isEmpty() ? "" : " " + info;
    }

    private static List<String> result(ResultSet result, String sql) throws SQLException {
        List<String> lines = new ArrayList<>();
        ResultSetMetaData data = result.getMetaData();
        for (int i = 1; i <= data.getColumnCount(); i++) {
            lines.add("column %s %s(%d,%d)"
                    .formatted(
                            data.getColumnLabel(i),
                            data.getColumnTypeName(i),
                            data.getPrecision(i),
                            data.getColumnTypeName(i).matches(".*(CHAR|TEXT)") ? 0 : data.getScale(i)));
        }
        List<String> rows = rows(result);
        if (!sql.matches("(?is).*ORDER BY[^)]*(\\([^()]*(\\([^()]*\\)[^()]*)*\\)[^)]*)*|(SHOW|DESC).*")) {
            Collections.sort(rows);
        }
        lines.addAll(rows);
        return lines;
    }

    private static List<String> rows(ResultSet result) throws SQLException {
        List<String> rows = new ArrayList<>();
        while (result.next()) {
            List<String> values = new ArrayList<>();
            for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                values.add(result.getString(i));
            }
            rows.add(String.join("|", values));
        }
        return rows;
    }
}
