package hermes.sql.text;

import hermes.proxy.handler.SqlError;
import hermes.proxy.handler.SqlException;

/** The server's own errors, for statements that it must not hear, and those of the proxy that are no refusals. */
public final class Errors {
    public static final int UNKNOWN_COLUMN = 1054;
    public static final int SYNTAX = 1064;

    private static final int VALUE_COUNT = 1136;

    private Errors() {}

    /** Whether a column that has just been added or dropped could be the cause. */
    public static boolean mayBeStale(SqlException e) {
        return e.error().code() == UNKNOWN_COLUMN || e.error().code() == VALUE_COUNT;
    }

    /** Whether it only finds fault with a statement's names or forms, and leaves the transaction as it was. */
    public static boolean isAboutText(SqlException e) {
        return e.error().sqlState().matches("42.*|21.*") || e.error().code() == 1052;
    }

    public static SqlException unknownColumn(String name, String clause) {
        return of(UNKNOWN_COLUMN, "42S22", "Unknown column '" + name + "' in '" + clause + "'");
    }

    /** MariaDB's name for a clause. */
    public static String inMariadb(String clause) {
        return switch (clause) {
            case "field list" -> "SELECT";
            case "where clause" -> "WHERE";
            case "having clause" -> "HAVING";
            case "order clause" -> "ORDER BY";
            case "group statement" -> "GROUP BY";
            case "on clause" -> "ON";
            default -> clause;
        };
    }

    public static SqlException ambiguous(String name, String clause) {
        return of(1052, "23000", "Column '" + name + "' in " + clause + " is ambiguous");
    }

    public static SqlException unknownTable(String name) {
        return of(1051, "42S02", "Unknown table '" + name + "'");
    }

    public static SqlException noDatabase() {
        return of(1046, "3D000", "No database selected");
    }

    public static SqlException duplicateColumn(String name) {
        return of(1060, "42S21", "Duplicate column name '" + name + "'");
    }

    public static SqlException namedTwice(String name) {
        return of(1110, "42000", "Column '" + name + "' specified twice");
    }

    public static SqlException misplacedAggregate() {
        return of(1111, "HY000", "Invalid use of group function");
    }

    public static SqlException misplacedWindow() {
        return of(3593, "HY000", "You cannot use a window function in this context");
    }

    public static SqlException operandColumns(int count) {
        return of(1241, "21000", "Operand should contain " + count + " column(s)");
    }

    public static SqlException valueCount(long row) {
        return of(VALUE_COUNT, "21S01", "Column count doesn't match value count at row " + row);
    }

    public static SqlException columnListLength() {
        return of(1353, "HY000", "The SELECT list and the list of column names have different column counts");
    }

    public static SqlException wrongLimit() {
        return of(1210, "HY000", "Incorrect arguments to LIMIT");
    }

    public static SqlException syntax(String cause) {
        return of(SYNTAX, "42000", "You have an error in your SQL syntax; " + cause);
    }

    /** Damage, a lost connection, or a limit. */
    public static SqlException failure(String message) {
        return of(1105, "HY000", "Hermes: " + message);
    }

    public static SqlException of(int code, String sqlState, String message) {
        return new SqlException(SqlError.of(code, sqlState, message));
    }
}
