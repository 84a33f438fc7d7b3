package hermes.sql.layout;

import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.TableName;
import hermes.client.inventory.Field;
import hermes.sql.text.Quoting;
import java.util.Collection;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The tables that a packed table is made of, as SQL. */
public record PackTables(String database, String table, String rowColumn) {
    private static final Pattern REFERENCE = Pattern.compile("CONCAT\\(`((?:[^`]|``)+)`\\.");

    public static PackTables of(Field.Encrypted field) {
        Field.Packing packing = Objects.requireNonNull(field.packing());
        return new PackTables(packing.database(), packing.table(), packing.rowColumn());
    }

    /** The column's, in the table of packs. */
    public static int number(Field.Encrypted field) {
        return Objects.requireNonNull(field.packing()).number();
    }

    /** The alias of the table in a reference to one of its rows; null if a derived table has handed that on. */
    public static @Nullable String aliasIn(String reference) {
        Matcher own = REFERENCE.matcher(reference);
        return own.lookingAt() ? own.group(1).replace("``", "`") : null;
    }

    public String rows() {
        return Quoting.name(database, table);
    }

    public String packs() {
        return Quoting.name(database, new TableName(table).packsName());
    }

    public String catalogue() {
        return Quoting.name(database, Catalogue.TABLES);
    }

    /** The test for its rows in a catalogue. */
    public String isListed() {
        return "table_name = " + Quoting.unicode(table);
    }

    /** A subquery for a column of its entry. */
    public String entry(String column) {
        return "(SELECT " + column + " FROM " + catalogue() + " WHERE " + isListed() + ")";
    }

    /**
     * The test that these columns are still what the proxy takes them for. A load does not wait for proxies, so the
     * table may have been made anew since the inventory was read.
     *
     * @param locking empty, or a clause with a space before it
     */
    public String stillHas(Collection<Field.Encrypted> fields, String locking) {
        return count(isAny(fields), locking) + " = " + fields.size();
    }

    /** As {@link #stillHas}, and that there is no other. */
    public String hasOnly(Collection<Field.Encrypted> fields, String locking) {
        return stillHas(fields, locking) + " AND " + count("TRUE", locking) + " = " + fields.size();
    }

    private String count(String test, String locking) {
        return "(SELECT COUNT(*) FROM " + Quoting.name(database, Catalogue.COLUMNS) + " WHERE " + isListed() + " AND ("
                + test + ")" + locking + ")";
    }

    private static String isAny(Collection<Field.Encrypted> fields) {
        return fields.stream()
                .map(field -> "column_number = " + number(field) + " AND column_name = " + Quoting.unicode(field.name())
                        + " AND scale = " + field.scale())
                .collect(Collectors.joining(" OR "));
    }

    /** A subquery for the row number at which the range after this one begins; NULL for the last. */
    String after(String pack) {
        return "(SELECT n.pack FROM " + packs() + " AS n WHERE n.column_number = 1 AND n.pack > " + pack
                + " ORDER BY n.pack LIMIT 1)";
    }

    @Override
    public String toString() {
        return database + "." + table;
    }
}
