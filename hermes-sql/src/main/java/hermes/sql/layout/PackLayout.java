package hermes.sql.layout;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.sql.text.Quoting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A value is in a keyed pack, and its row stands for it by a reference: the numbers of the pack, the row and the
 * column, with colons between them. The last only keeps the server from taking two columns for one expression.
 *
 * <p>A total is as large as two packs, and takes a mask for each pack that it draws on. So the server makes one only
 * for a sum without groups. Of a group it gives the set of rows, and each pack is decrypted once for all groups.
 */
record PackLayout(Field.Encrypted field) implements Layout {
    static final String COLON = "X'3A'";

    @Override
    public String stored(String alias) {
        return "CONCAT(" + Quoting.name(alias, Schema.PACK) + ", " + COLON + ", " + row(alias) + ", " + COLON + ", "
                + PackTables.number(field) + ")";
    }

    /** A NULL is a key that the pack lacks. */
    @Override
    public boolean showsNull() {
        return false;
    }

    @Override
    public boolean sumsRepeatedRows() {
        return false;
    }

    /** A set has each row once, and no weights. */
    @Override
    public @Nullable Summary sum(Addends addends) {
        Addends.OneTable table = addends.table();
        if (table == null || !addends.factors().isEmpty() || !addends.stored().equals(stored(table.alias()))) {
            return null;
        }
        String pack = Quoting.name(table.alias(), Schema.PACK);
        String test = addends.test();
        String row = row(table.alias());
        boolean locks = !table.locking().isEmpty();
        if (table.repeatable() && !locks && !table.grouped() && test == null) {
            String total = table.where() == null ? whole(table, pack, row) : chosen(table, pack, row);
            // It must stay an aggregate of the query.
            String sql = joined("COUNT(*)", isSound(), total);
            return new Summary(sql, field, Summary.Form.PACK_TOTAL, false, null);
        }
        String sql = joined(
                "COUNT(" + Addends.where(test, row) + ")",
                "COALESCE(SUM(" + Addends.where(test, pack) + "), 0)",
                "HERMES_KEY_SET(" + Addends.where(test, row) + ")");
        // The query for the ranges waits for its rows. Under locks it also serves to take all rows before their packs.
        boolean waits = !table.locking().matches("(?is).*\\b(NOWAIT|WAIT|SKIP)\\b.*");
        String ranges = table.repeatable() && waits && (locks || table.where() != null)
                ? "SELECT DISTINCT " + pack + " AS pack " + rows(table)
                : null;
        return new Summary(sql, field, Summary.Form.ROW_SET, false, ranges);
    }

    /** A row that plain SQL has let in, as INSERT IGNORE does under the number 0, must not pass for a deleted one. */
    private String isSound() {
        PackTables tables = PackTables.of(field);
        String row = Quoting.name(tables.rowColumn());
        return "COALESCE(" + tables.stillHas(List.of(field), "")
                + " AND (SELECT COALESCE(MIN(" + row + "), 1) FROM " + tables.rows() + ") >= 1"
                + " AND (SELECT COALESCE(MAX(" + row + "), 0) FROM " + tables.rows() + ") < " + tables.entry("next_row")
                + ", 0)";
    }

    /** After a plain DELETE the packs still have the values, and the rows must choose. */
    private String whole(Addends.OneTable table, String pack, String row) {
        String packs =
                " FROM " + PackTables.of(field).packs() + " AS p WHERE p.column_number = " + PackTables.number(field);
        return "CASE SIGN(COUNT(*) - (SELECT COALESCE(SUM(p.row_count), 0)" + packs + "))"
                + " WHEN 0 THEN (SELECT " + joined("0", totals("HERMES_PACK_GLOBAL_SUM(", ")")) + packs + ")"
                + " WHEN -1 THEN " + chosen(table, pack, row) + " END";
    }

    /** It starts with the number of ranges that lack their pack, or have another's rows. */
    private String chosen(Addends.OneTable table, String pack, String row) {
        PackTables tables = PackTables.of(field);
        String strays =
                "COUNT(IF(p.pack IS NULL OR r.low < r.pack OR r.high >= " + tables.after("r.pack") + ", 1, NULL))";
        return "(SELECT " + joined(strays, totals("HERMES_PACK_SUM_WHERE(", ", r.chosen)"))
                + " FROM (SELECT " + pack + " AS pack, HERMES_KEY_SET(" + row + ") AS chosen, MIN(" + row
                + ") AS low, MAX(" + row + ") AS high " + rows(table) + " GROUP BY " + pack + ") AS r LEFT JOIN "
                + tables.packs() + " AS p ON p.column_number = " + PackTables.number(field) + " AND p.pack = r.pack)";
    }

    /** Two totals part all packs between them, since the table may begin to change keys at any moment. */
    private String totals(String before, String after) {
        String current = "IF(p.key_id = CONVERT(" + PackTables.of(field).entry("key_id") + " USING ascii), ";
        return "COALESCE(CONCAT_WS(X'', " + before + current + "p.ciphertext, NULL)" + after + ", " + before + current
                + "NULL, p.ciphertext)" + after + "), X'00')";
    }

    private String row(String alias) {
        return Quoting.name(alias, PackTables.of(field).rowColumn());
    }

    private static String rows(Addends.OneTable table) {
        return table.from() + (table.where() == null ? "" : " WHERE " + table.where());
    }

    /** The server gives NULL for a string that is too long, and that must not pass for a sum of no values. */
    private static String joined(String... parts) {
        return "COALESCE(CONCAT_WS(" + COLON + ", " + String.join(", ", parts) + "), X'')";
    }
}
