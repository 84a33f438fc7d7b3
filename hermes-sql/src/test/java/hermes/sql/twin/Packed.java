package hermes.sql.twin;

import hermes.client.Column;
import hermes.client.Hermes;
import hermes.client.Keys;
import hermes.client.Load;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Turns plain tables of a pair of twins into packed ones, in place, so that they keep their indexes, defaults and
 * foreign keys. A packed column is a DECIMAL(20, s) that takes NULL, so the twin's becomes that too. No generated
 * column, check, index or view may use it.
 */
public final class Packed {
    private static final int RANGES = 3;
    private static final String SCRATCH = "packing";

    private final Twins twins;
    private final String table;
    private final List<String> secrets;
    private final Connection direct;

    private Packed(Twins twins, String table, List<String> secrets, Connection direct) {
        this.twins = twins;
        this.table = table;
        this.secrets = secrets;
        this.direct = direct;
    }

    /**
     * Each gets several ranges, however few rows it has.
     *
     * @param encrypted each as "table: column, column"
     */
    public static void pack(Twins twins, String... encrypted) throws SQLException {
        for (String table : encrypted) {
            List<String> words = List.of(table.split("[:,] *"));
            try (Connection direct = twins.direct()) {
                new Packed(twins, words.get(0), words.subList(1, words.size()), direct).pack();
            }
        }
        twins.stage().inventory().forget();
    }

    /** The Java API, directly on the encrypted database. */
    public static Hermes hermes(Twins twins) {
        Stage stage = twins.stage();
        return Hermes.of(
                Stage.source(stage.port(), twins.database()),
                Keys.open(stage.sandbox().keys()));
    }

    private void pack() throws SQLException {
        List<String> visible = column("column_name", "columns", "ORDER BY ordinal_position");
        List<Column.Encrypted> columns = new ArrayList<>();
        for (String name : visible.stream().filter(secrets::contains).toList()) {
            String scale = column("numeric_scale", "columns", "AND column_name = '" + name + "'")
                    .get(0);
            Column.Encrypted column = new Column.Encrypted(name, Integer.parseInt(scale));
            columns.add(column);
            run("ALTER TABLE %s.`%s` MODIFY `%s` DECIMAL(%d, %d)"
                    .formatted(twins.twin(), table, name, Math.max(20, column.scale()), column.scale()));
        }
        List<String> key = column("column_name", "statistics", "AND index_name = 'PRIMARY' ORDER BY seq_in_index");
        String row = key.isEmpty() ? "row_id" : "hermes_row";
        number(row, key);
        load(columns, row);
        run("SET foreign_key_checks = 0");
        run("ALTER TABLE `" + table + "` "
                + secrets.stream().map(name -> "DROP `" + name + "`, ").collect(Collectors.joining())
                + (key.isEmpty()
                        ? ""
                        : "DROP PRIMARY KEY, ADD UNIQUE hermes_key (" + quoted(key) + "), " + uniqueAgain())
                + "ADD PRIMARY KEY (" + row + "), ALTER hermes_pack DROP DEFAULT");
        run("UPDATE `" + table + "` AS t JOIN " + SCRATCH + " AS s ON s.row_id = t." + row
                + " SET t.hermes_pack = s.hermes_pack" + timestamps());
        run("DROP TABLE " + SCRATCH);
        run("RENAME TABLE " + SCRATCH + "_hermes_packs TO `" + table + "_hermes_packs`");
        String own = " WHERE table_name = '" + SCRATCH + "'";
        run("UPDATE hermes_tables SET table_name = '" + table + "', row_column = '" + row + "', key_column = '"
                + (key.isEmpty() ? row : key.get(0)) + "'" + own);
        for (Column.Encrypted column : columns) {
            run("UPDATE hermes_columns SET table_name = '" + table + "', position = " + visible.indexOf(column.name())
                    + own + " AND column_name = '" + column.name() + "'");
        }
    }

    /** Puts the other unique indexes behind the key again, as a conversion does. */
    private String uniqueAgain() throws SQLException {
        return Pattern.compile("UNIQUE KEY (`\\w+`) \\(.*\\)")
                .matcher(Seen.rows(direct, "SHOW CREATE TABLE `" + table + "`").get(0))
                .results()
                .map(index -> "DROP INDEX " + index.group(1) + ", ADD " + index.group() + ", ")
                .collect(Collectors.joining());
    }

    /** The twin has no column of row numbers, so that of a table without a key is invisible. */
    private void number(String row, List<String> key) throws SQLException {
        run("ALTER TABLE `" + table + "` ADD " + row + " BIGINT NOT NULL DEFAULT 0"
                + (key.isEmpty() ? " INVISIBLE" : "") + ", ADD hermes_pack BIGINT NOT NULL DEFAULT 0");
        run("SET @n = 0");
        run("UPDATE `" + table + "` AS t SET " + row + " = (@n := @n + 1)" + timestamps()
                + (key.isEmpty() ? "" : " ORDER BY " + quoted(key)));
    }

    private void load(List<Column.Encrypted> columns, String row) throws SQLException {
        long rows = Long.parseLong(
                Seen.rows(direct, "SELECT COUNT(*) FROM `" + table + "`").get(0));
        long step = Math.min(100_000, rows / RANGES + 1);
        String names = quoted(columns.stream().map(Column::name).toList());
        Hermes hermes = hermes(twins);
        for (long done = 0; done == 0 || done < rows; done += step) {
            List<List<BigDecimal>> values = new ArrayList<>();
            try (Statement statement = direct.createStatement();
                    ResultSet result =
                            statement.executeQuery("SELECT %s FROM `%s` WHERE %s BETWEEN %d AND %d ORDER BY %3$s"
                                    .formatted(names, table, row, done + 1, done + step))) {
                while (result.next()) {
                    List<BigDecimal> own = new ArrayList<>();
                    while (own.size() < columns.size()) {
                        own.add(result.getBigDecimal(own.size() + 1));
                    }
                    values.add(own);
                }
            }
            Load load = hermes.load(SCRATCH);
            (done == 0 ? load : load.append()).rows(List.copyOf(columns), values.iterator());
        }
    }

    private String timestamps() throws SQLException {
        return column("column_name", "columns", "AND LOWER(extra) LIKE '%on update%'").stream()
                .map(name -> ", t.`" + name + "` = t.`" + name + "`")
                .collect(Collectors.joining());
    }

    private List<String> column(String fact, String view, String more) throws SQLException {
        return Seen.rows(
                direct,
                "SELECT " + fact + " FROM information_schema." + view + " WHERE table_schema = DATABASE() AND"
                        + " table_name = '" + table + "' " + more);
    }

    private void run(String sql) throws SQLException {
        Seen.rows(direct, sql);
    }

    private static String quoted(List<String> names) {
        return names.stream().map(name -> "`" + name + "`").collect(Collectors.joining(", "));
    }
}
