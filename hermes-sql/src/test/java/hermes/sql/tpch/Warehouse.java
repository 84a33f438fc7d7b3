package hermes.sql.tpch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterables;
import com.mysql.cj.jdbc.JdbcStatement;
import hermes.sandbox.Engine;
import hermes.sql.twin.Firm;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import io.trino.tpch.CustomerGenerator;
import io.trino.tpch.Distributions;
import io.trino.tpch.LineItemGenerator;
import io.trino.tpch.NationGenerator;
import io.trino.tpch.OrderGenerator;
import io.trino.tpch.PartGenerator;
import io.trino.tpch.PartSupplierGenerator;
import io.trino.tpch.RegionGenerator;
import io.trino.tpch.SupplierGenerator;
import io.trino.tpch.TextPool;
import io.trino.tpch.TpchEntity;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** TPC-H's tables, from Trino's generator, as twins of which nothing is protected yet. */
final class Warehouse {
    private static final int CHUNK_ROWS = 100_000;

    private Warehouse() {}

    static Twins of(Engine engine, String name, double scale) throws Exception {
        Twins twins = Twins.of(engine, name, Files.readString(Firm.script("tpch/tables")));
        Map<String, Iterable<? extends TpchEntity>> tables = tables(scale);
        for (String database : List.of(twins.database(), twins.twin())) {
            try (Connection connection = Stage.connect(
                            twins.stage().port(), database, "mysql?allowLoadLocalInfile=true&allowMultiQueries=true");
                    Statement statement = connection.createStatement()) {
                statement.execute("SET sql_log_bin = 0");
                for (var table : tables.entrySet()) {
                    load(statement, table.getKey(), table.getValue());
                }
                if (scale < 1) {
                    statement.execute(Files.readString(Firm.script("tpch/small")));
                }
                statement.execute("ANALYZE TABLE " + String.join(", ", tables.keySet()));
            }
        }
        return twins;
    }

    private static Map<String, Iterable<? extends TpchEntity>> tables(double scale) {
        Distributions words = Distributions.getDefaultDistributions();
        // The standard's pool of comments has 300 MiB, and takes seconds to make.
        TextPool text = scale < 1 ? new TextPool(1 << 20, words) : TextPool.getDefaultTextPool();
        return Map.of(
                "region", new RegionGenerator(words, text),
                "nation", new NationGenerator(words, text),
                "part", new PartGenerator(scale, 1, 1, words, text),
                "supplier", new SupplierGenerator(scale, 1, 1, words, text),
                "partsupp", new PartSupplierGenerator(scale, 1, 1, text),
                "customer", new CustomerGenerator(scale, 1, 1, words, text),
                "orders", new OrderGenerator(scale, 1, 1, words, text),
                "lineitem", new LineItemGenerator(scale, 1, 1, words, text));
    }

    /** With few suppliers the generator gives a part the same one twice, and the second is ignored. */
    private static void load(Statement statement, String table, Iterable<? extends TpchEntity> rows)
            throws SQLException {
        for (List<? extends TpchEntity> chunk : Iterables.partition(rows, CHUNK_ROWS)) {
            String lines = chunk.stream().map(row -> row.toLine() + "\n").collect(Collectors.joining());
            statement
                    .unwrap(JdbcStatement.class)
                    .setLocalInfileInputStream(new ByteArrayInputStream(lines.getBytes(UTF_8)));
            statement.execute("LOAD DATA LOCAL INFILE 'rows' IGNORE INTO TABLE " + table
                    + " FIELDS TERMINATED BY '|' LINES TERMINATED BY '|\\n'");
        }
    }
}
