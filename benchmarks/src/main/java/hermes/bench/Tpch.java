package hermes.bench;

import com.mysql.cj.jdbc.JdbcStatement;
import hermes.HermesException;
import hermes.sandbox.Sandbox;
import io.trino.tpch.Distributions;
import io.trino.tpch.LineItemGenerator;
import io.trino.tpch.OrderGenerator;
import io.trino.tpch.TextPool;
import io.trino.tpch.TpchEntity;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Iterator;
import java.util.function.LongConsumer;

/**
 * TPC-H's orders and lineitem, from Trino's generator. Only the comments differ from the standard's: no query reads
 * them.
 */
public enum Tpch {
    ORDERS("""
            o_orderkey BIGINT NOT NULL PRIMARY KEY, o_custkey BIGINT NOT NULL, o_orderstatus CHAR(1) NOT NULL,
            o_totalprice DECIMAL(15, 2) NOT NULL, o_orderdate DATE NOT NULL, o_orderpriority CHAR(15) NOT NULL,
            o_clerk CHAR(15) NOT NULL, o_shippriority INT NOT NULL, o_comment VARCHAR(79) NOT NULL"""),
    LINEITEM("""
            l_orderkey BIGINT NOT NULL, l_partkey BIGINT NOT NULL, l_suppkey BIGINT NOT NULL,
            l_linenumber INT NOT NULL, l_quantity DECIMAL(15, 2) NOT NULL, l_extendedprice DECIMAL(15, 2) NOT NULL,
            l_discount DECIMAL(15, 2) NOT NULL, l_tax DECIMAL(15, 2) NOT NULL, l_returnflag CHAR(1) NOT NULL,
            l_linestatus CHAR(1) NOT NULL, l_shipdate DATE NOT NULL, l_commitdate DATE NOT NULL,
            l_receiptdate DATE NOT NULL, l_shipinstruct CHAR(25) NOT NULL, l_shipmode CHAR(10) NOT NULL,
            l_comment VARCHAR(44) NOT NULL, PRIMARY KEY (l_orderkey, l_linenumber)""");

    /** The filter of TPC-H's Q1. */
    public static final String Q1_FILTER = "l_shipdate <= '1998-09-02'";

    /** The standard's pool of text has 300 MiB, and takes seconds to make. */
    private static final int TEXT_POOL_BYTES = 1 << 20;

    private static final int CHUNK_ROWS = 100_000;

    private final String columns;

    Tpch(String columns) {
        this.columns = columns;
    }

    private Iterator<? extends TpchEntity> rows(double scale) {
        Distributions distributions = Distributions.getDefaultDistributions();
        TextPool text = new TextPool(TEXT_POOL_BYTES, distributions);
        return this == ORDERS
                ? new OrderGenerator(scale, 1, 1, distributions, text).iterator()
                : new LineItemGenerator(scale, 1, 1, distributions, text).iterator();
    }

    /** Makes and fills a plain table, and gives the number of rows. */
    public long load(Sandbox sandbox, String table, double scale, LongConsumer progress) throws SQLException {
        try (Connection connection = sandbox.database()
                        .dataSource("allowLoadLocalInfile=true")
                        .getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("SET sql_log_bin = 0");
            statement.execute("CREATE TABLE " + table + " (" + columns + ")");
            long count = 0;
            for (Iterator<? extends TpchEntity> rows = rows(scale); rows.hasNext(); ) {
                StringBuilder chunk = new StringBuilder();
                int size = 0;
                for (; size < CHUNK_ROWS && rows.hasNext(); size++) {
                    chunk.append(rows.next().toLine()).append('\n');
                }
                statement
                        .unwrap(JdbcStatement.class)
                        .setLocalInfileInputStream(
                                new ByteArrayInputStream(chunk.toString().getBytes(StandardCharsets.US_ASCII)));
                String load = "LOAD DATA LOCAL INFILE 'generator' INTO TABLE " + table
                        + " FIELDS TERMINATED BY '|' LINES TERMINATED BY '|\\n'";
                if (statement.executeUpdate(load) != size || statement.getWarnings() != null) {
                    throw HermesException.of("the server did not take the generated rows of %s as they are", table);
                }
                count += size;
                progress.accept(count);
            }
            return count;
        }
    }
}
