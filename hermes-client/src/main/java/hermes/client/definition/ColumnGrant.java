package hermes.client.definition;

import hermes.client.inventory.Place;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.List;

/**
 * A privilege on one column. The server keeps it by the column's name, whether or not there is such a column.
 *
 * @param grantee as SQL
 */
public record ColumnGrant(Place table, String column, String privilege, String grantee) {
    /** Those that this account can see: all, if it may read the database {@code mysql}. */
    public static List<ColumnGrant> on(Sql sql, Place table) throws SQLException {
        boolean mariaDb = sql.session().isMariaDb();
        return sql.list(
                "SELECT column_name, privilege_type, grantee FROM information_schema.column_privileges WHERE"
                        + " table_schema = ? AND table_name = ? AND privilege_type IN ('SELECT', 'INSERT', 'UPDATE',"
                        + " 'REFERENCES') ORDER BY 3, 1, 2",
                List.of(table.database(), table.name()),
                row -> new ColumnGrant(table, row.getString(1), row.getString(2), account(row.getString(3), mariaDb)));
    }

    public String grantOn(String other) {
        return "GRANT " + privilege + " (" + Sql.quote(other) + ") ON " + table.quoted() + " TO " + grantee;
    }

    public String revoke() {
        return "REVOKE " + privilege + " (" + Sql.quote(column) + ") ON " + table.quoted() + " FROM " + grantee;
    }

    /** The server puts the two parts in quotes and escapes nothing. In MariaDB a role has no host. */
    private static String account(String shown, boolean mariaDb) {
        int at = shown.lastIndexOf("'@'");
        String user = shown.substring(1, at < 0 ? shown.length() - 1 : at);
        String host = at < 0 ? "" : shown.substring(at + 3, shown.length() - 1);
        if (mariaDb && host.isEmpty()) {
            return user.equals("PUBLIC") ? user : Sql.quote(user);
        }
        return Sql.quote(user) + "@" + Sql.quote(host);
    }
}
