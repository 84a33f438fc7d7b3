package hermes.client.packs;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeySet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Makes an encrypted table. It is filled under other names, and appears by one atomic rename. */
record NewTable(
        Sql sql, TableName table, KeySet keys, @Nullable String key, LoadSource source) {
    private static final int MAX_NAME_LENGTH = 64;
    private static final String LOCK_NAME = "SHA2(CONCAT('hermes load', DATABASE(), '.', ?), 256)";

    /** Gives the number of rows. */
    long load(LongConsumer progress) throws SQLException {
        List<Schema.Secret> secrets = secrets();
        if (sql.number("SELECT GET_LOCK(" + LOCK_NAME + ", 0)", table.onServer(sql)) != 1) {
            throw HermesException.of("another load of %s is running", table);
        }
        try {
            requireFreeName();
            Packs.requireServed(sql, keys);
            dropStaging();
            long rows = fill(secrets, progress);
            sql.execute("RENAME TABLE %s TO %s, %s TO %s"
                    .formatted(
                            table.staging().rows(),
                            table.live().rows(),
                            table.staging().packs(),
                            table.live().packs()));
            unlock();
            return rows;
        } catch (SQLException | RuntimeException | Error e) {
            Transactions.cleanUp(e, this::dropStaging);
            Transactions.cleanUp(e, this::unlock);
            throw e;
        }
    }

    static void requireDistinct(List<Column> columns) {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (Column column : columns) {
            if (!names.add(column.name())) {
                throw HermesException.of("the column %s is given twice", column.name());
            }
        }
    }

    private long fill(List<Schema.Secret> secrets, LongConsumer progress) throws SQLException {
        String rowColumn = key == null ? Schema.ROW_ID : Schema.HIDDEN_ROW;
        String keyColumn = key == null ? rowColumn : keyColumn(key);
        TableName.Pair staging = table.staging();
        Catalogue catalogue = new Catalogue(sql, table);
        catalogue.createTables();
        catalogue.requireTransactions();
        sql.execute(Packs.definition(staging.packs()));
        sql.session()
                .creating(() -> sql.execute(source.definition(
                        staging.rows(),
                        rowColumn,
                        "PRIMARY KEY (" + rowColumn + ")"
                                + (key == null ? "" : ", UNIQUE KEY hermes_key (" + Sql.quote(keyColumn) + ")"))));
        Schema schema = new Schema(
                table,
                Schema.visible(ColumnType.of(sql, table.stagingName())),
                secrets,
                keyColumn,
                rowColumn,
                keys.id(),
                null);
        return Transactions.once(sql, inTransaction -> {
            Appender appender = new Appender(
                    new Packs(sql, schema, staging.packs()), keys.packer(), new Catalogue.Frontier(keys.id(), 1, 0));
            Catalogue.Frontier frontier = source.fill(sql, schema, staging.rows(), appender, progress);
            catalogue.add(schema, frontier);
            return frontier.nextRow() - 1;
        });
    }

    /** The encrypted columns, after a check of all names. */
    private List<Schema.Secret> secrets() {
        requireDistinct(source.columns());
        List<Schema.Secret> secrets = new ArrayList<>();
        int position = key == null ? 1 : 0;
        for (Column column : source.columns()) {
            String name = column.name();
            if (name.isEmpty()
                    || name.length() > MAX_NAME_LENGTH
                    || name.toLowerCase(Locale.ROOT).startsWith("hermes_")) {
                throw HermesException.of(
                        "rename the column \"%s\": a name has 1 to %d characters, and does not start with hermes_",
                        name, MAX_NAME_LENGTH);
            }
            if (key == null && name.equalsIgnoreCase(Schema.ROW_ID)) {
                throw new HermesException(
                        "rows without a key are numbered in a column row_id, and there is one already;"
                                + " name a key, such as --key row_id");
            }
            if (column instanceof Column.Encrypted encrypted) {
                secrets.add(new Schema.Secret(secrets.size() + 1, name, encrypted.scale(), position));
            }
            position++;
        }
        if (secrets.isEmpty()) {
            throw new HermesException("name at least one column to encrypt");
        }
        return secrets;
    }

    private String keyColumn(String name) {
        Column column = source.columns().stream()
                .filter(each -> each.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> Schema.noColumn(
                        "the input",
                        name,
                        source.columns().stream().map(Column::name).toList()));
        if (column instanceof Column.Encrypted) {
            throw HermesException.of("the key %s cannot be encrypted: the server must find rows by it", name);
        }
        return column.name();
    }

    private void requireFreeName() throws SQLException {
        for (String name : List.of(table.name(), table.packsName())) {
            if (!ColumnType.of(sql, name).isEmpty()) {
                throw HermesException.of(
                        "the table %s exists; choose another name%s",
                        name,
                        new Catalogue(sql, table).hasEntry()
                                ? ", add to it with --append, or remove it with hermes drop"
                                : "");
            }
        }
    }

    private void dropStaging() throws SQLException {
        sql.execute("DROP TABLE IF EXISTS " + table.staging().rows() + ", "
                + table.staging().packs());
    }

    private void unlock() throws SQLException {
        sql.number("SELECT RELEASE_LOCK(" + LOCK_NAME + ")", table.onServer(sql));
    }
}
