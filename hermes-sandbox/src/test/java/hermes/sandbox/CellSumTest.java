package hermes.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.cell.CellDecryptor;
import hermes.core.cell.CellEncryptor;
import hermes.core.cell.CellKey;
import hermes.core.format.CellFormat;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.Amount;
import hermes.core.pack.ParameterSet;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** HERMES_CELL_SUM against the server's own SUM of the same values, under a key of which the service has no part. */
@ParameterizedClass
@EnumSource(Engine.class)
class CellSumTest {
    private static final KeyMaterial KEYS = KeyMaterial.generate(ParameterSet.DEFAULT);
    private static final CellKey KEY = new CellKey(KEYS.id(), KEYS.secretKey());
    private static final CellDecryptor OWNER = new CellDecryptor(KEY);

    private static Sandbox sandbox;
    private static Connection connection;

    @Parameter
    Engine engine;

    @BeforeParameterizedClassInvocation
    static void start(Engine engine) throws IOException, SQLException {
        sandbox = Sandbox.throwaway()
                .engine(engine)
                .serviceOptions("--no-warm-up")
                .serviceJvmOptions("-XX:-UseFMA")
                .start();
        connection =
                sandbox.database().dataSource("rewriteBatchedStatements=true").getConnection();
        rows("CREATE TABLE t (id INT PRIMARY KEY, v DECIMAL(20, 2), c BINARY(48), n INT, big BIGINT, d"
                + " DECIMAL(30, 6))");
        CellEncryptor writer = new CellEncryptor(KEY);
        Random random = new Random(3);
        try (PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?, ?, ?, ?)")) {
            for (int id = 0; id < 50_000; id++) {
                BigDecimal value = id % 7 == 3
                        ? null
                        : new BigDecimal(
                                id % 2 == 0 ? BigInteger.valueOf(Long.MIN_VALUE) : new BigInteger(64, random), 2);
                insert.setInt(1, id);
                insert.setBigDecimal(2, value);
                insert.setBytes(
                        3,
                        value == null ? null : writer.encrypt(Amount.of(value)).bytes());
                insert.setObject(4, id % 11 == 5 ? null : random.nextInt(-50, 50));
                insert.setLong(5, random.nextLong());
                insert.setBigDecimal(6, new BigDecimal(new BigInteger(90, random), 6).negate());
                insert.addBatch();
            }
            insert.executeBatch();
        }
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException, SQLException {
        connection.close();
        sandbox.close();
    }

    /** The last column of each row, decrypted if it is no number. */
    private static List<BigDecimal> rows(String sql) throws SQLException {
        List<BigDecimal> numbers = new ArrayList<>();
        try (Statement statement = connection.createStatement()) {
            ResultSet rows = statement.execute(sql) ? statement.getResultSet() : null;
            while (rows != null && rows.next()) {
                Object cell = rows.getObject(rows.getMetaData().getColumnCount());
                numbers.add(
                        cell instanceof byte[] bytes
                                ? CellDecryptor.sum(CellFormat.read(ByteBuffer.wrap(bytes)), tag -> OWNER)
                                : (BigDecimal) cell);
            }
        }
        return numbers;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            c            | v          | FROM t
            c, n         | v * n      | FROM t
            c, big       | v * big    | FROM t
            c, d         | v * d      | FROM t WHERE id < 2000 GROUP BY id % 3 ORDER BY id % 3
            c            | v          | FROM t WHERE id < 400 GROUP BY FLOOR(SQRT(id)) ORDER BY FLOOR(SQRT(id))
            c, n * 0.5   | v * n * .5 | FROM t WHERE id < 400 GROUP BY FLOOR(SQRT(id)) ORDER BY FLOOR(SQRT(id))
            c, d         | v * d      | FROM t WHERE id < 30 GROUP BY id ORDER BY id
            c            | v          | FROM t WHERE id < 30 GROUP BY id ORDER BY id
            c, n > 0     | v * (n > 0)| FROM t WHERE id < 40 GROUP BY id DIV 10 WITH ROLLUP
            c            | v          | FROM t WHERE id < 0
            c, NULL      | v * NULL   | FROM t
            TO_BASE64(c) | v          | FROM t WHERE id < 100
            t.c, u.n     | t.v * u.n  | FROM t JOIN t AS u ON u.id < 40 AND t.id < 900
            """)
    void aSumIsTheServersOwn(String arguments, String product, String rest) throws SQLException {
        assertThat(rows("SELECT HERMES_CELL_SUM(" + arguments + ") " + rest))
                .isEqualTo(rows("SELECT SUM(" + product + ") " + rest));
    }

    @ParameterizedTest
    @ValueSource(strings = {"id DIV 40000", "id DIV 1000", "id DIV 5", "id"})
    void totalsOfEverySizeAreSummedAgain(String group) throws SQLException {
        String from = " AS total FROM t WHERE id < " + (group.endsWith("000") ? 50_000 : 100) + " GROUP BY " + group
                + ") AS g";
        assertThat(rows("SELECT HERMES_CELL_SUM(total, k) FROM (SELECT MIN(id) - 2.5 AS k, HERMES_CELL_SUM(c)" + from))
                .isEqualTo(rows("SELECT SUM(total * k) FROM (SELECT MIN(id) - 2.5 AS k, SUM(v)" + from));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            HERMES_CELL_SUM(v)                       | is a number, where a ciphertext is needed
            HERMES_CELL_SUM('text')                  | no Hermes cell
            HERMES_CELL_SUM(LEFT(c, 47))             | cut short
            HERMES_CELL_SUM(CONCAT(c, 'x'))          | it has 49 bytes
            HERMES_CELL_SUM(c, 1e0)                  | FLOAT or DOUBLE
            HERMES_CELL_SUM(c, 'many')               | the weight is not a number
            HERMES_CELL_SUM(c, '1e99')               | at most 81 digits
            HERMES_CELL_SUM(HERMES_ENC_SINGULAR(1))  | expected a cell
            HERMES_PACK_GLOBAL_SUM(c)                | only HERMES_CELL_SUM
            """)
    void whatIsNoCellOrNoExactWeightFailsTheStatement(String call, String error) {
        assertThatThrownBy(() -> rows("SELECT " + call + " FROM t WHERE id < 2"))
                .hasMessageContaining(error);
    }
}
