package hermes.sql.layout;

import hermes.client.inventory.Field;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The query for some packs of one table. A row of it has the column's number, the pack's, a row number that its
 * range does not reach, whether the catalogue is as expected, and the ciphertext.
 *
 * @param ranges a query for the numbers of the packs that are wanted, in a column {@code pack}; null for all
 */
public record PackQuery(
        PackTables tables,
        Set<Field.Encrypted> fields,
        @Nullable String ranges,
        Lock lock) {
    private static final String ALL_ROWS = " LIMIT " + Long.MAX_VALUE;

    /**
     * The ranges that the rows of a query refer to.
     *
     * @param width the number of its columns
     * @param references those that hold references, from 0
     */
    public static String rangesOf(String query, int width, List<Integer> references) {
        String names = IntStream.range(0, width).mapToObj(i -> "c" + i).collect(Collectors.joining(", "));
        String each = references.stream().map(i -> "c" + i).collect(Collectors.joining(", "));
        // MariaDB would run the query again for each mention of it.
        String numbers = IntStream.rangeClosed(1, references.size())
                .mapToObj(i -> "SELECT " + i + " AS n")
                .collect(Collectors.joining(" UNION ALL ", ", (", ") AS numbers"));
        boolean one = references.size() == 1;
        return "WITH `hermes$rows` (" + names + ") AS (" + query + ") SELECT DISTINCT CAST(SUBSTRING_INDEX("
                + (one ? each : "ELT(n, " + each + ")") + ", " + PackLayout.COLON + ", 1) AS SIGNED) AS pack"
                + " FROM `hermes$rows`" + (one ? "" : numbers);
    }

    /** Under locks it keeps to the order of every writer: rows, and then for each range the pack of column 1. */
    public String sql() {
        Set<Integer> numbers = fields.stream().map(PackTables::number).collect(Collectors.toCollection(TreeSet::new));
        String wanted =
                "p.column_number IN (" + numbers.stream().map(String::valueOf).collect(Collectors.joining(", ")) + ")";
        boolean guarded = lock != Lock.NONE && !numbers.equals(Set.of(1));
        String chosen = ranges == null
                ? ""
                : "(SELECT u.pack, " + (lock == Lock.NONE ? tables.after("u.pack") : "NULL") + " AS next FROM ("
                        + ranges + ") AS u ORDER BY u.pack" + ALL_ROWS + ") AS w STRAIGHT_JOIN ";
        String from = chosen + (guarded ? tables.packs() + " AS g STRAIGHT_JOIN " : "") + tables.packs() + " AS p";
        return "SELECT p.column_number, p.pack, " + end() + " AS ends, "
                + tables.stillHas(fields, lock == Lock.NONE ? "" : Lock.SHARED.clause())
                + " AS sound, p.ciphertext FROM "
                + from + " WHERE " + wanted
                + (guarded ? " AND g.column_number = 1 AND p.pack = g.pack" : "")
                + (ranges == null ? "" : " AND " + (guarded ? "g" : "p") + ".pack = w.pack")
                + lock.clause();
    }

    /** The snapshot's ranges say nothing of the latest rows, and a lock on them would hold up every insert. */
    private String end() {
        return lock == Lock.NONE
                ? "COALESCE(" + (ranges == null ? "" : "w.next, ") + tables.entry("next_row") + ", 0)"
                : Long.toString(Long.MAX_VALUE);
    }
}
