package hermes.client.packs;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Session;
import hermes.client.jdbc.Sql;
import hermes.client.layout.RowBatch;
import hermes.client.source.Losses;
import hermes.client.source.RowOrder;
import hermes.client.source.SourceTable;
import hermes.core.pack.Amount;
import java.math.BigInteger;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a plain table. Only the columns to encrypt come to the client; the server copies the others. Both read
 * the table in one {@link RowOrder} while it is locked, which is what pairs a row with its values.
 */
final class PlainTable implements LoadSource {
    private final SourceTable source;
    private final Sql reader;
    private final String from;
    private final String plainColumns;

    /** The sum of each row's number times its fingerprint, as the reader met them. */
    private BigInteger pairing = BigInteger.ZERO;

    PlainTable(SourceTable source) {
        this.source = source;
        this.reader = source.reader();
        this.from = Sql.quote(source.name());
        this.plainColumns = source.plain().stream()
                .map(column -> ", " + Sql.quote(column.name()))
                .collect(Collectors.joining());
    }

    @Override
    public List<Column> columns() {
        return source.columns();
    }

    @Override
    public String definition(String table, String rowColumn, String indexes) {
        return "CREATE TABLE " + table + " (" + LoadSource.ownColumns(rowColumn) + ", " + indexes + ") ENGINE = InnoDB"
                + (plainColumns.isEmpty()
                        ? ""
                        : " SELECT 0 AS " + rowColumn + ", 0 AS hermes_pack" + plainColumns + " FROM " + from
                                + " LIMIT 0");
    }

    @Override
    public Optional<String> losses(TableName copy, @Nullable String key) throws SQLException {
        return Losses.describe(source, copy.name(), key);
    }

    @Override
    public Catalogue.Frontier fill(Sql sql, Schema schema, String table, Appender appender, LongConsumer progress)
            throws SQLException {
        requireFit(schema);
        // Opened now, or the copy could queue behind an ALTER that waits for the reader's lock, and so for the copy.
        sql.list("SELECT 1 FROM " + from + " LIMIT 0", List.of(), row -> true);
        reader.executeDirectly("LOCK TABLES " + from + " READ");
        try {
            RowOrder order = RowOrder.of(source);
            if (!schema.numbered()
                    && reader.number("SELECT EXISTS (SELECT 1 FROM " + from + " WHERE " + Sql.quote(schema.keyColumn())
                                    + " IS NULL)")
                            != 0) {
                schema.requireKey(null);
            }
            boolean utc = source.needsUtc();
            long first = appender.nextRow();
            Catalogue.Frontier frontier = inOrder(reader, utc, () -> encrypt(schema, order, appender, progress));
            long copied = inOrder(sql, utc, () -> copy(sql, schema, table, order, first, appender.capacity()));
            if (copied != frontier.nextRow() - first) {
                throw HermesException.of("%s changed while it was being read", source.name());
            }
            requirePaired(sql, schema, table, order, first);
            progress.accept(copied);
            return frontier;
        } finally {
            reader.executeDirectly("UNLOCK TABLES");
        }
    }

    private void requireFit(Schema schema) {
        for (ColumnType column : source.plain()) {
            ColumnType target = schema.plainColumn(column.name());
            if (!target.takesWhole(column)) {
                throw HermesException.of(
                        "%s is %s in %s, which the %s of %s might not hold exactly",
                        column.name(), column.sqlType(), source.name(), target.sqlType(), schema.table());
            }
        }
        for (Schema.Secret secret : schema.secrets()) {
            int given = source.givenScale(secret.name()).orElse(secret.scale());
            if (given != secret.scale()) {
                throw HermesException.of(
                        "%s has scale %d in %s, not %d", secret.name(), secret.scale(), schema.table(), given);
            }
        }
    }

    private static <T> T inOrder(Sql sql, boolean utc, Session.Action<T> read) throws SQLException {
        Session session = sql.session();
        return session.sorting(RowOrder.ROOM, utc ? () -> session.inUtc(read) : read);
    }

    private Catalogue.Frontier encrypt(Schema schema, RowOrder order, Appender appender, LongConsumer progress)
            throws SQLException {
        List<String> selected = new ArrayList<>();
        boolean[] text = new boolean[schema.secrets().size()];
        for (Schema.Secret secret : schema.secrets()) {
            ColumnType type = source.type(secret.name());
            text[selected.size()] = !type.isExactNumber();
            selected.add(
                    type.isFloatingPoint()
                            ? "CAST(" + Sql.quote(secret.name()) + " AS DECIMAL(65, " + secret.scale() + "))"
                            : Sql.quote(secret.name()));
        }
        boolean checked = !order.collated().isEmpty();
        if (checked) {
            selected.add(order.fingerprint());
        }
        long first = appender.nextRow();
        reader.stream(
                "SELECT " + String.join(", ", selected) + " FROM " + from + " ORDER BY " + order.sql(),
                List.of(),
                row -> {
                    List<@Nullable Amount> amounts = new ArrayList<>(text.length);
                    for (int i = 0; i < text.length; i++) {
                        amounts.add(schema.secrets()
                                .get(i)
                                .amount(text[i] ? row.getString(i + 1) : row.getBigDecimal(i + 1)));
                    }
                    if (checked) {
                        pairing = pairing.add(BigInteger.valueOf(appender.nextRow())
                                .multiply(BigInteger.valueOf(row.getLong(text.length + 1))));
                    }
                    appender.add(amounts);
                    progress.accept(appender.nextRow() - first);
                });
        return appender.finish();
    }

    private long copy(Sql sql, Schema schema, String table, RowOrder order, long first, int capacity)
            throws SQLException {
        try {
            return sql.execute("INSERT INTO " + table + " (" + Sql.quote(schema.rowColumn()) + ", hermes_pack"
                    + plainColumns + ")"
                    + " SELECT " + first + " + ROW_NUMBER() OVER w - 1,"
                    + " " + first + " + (ROW_NUMBER() OVER w - 1) DIV " + capacity + " * " + capacity + plainColumns
                    + " FROM " + from + " WINDOW w AS (ORDER BY " + order.sql() + ")");
        } catch (SQLException e) {
            throw RowBatch.explained(e, schema);
        }
    }

    private void requirePaired(Sql sql, Schema schema, String table, RowOrder order, long first) throws SQLException {
        String row = Sql.quote(schema.rowColumn());
        String query = "SELECT COALESCE(SUM(CAST(" + row + " AS DECIMAL(20)) * " + order.fingerprint() + "), 0) FROM "
                + table + " WHERE " + row + " >= ?";
        if (!order.collated().isEmpty()
                && !sql.list(query, List.of(first), sum -> sum.getBigDecimal(1).toBigInteger())
                        .equals(List.of(pairing))) {
            throw HermesException.of(
                    "the server read %s in two different orders, so values would go to the wrong rows; load"
                            + " a copy of it that has no primary key",
                    source.name());
        }
    }
}
