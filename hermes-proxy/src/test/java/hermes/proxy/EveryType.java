package hermes.proxy;

import hermes.sandbox.Engine;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table with a column of every type, and rows at the ends of their ranges. */
final class EveryType {
    /** A type and three values. The FLOATs have at most six digits, which is all that the text protocol shows. */
    private static final String COLUMNS = """
            TINYINT | -128 | 127 | 0
            TINYINT UNSIGNED | 0 | 255 | 1
            SMALLINT | -32768 | 32767 | 0
            SMALLINT UNSIGNED | 0 | 65535 | 1
            MEDIUMINT | -8388608 | 8388607 | 0
            MEDIUMINT UNSIGNED | 0 | 16777215 | 1
            INT | -2147483648 | 2147483647 | 0
            INT UNSIGNED | 0 | 4294967295 | 1
            INT(6) ZEROFILL | 0 | 42 | 1234567
            BIGINT | -9223372036854775808 | 9223372036854775807 | 0
            BIGINT UNSIGNED | 0 | 18446744073709551615 | 1
            DECIMAL(30,10) | -99999999999999999999.9999999999 | 0.0000000001 | 0
            FLOAT | -1.5 | 3.25e20 | 0.1
            DOUBLE | -1.7976931348623157e308 | 0.1 | 2.2250738585072014e-308
            BIT(12) | b'0' | b'111111111111' | b'101'
            YEAR | 1901 | 2155 | 2000
            DATE | '1000-01-01' | '9999-12-31' | '0000-00-00'
            DATETIME | '2024-02-29 00:00:00' | '9999-12-31 23:59:59' | '0000-00-00 00:00:00'
            DATETIME(6) | '2024-02-29 00:00:00.000001' | '2024-02-29 01:02:03' | '2024-02-29 00:00:00'
            TIMESTAMP(3) NULL | '2001-02-03 04:05:06.7' | '2038-01-01 00:00:00' | '1971-01-01 00:00:01'
            TIME | '-838:59:59' | '838:59:59' | '00:00:00'
            TIME(4) | '-00:00:00.5' | '24:00:00' | '01:02:03.0004'
            CHAR(3) | '' | 'äöü' | 'a'
            VARCHAR(300) | '' | REPEAT('é', 300) | REPEAT('a', 251)
            BINARY(2) | x'0000' | x'fbff' | x'fe'
            VARBINARY(9) | x'' | x'ff00fe' | x'fb'
            TEXT | '' | '😀' | 'text'
            MEDIUMBLOB | '' | REPEAT(x'fe', 66000) | x'00'
            ENUM('a','b') | 'a' | 'b' | 'a'
            SET('a','b') | '' | 'a,b' | 'b'
            JSON | '{"a": [1, 2]}' | 'null' | '[]'
            POINT | POINT(0, 0) | POINT(1.5, -2) | POINT(3, 4)
            """;

    private EveryType() {}

    static void create(Engine engine) throws IOException, SQLException {
        List<String[]> columns =
                COLUMNS.lines().map(line -> line.split(" \\| ")).toList();
        String definitions = IntStream.range(0, columns.size())
                .mapToObj(i -> "c" + i + " " + columns.get(i)[0])
                .collect(Collectors.joining(", "));
        String rows = IntStream.rangeClosed(1, 3)
                .mapToObj(
                        row -> columns.stream().map(column -> column[row]).collect(Collectors.joining(", ", "(", ")")))
                .collect(Collectors.joining(", "));
        Servers.sql(
                engine,
                "SET sql_mode = ''",
                "DROP TABLE IF EXISTS every_type",
                "CREATE TABLE every_type (" + definitions + ")",
                "INSERT INTO every_type VALUES " + rows + ", (NULL" + ", NULL".repeat(columns.size() - 1) + ")");
    }
}
