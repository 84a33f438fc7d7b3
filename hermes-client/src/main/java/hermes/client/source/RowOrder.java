package hermes.client.source;

import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.SortRoom;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An order of a plain table in which rows tie only if their encrypted values are the same. Two reads in this order can
 * be paired row by row.
 *
 * @param collated the text columns that are ordered by their collation. An index and a sort may differ on that, so two
 *     reads must be shown to agree on them
 */
public record RowOrder(String sql, List<ColumnType> collated) {
    private static final int MAX_LENGTH = 64;
    private static final int MAX_COLUMNS = 8;

    /** Enough for a primary key's most parts, each of the longest text that is sorted by. */
    public static final SortRoom ROOM = SortRoom.of(Collections.nCopies(16, MAX_LENGTH));

    /**
     * The primary key, if it is of numbers and short text. Any other order ends in a salted hash of the encrypted
     * values, not the values, which would leave their ranks in the row numbers.
     */
    public static RowOrder of(SourceTable table) throws SQLException {
        List<ColumnType> primary = table.describe(
                "SELECT column_name FROM information_schema.statistics WHERE THIS AND index_name ="
                        + " 'PRIMARY' ORDER BY seq_in_index",
                row -> table.type(row.getString(1)));
        List<ColumnType> usable = (primary.isEmpty() ? table.plain() : primary)
                .stream()
                        .filter(column -> table.plain().contains(column) && isShort(column))
                        .toList();
        if (!primary.isEmpty() && usable.equals(primary)) {
            return new RowOrder(
                    Sql.quoteAll(primary.stream().map(ColumnType::name).toList()),
                    primary.stream().filter(ColumnType::isText).toList());
        }
        String values = table.encrypted().stream()
                .map(column -> "COALESCE(HEX(CONCAT(" + exactly(column) + ")), 'NULL')")
                .collect(Collectors.joining(", "));
        String hash = "UNHEX(SHA2(CONCAT_WS(',', '" + UUID.randomUUID() + "', " + values + "), 256))";
        Stream<String> first = usable.stream()
                .limit(MAX_COLUMNS)
                .map(column -> column.isText()
                        ? "CAST(" + Sql.quote(column.name()) + " AS BINARY)"
                        : Sql.quote(column.name()));
        return new RowOrder(Stream.concat(first, Stream.of(hash)).collect(Collectors.joining(", ")), List.of());
    }

    /** A checksum of a row's collated columns, which is the same in any character set. */
    public String fingerprint() {
        return collated.stream()
                .map(column -> "HEX(RTRIM(CONVERT(" + Sql.quote(column.name()) + " USING utf8mb4)))")
                .collect(Collectors.joining(", ", "CRC32(CONVERT(CONCAT_WS(',', ", ") USING ascii))"));
    }

    private static boolean isShort(ColumnType column) {
        return column.isExactNumber() || column.isTemporal() || (column.isString() && column.length() <= MAX_LENGTH);
    }

    /** A FLOAT prints only six digits; as a DOUBLE it prints all. */
    private static String exactly(ColumnType type) {
        return Sql.quote(type.name()) + (type.isFloatingPoint() ? " + 0e0" : "");
    }
}
