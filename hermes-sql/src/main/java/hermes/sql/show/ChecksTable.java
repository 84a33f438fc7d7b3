package hermes.sql.show;

import hermes.client.definition.CellColumn;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.run.Execution;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A derived table that has the rows of TABLE_CONSTRAINTS or CHECK_CONSTRAINTS, with the checks that the proxy enforces,
 * and without those that guard cells.
 */
record ChecksTable(Execution execution, StandIns standIns, String name) {
    String sql() throws SqlException, IOException {
        String table = "information_schema." + name;
        List<String> columns = execution.columns(table);
        StringBuilder sql = new StringBuilder("(SELECT * FROM " + table + " WHERE LEFT(CONSTRAINT_NAME, "
                + CellColumn.GUARD.length() + ") <> '" + CellColumn.GUARD + "'");
        for (Relation relation : execution.shared().all()) {
            if (relation instanceof Relation.Table cells) {
                cells.checks().forEach(check -> sql.append(" UNION ALL ").append(row(columns, cells, check)));
            }
        }
        return sql + ")";
    }

    /** It comes from the table's own row, so that only an account which sees the table sees the check. */
    private String row(List<String> columns, Relation.Table table, Relation.Check check) {
        return columns.stream()
                        .map(column -> switch (column) {
                            case "CONSTRAINT_CATALOG" -> "TABLE_CATALOG";
                            case "CONSTRAINT_SCHEMA", "TABLE_SCHEMA" -> "TABLE_SCHEMA";
                            case "TABLE_NAME" -> column;
                            case "CONSTRAINT_NAME" -> Quoting.unicode(check.name());
                            case "CONSTRAINT_TYPE" -> "'CHECK'";
                            case "ENFORCED" -> "'YES'";
                            case "LEVEL" -> ShowCreate.isInColumn(table, check) ? "'Column'" : "'Table'";
                            case "CHECK_CLAUSE" -> Quoting.unicode(standIns.of(check.condition()));
                            default -> "NULL";
                        })
                        .collect(Collectors.joining(
                                ", ", "SELECT ", " FROM information_schema.TABLES WHERE TABLE_SCHEMA = "))
                + Quoting.unicode(table.database()) + " AND TABLE_NAME = " + Quoting.unicode(table.name());
    }
}
