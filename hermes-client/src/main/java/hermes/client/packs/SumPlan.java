package hermes.client.packs;

import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.layout.GroupKey;
import hermes.client.layout.SumScope;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The SQL of a sum. Its columns are those of the group, then a check, then the totals: for each summed column one, or
 * two while the table changes keys.
 */
final class SumPlan {
    private final SumScope scope;
    private final List<Schema.Secret> columns;
    private final Schema schema;
    private final String locking;

    SumPlan(Sql sql, SumScope scope) {
        this.scope = scope;
        this.columns = scope.columns();
        this.schema = scope.schema();
        this.locking = sql.locking();
    }

    SumScope scope() {
        return scope;
    }

    int totalsPerColumn() {
        return schema.oldKeyId() == null ? 1 : 2;
    }

    /** Adds whole packs. The check is the number of rows that they were written for, if no column lacks a pack. */
    String wholeSql() {
        List<String> selected = new ArrayList<>();
        StringBuilder from = new StringBuilder(schema.table().live().packs() + " AS p1");
        for (int i = 1; i <= columns.size(); i++) {
            selected.addAll(totals(i, pack -> "HERMES_PACK_GLOBAL_SUM(" + pack + ")"));
            from.append(i == 1 ? "" : join("JOIN", i, "p1.pack"));
        }
        selected.add(0, "COALESCE(SUM(p1.row_count), 0) AS row_count");
        return "SELECT " + String.join(",\n       ", selected) + "\nFROM " + from + "\nWHERE p1.column_number = "
                + columns.get(0).number();
    }

    /**
     * Collects the chosen rows of each group and pack, and sums those. The check counts missing packs, and rows outside
     * their pack's range.
     */
    String filteredSql() {
        // The server sorts the rows to group them, and does so sooner when the first column is the one that varies.
        String innerKeys = Schema.PACK + scope.each(GroupKey::innerKey);
        List<String> totals = new ArrayList<>();
        List<String> missing = new ArrayList<>();
        StringBuilder joins = new StringBuilder();
        for (int i = 1; i <= columns.size(); i++) {
            totals.addAll(totals(i, pack -> "HERMES_PACK_SUM_WHERE(" + pack + ", r.hermes_rows)"));
            missing.add("p" + i + ".pack IS NULL");
            joins.append(join("LEFT JOIN", i, "r.hermes_pack"));
        }
        missing.add("r.hermes_first < r.hermes_pack\n           OR r.hermes_last >= (SELECT MIN(pack) FROM "
                + schema.table().live().packs() + " WHERE column_number = 1 AND pack > r.hermes_pack" + locking + ")");
        String row = Sql.quote(schema.rowColumn());
        List<String> selected = new ArrayList<>(scope.groupValues("r"));
        selected.add("COALESCE(SUM(" + String.join(" OR ", missing) + "), 0) AS hermes_missing_packs");
        selected.addAll(totals);
        return "SELECT " + String.join(",\n       ", selected)
                + "\nFROM (SELECT " + Schema.PACK + scope.each(GroupKey::innerValue) + ", HERMES_KEY_SET("
                + row + ") AS hermes_rows,\n             MIN(" + row + ") AS hermes_first, MAX(" + row
                + ") AS hermes_last"
                + "\n      " + scope.chosenRows()
                + "\n      GROUP BY " + innerKeys + locking + ") AS r"
                + joins
                + scope.grouping("r");
    }

    private String join(String kind, int index, String pack) {
        return "\n%s %s AS p%s ON p%3$s.column_number = %s AND p%3$s.pack = %s"
                .formatted(
                        kind,
                        schema.table().live().packs(),
                        index,
                        columns.get(index - 1).number(),
                        pack);
    }

    /** Two totals part all packs between them, so that a pack under a third key fails the sum and is never skipped. */
    private List<String> totals(int index, UnaryOperator<String> sum) {
        String ciphertext = "p" + index + ".ciphertext";
        String name = " AS hermes_total_" + index;
        String oldKeyId = schema.oldKeyId();
        if (oldKeyId == null) {
            return List.of(sum.apply(ciphertext) + name);
        }
        String old = "IF(p" + index + ".key_id = '" + oldKeyId + "', ";
        return List.of(
                sum.apply(old + "NULL, " + ciphertext + ")") + name,
                sum.apply(old + ciphertext + ", NULL)") + name + "_old");
    }
}
