package hermes.client.protect;

import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Where a table's old plaintext may still be, beyond the reach of SQL. */
record Remains(Sql sql, String table) {
    List<String> lines() throws SQLException {
        List<String> lines = new ArrayList<>(List.of("Old plaintext remains in:"));
        lines.add(
                isOn("log_bin")
                        ? "  binary logs, with the rows that this copy changed; once replicas and backups have them,"
                                + " run FLUSH BINARY LOGS and PURGE BINARY LOGS"
                        : "  binary logs of any time when the server wrote them; it writes none now");
        lines.add("  replicas, until they have applied this change, and their relay logs and binary logs");
        lines.add("  backups, dumps and snapshots from before now, and any table into which the values were copied");
        lines.add("  the server's redo and undo logs and the disk's free blocks, until they are overwritten");
        if (isOn("general_log") || isOn("slow_query_log")) {
            lines.add("  the server's query logs, which are on");
        }
        String definition = sql.show("SHOW CREATE TABLE " + Sql.quote(table), row -> row.getString(2));
        if (!isOn("innodb_file_per_table") || definition.contains(" TABLESPACE `")) {
            lines.add("  the free pages of the tablespace that " + table + " shares with other tables");
        }
        return lines;
    }

    private boolean isOn(String variable) throws SQLException {
        return sql.number("SELECT @@GLOBAL." + variable) != 0;
    }
}
