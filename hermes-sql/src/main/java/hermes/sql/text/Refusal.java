package hermes.sql.text;

import hermes.proxy.handler.SqlError;
import hermes.proxy.handler.SqlException;

/** All that the proxy will not do with a statement, each with a way round. The manual lists the same. */
public enum Refusal {
    UNREADABLE("read %s in a statement that may use an encrypted column", "write it another way"),
    STATEMENT(
            "run %s on a table with encrypted columns",
            "use SELECT, INSERT, UPDATE or DELETE, or unprotect the table first"),
    CHARACTER_SET("read or write this text in the character set %s", "connect with utf8mb4"),
    SETTING("let a statement change %s in this way", "leave it alone, or set it with a SET of its own"),
    PREPARE("prepare a statement on an encrypted table with %s", "use the driver's prepared statements"),
    PACKED("run %s on a packed table", "write it another way, or give the table cells with hermes convert"),
    OPERATION("apply %s to an encrypted value", "select the value, and do that in the application"),
    SUBQUERY("use an encrypted value in %s", "run that query first, and use its result"),
    CLAUSE("combine %s with encrypted values", "select the rows, and do that in the application"),
    DERIVED("join %s, since the proxy must finish its rows", "write it as a subquery, or without LATERAL"),
    JOIN("join on an encrypted value with %s", "use an inner join, or give the condition in another way"),
    SERVER_CONSTANT(
            "have the server work out %s, whose constant would meet an encrypted value",
            "give the number itself, or keep the constant outside"),
    QUOTIENT("see the hidden digits of a quotient from %s", "ROUND it there"),
    COUNTER("give %s inside another statement, after one that it ran itself", "SELECT it alone"),
    PLAIN_COLUMN("store an encrypted value in the plain column %s", "protect that column too"),
    STORED_VALUE("store %s in an encrypted column", "give a number, a parameter, or arithmetic on them"),
    WRITE("run %s with encrypted values", "select the rows FOR UPDATE, and change each by its key"),
    ASSIGNMENT_ORDER(
            "read %s after an assignment that may change it", "put the encrypted column first, or use two statements"),
    VARIABLE("keep the order in which %s set and read a variable", "use two statements, or a window function"),
    COPY("copy %s beside encrypted values", "CAST it to the type of its column"),
    PREPARED_COUNTER("give %s in SQL's own PREPARE or EXECUTE IMMEDIATE", "SELECT it alone"),
    PARAMETER("use %s", "write the value into the statement");

    private static final int NOT_SUPPORTED = 1235;

    private final String what;
    private final String instead;

    Refusal(String what, String instead) {
        this.what = what;
        this.instead = instead;
    }

    public String message(String subject) {
        return "Hermes cannot " + what.replace("%s", subject) + "; " + instead;
    }

    /**
     * The error for the client.
     *
     * @param subject the construct; never a constant
     */
    public SqlException of(String subject) {
        return new SqlException(SqlError.of(NOT_SUPPORTED, "42000", message(subject)));
    }
}
