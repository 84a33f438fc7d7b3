package hermes.sql.show;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.run.Execution;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A derived table that has the rows of information_schema.COLUMNS, with the columns as they were declared. */
record ColumnsTable(Execution execution, StandIns standIns) {
    private static final String TABLE = "information_schema.COLUMNS";

    /** Each declared column is numbered, and joined to the row that stands for it. */
    String sql() throws SqlException, IOException {
        List<String> anchors = new ArrayList<>();
        List<String> tables = new ArrayList<>();
        List<Map<String, @Nullable Object>> facts = new ArrayList<>();
        for (Relation known : execution.shared().all()) {
            String place = bytes(known.database()) + ", " + bytes(known.name());
            int position = 0;
            for (Declaration declaration : declarations(known)) {
                Map<String, @Nullable Object> own = declaration.shown() == null
                        ? new HashMap<>()
                        : declaration
                                .shown()
                                .hiding(standIns)
                                .facts(execution.rules().mariadb());
                own.put("ORDINAL_POSITION", ++position);
                anchors.add("SELECT " + facts.size() + ", " + place + ", "
                        + (declaration.anchor() == null ? "NULL" : bytes(declaration.anchor())));
                facts.add(own);
            }
            if (position > 0) {
                tables.add("(" + place + ")");
            }
        }
        if (tables.isEmpty()) {
            return "(SELECT * FROM " + TABLE + ")";
        }
        String items = execution.columns(TABLE).stream()
                .map(column -> item(column, facts))
                .collect(Collectors.joining(", "));
        String place = "(CAST(c.TABLE_SCHEMA AS BINARY), CAST(c.TABLE_NAME AS BINARY))";
        return "(SELECT " + items + " FROM " + TABLE
                + " AS c LEFT JOIN (SELECT -1 AS n, X'' AS db, X'' AS tbl, X'' AS anchor UNION ALL "
                + String.join(" UNION ALL ", anchors) + ") AS d ON " + place + " = (d.db, d.tbl)"
                + " AND (d.anchor IS NULL OR CAST(c.COLUMN_NAME AS BINARY) = d.anchor)"
                + " WHERE d.n IS NOT NULL OR " + place + " NOT IN (" + String.join(", ", tables)
                + ") OR LEFT(c.COLUMN_NAME, "
                + Schema.OWN.length() + ") <> '" + Schema.OWN + "')";
    }

    /** What the account may not read is left as the server shows it. */
    private List<Declaration> declarations(Relation known) throws IOException {
        try {
            Relation relation = execution.relation(known.database(), known.name());
            return relation == null ? List.of() : Declaration.of(execution, relation);
        } catch (SqlException denied) {
            return List.of();
        }
    }

    private static String item(String column, List<Map<String, @Nullable Object>> facts) {
        StringBuilder cases = new StringBuilder();
        for (int i = 0; i < facts.size(); i++) {
            if (facts.get(i).containsKey(column)) {
                Object value = facts.get(i).get(column);
                cases.append(" WHEN ").append(i).append(" THEN ");
                cases.append(value instanceof String text ? Quoting.unicode(text) : String.valueOf(value));
            }
        }
        String own = Quoting.name("c", column);
        return (cases.isEmpty() ? own : "CASE d.n" + cases + " ELSE " + own + " END") + " AS " + Quoting.name(column);
    }

    private static String bytes(String text) {
        return Quoting.hex(text.getBytes(StandardCharsets.UTF_8));
    }
}
