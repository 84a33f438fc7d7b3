package hermes.sql.write;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The INSERT that the server is sent.
 *
 * @param columns as SQL
 * @param rows SQL for each column, and then for each plain term beside the client's query
 * @param selects whether the rows stand in a query. The server then numbers them, and takes a single one, as it does
 *     those of the client's own query
 */
record Insertion(Bound.Insert insert, List<String> columns, List<List<String>> rows, boolean selects) {
    /** Each row's number from 1, where they stand in a query. */
    static final String NUMBER = Bound.Selected.TABLE + ".`hermes$number`";

    /** @param whole whether these are all the statement's rows */
    static Insertion of(Bound.Insert insert, List<Store.NewRow> rows, boolean whole, Cells cells) throws SqlException {
        List<List<String>> texts = new ArrayList<>();
        for (Store.NewRow row : rows) {
            Iterator<String> plain = row.plain().iterator();
            Iterator<@Nullable BigDecimal> amounts = row.amounts().iterator();
            List<String> text = new ArrayList<>();
            for (Setting column : insert.columns()) {
                text.add(
                        column instanceof Setting.Secret secret
                                ? cells.literal(secret.column(), amounts.next())
                                : plain.next());
            }
            plain.forEachRemaining(text::add);
            texts.add(text);
        }
        Bound.Selected source = insert.source();
        boolean selects = rows.isEmpty()
                || (source != null
                        && (rows.size() == 1
                                || (whole && !Upserts.areNeededBy(insert))
                                || source.beside().stream().anyMatch(Term::isPlain)));
        return new Insertion(insert, columnsOf(insert), texts, selects);
    }

    static List<String> columnsOf(Bound.Insert insert) {
        return insert.columns().stream()
                .map(setting -> Quoting.name(
                        setting instanceof Setting.Secret secret
                                ? secret.column().field().stored()
                                : ((Setting.Plain) setting).column()))
                .toList();
    }

    /** Those of an ON DUPLICATE KEY UPDATE that sets no amount, or meets no row. */
    static List<String> plainAssignments(Bound.@Nullable Upsert upsert) {
        return upsert == null
                ? List.of()
                : upsert.settings().stream()
                        .filter(Setting.Plain.class::isInstance)
                        .map(setting -> ((Setting.Plain) setting).sql())
                        .toList();
    }

    /** With other SQL for one column, which is added if it is not there. */
    Insertion with(String column, List<String> values) {
        int place = IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).equalsIgnoreCase(column))
                .findFirst()
                .orElse(-1);
        List<List<String>> changed = new ArrayList<>();
        for (List<String> row : rows) {
            changed.add(put(row, place, values.get(changed.size())));
        }
        return new Insertion(insert, put(columns, place, column), changed, selects);
    }

    /** SQL for a column in each row; DEFAULT if it is not there. */
    List<String> valuesOf(String column) {
        int place = IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).equalsIgnoreCase(column))
                .findFirst()
                .orElse(-1);
        return rows.stream().map(row -> place < 0 ? "DEFAULT" : row.get(place)).toList();
    }

    /** @param assignments of ON DUPLICATE KEY UPDATE; may be empty */
    String sql(List<String> assignments) {
        Bound.Upsert upsert = insert.upsert();
        StringBuilder sql = new StringBuilder(insert.target().head())
                .append(" (")
                .append(String.join(", ", columns))
                .append(") ");
        if (selects) {
            sql.append(IntStream.range(0, columns.size())
                            .mapToObj(Insertion::name)
                            .collect(Collectors.joining(", ", "SELECT ", " FROM ")))
                    .append(table(rows.size()))
                    .append(rows.isEmpty() ? " WHERE FALSE" : "");
        } else {
            sql.append(rows.stream()
                            .map(row -> String.join(", ", row))
                            .collect(Collectors.joining("), (", "VALUES (", ")")))
                    .append(upsert != null && upsert.aliased() ? " AS " + Bound.Upsert.ALIAS : "");
        }
        if (!assignments.isEmpty() && !(rows.isEmpty() && upsert != null && upsert.aliased())) {
            sql.append(" ON DUPLICATE KEY UPDATE ").append(String.join(", ", assignments));
        }
        return sql.append(' ').append(insert.returning()).toString().strip();
    }

    /** The first rows as a derived table, which has one row of NULLs in place of none. */
    String table(int count) {
        Bound.Selected source = insert.source();
        int beside = source == null
                ? 0
                : (int) source.beside().stream().filter(Term::isPlain).count();
        List<String> first = new ArrayList<>(List.of("1 AS `hermes$number`"));
        for (int i = 0; i < columns.size() + beside; i++) {
            first.add((count == 0 ? "NULL" : rows.get(0).get(i)) + " AS "
                    + (i < columns.size() ? name(i) : Bound.Selected.column(i - columns.size())));
        }
        return IntStream.range(1, Math.max(1, count))
                .mapToObj(i -> " UNION ALL SELECT " + (i + 1) + ", " + String.join(", ", rows.get(i)))
                .collect(Collectors.joining("", "(SELECT " + String.join(", ", first), ") AS " + Bound.Selected.TABLE));
    }

    private List<String> put(List<String> list, int place, String value) {
        List<String> changed = new ArrayList<>(list);
        if (place < 0) {
            changed.add(columns.size(), value);
        } else {
            changed.set(place, value);
        }
        return changed;
    }

    private static String name(int column) {
        return "`hermes$" + column + "`";
    }
}
