package hermes.client.packs;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.core.pack.Amount;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a plain table. Only the columns to encrypt come to the client; the server copies the others. Both read
 * the table in one total order while it is locked, which is what pairs a row with its values.
 */
final class PlainTable implements LoadSource {
    private final Sql reader;
    private final String name;
    private final List<ColumnType> types;
    private final List<Column> columns = new ArrayList<>();
    private final Map<String, Integer> scales = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final List<String> plain = new ArrayList<>();

    PlainTable(Sql reader, String name, List<String> encrypted, Map<String, Integer> scales) throws SQLException {
        this.reader = reader;
        this.name = name;
        this.scales.putAll(scales);
        this.types = ColumnType.of(reader, name);
        String isTable = "SELECT COUNT(*) FROM information_schema.tables WHERE table_schema = DATABASE() AND"
                + " table_name = ? AND table_type <> 'VIEW'";
        if (types.isEmpty() || reader.number(isTable, name) == 0) {
            throw HermesException.of(
                    "there is no table %s in this database; a view must be copied to a table first", name);
        }
        Stream.concat(encrypted.stream(), scales.keySet().stream()).forEach(this::type);
        for (ColumnType type : types) {
            Integer scale = this.scales.get(type.name());
            if (encrypted.stream().anyMatch(type.name()::equalsIgnoreCase)) {
                columns.add(new Column.Encrypted(type.name(), scale(type, scale)));
            } else if (scale != null) {
                throw HermesException.of("a scale is given for %s, which is not to be encrypted", type.name());
            } else {
                columns.add(new Column.Plain(type.name(), type.sqlType()));
                plain.add(type.name());
            }
        }
    }

    private static int scale(ColumnType type, @Nullable Integer given) {
        if (!type.isExactNumber() && !type.isFloatingPoint() && !type.isText()) {
            throw HermesException.of(
                    "%s is of type %s, and only numbers can be encrypted", type.name(), type.sqlType());
        }
        if (given == null && type.isFloatingPoint()) {
            throw HermesException.of(
                    "%s is a %s and needs a scale, the number of decimals to keep: --scale %1$s=N",
                    type.name(), type.dataType());
        }
        return given != null ? given : type.scale();
    }

    @Override
    public List<Column> columns() {
        return columns;
    }

    @Override
    public String definition(String table, String rowColumn, String indexes) {
        return "CREATE TABLE " + table + " (" + LoadSource.ownColumns(rowColumn) + ", " + indexes + ") ENGINE = InnoDB"
                + (plain.isEmpty()
                        ? ""
                        : " SELECT 0 AS " + rowColumn + ", 0 AS hermes_pack, " + Sql.quoteAll(plain) + " FROM "
                                + Sql.quote(name) + " LIMIT 0");
    }

    @Override
    public Catalogue.Frontier fill(Sql sql, Schema schema, String table, Appender appender, LongConsumer progress)
            throws SQLException {
        for (String column : plain) {
            if (!schema.plainColumn(column).takesWhole(type(column))) {
                throw HermesException.of(
                        "%s is %s in %s, which the %s of %s might not hold exactly",
                        column,
                        type(column).sqlType(),
                        name,
                        schema.plainColumn(column).sqlType(),
                        schema.table());
            }
        }
        for (Schema.Secret secret : schema.secrets()) {
            int given = scales.getOrDefault(secret.name(), secret.scale());
            if (given != secret.scale()) {
                throw HermesException.of(
                        "%s has scale %d in %s, not %d", secret.name(), secret.scale(), schema.table(), given);
            }
        }
        // Opened now, or the copy could queue behind an ALTER that waits for the reader's lock, and so for the copy.
        sql.list("SELECT 1 FROM " + Sql.quote(name) + " LIMIT 0", List.of(), row -> true);
        reader.executeDirectly("LOCK TABLES " + Sql.quote(name) + " READ");
        try {
            String order = order(schema);
            if (!schema.numbered()
                    && reader.number("SELECT EXISTS (SELECT 1 FROM " + Sql.quote(name) + " WHERE "
                                    + Sql.quote(schema.keyColumn()) + " IS NULL)")
                            != 0) {
                Rows.requireKey(schema, null);
            }
            long first = appender.nextRow();
            encrypt(schema, order, appender, progress);
            Catalogue.Frontier frontier = appender.finish();
            long copied = copy(sql, schema, table, order, first, appender.capacity());
            if (copied != frontier.nextRow() - first) {
                throw HermesException.of("%s changed while it was being read", name);
            }
            progress.accept(copied);
            return frontier;
        } finally {
            reader.executeDirectly("UNLOCK TABLES");
        }
    }

    private void encrypt(Schema schema, String order, Appender appender, LongConsumer progress) throws SQLException {
        List<String> selected = schema.secrets().stream()
                .map(secret -> type(secret.name()).isFloatingPoint()
                        ? "CAST(" + Sql.quote(secret.name()) + " AS DECIMAL(65, " + secret.scale() + "))"
                        : Sql.quote(secret.name()))
                .toList();
        boolean[] text = new boolean[selected.size()];
        for (int i = 0; i < text.length; i++) {
            text[i] = !type(schema.secrets().get(i).name()).isExactNumber();
        }
        long first = appender.nextRow();
        reader.stream(
                "SELECT " + String.join(", ", selected) + " FROM " + Sql.quote(name) + " ORDER BY " + order,
                List.of(),
                row -> {
                    List<@Nullable Amount> amounts = new ArrayList<>(text.length);
                    for (int i = 0; i < text.length; i++) {
                        amounts.add(schema.secrets()
                                .get(i)
                                .amount(text[i] ? row.getString(i + 1) : row.getBigDecimal(i + 1)));
                    }
                    appender.add(amounts);
                    progress.accept(appender.nextRow() - first);
                });
    }

    private long copy(Sql sql, Schema schema, String table, String order, long first, int capacity)
            throws SQLException {
        String others = plain.isEmpty() ? "" : ", " + Sql.quoteAll(plain);
        try {
            return sql.execute(
                    "INSERT INTO " + table + " (" + Sql.quote(schema.rowColumn()) + ", hermes_pack" + others + ")"
                            + " SELECT " + first + " + ROW_NUMBER() OVER w - 1,"
                            + " " + first + " + (ROW_NUMBER() OVER w - 1) DIV " + capacity + " * " + capacity + others
                            + " FROM " + Sql.quote(name) + " WINDOW w AS (ORDER BY " + order + ")");
        } catch (SQLException e) {
            throw RowBatch.explained(e, schema);
        }
    }

    /**
     * An order in which rows tie only if their encrypted values are the same. It ends in a salted hash of those values,
     * not the values, which would leave their ranks in the row numbers.
     */
    private String order(Schema schema) throws SQLException {
        List<String> primary = reader.list(
                "SELECT column_name FROM information_schema.statistics WHERE table_schema = DATABASE()"
                        + " AND table_name = ?"
                        + " AND index_name = 'PRIMARY' ORDER BY seq_in_index",
                List.of(name),
                row -> row.getString(1));
        // The server sorts long text by its start alone, so only a key of numbers and short text is enough.
        if (!primary.isEmpty()
                && primary.stream()
                        .allMatch(
                                column -> plain.contains(column) && type(column).sortsWhole())) {
            return Sql.quoteAll(primary);
        }
        List<String> values = schema.secrets().stream()
                .map(secret -> "COALESCE(HEX(CONCAT(" + exactly(type(secret.name())) + ")), 'NULL')")
                .toList();
        String hash = "SHA2(CONCAT_WS(',', '" + UUID.randomUUID() + "', " + String.join(", ", values) + "), 256)";
        List<String> first = (primary.isEmpty() ? plain : primary)
                .stream()
                        .filter(column -> plain.contains(column) && type(column).sortsWhole())
                        .limit(8)
                        .toList();
        return first.isEmpty() ? hash : Sql.quoteAll(first) + ", " + hash;
    }

    /** A FLOAT prints only six digits; as a DOUBLE it prints all. */
    private static String exactly(ColumnType type) {
        return Sql.quote(type.name()) + (type.isFloatingPoint() ? " + 0e0" : "");
    }

    private ColumnType type(String column) {
        return types.stream()
                .filter(type -> type.name().equalsIgnoreCase(column))
                .findFirst()
                .orElseThrow(() -> Schema.noColumn(
                        name, column, types.stream().map(ColumnType::name).toList()));
    }
}
