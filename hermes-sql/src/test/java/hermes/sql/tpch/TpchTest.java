package hermes.sql.tpch;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Chosen;
import hermes.sql.twin.Twins;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** TPC-H's 22 queries give the plain twin's rows, digit for digit, at the scale {@code hermes.tpch.scale}. */
@Timeout(value = 12, unit = TimeUnit.HOURS)
class TpchTest {
    private static final double SCALE = Double.parseDouble(System.getProperty("hermes.tpch.scale", "0.002"));

    private final Map<Query, List<String>> expected = new LinkedHashMap<>();
    private final List<String> differences = new ArrayList<>();

    @ParameterizedTest
    @MethodSource("hermes.sql.twin.Chosen#engines")
    void theQueriesGiveThePlainRows(Engine engine) throws Exception {
        Twins twins = Warehouse.of(engine, SCALE);
        try (Connection plain = twins.plain("mysql")) {
            for (Query query : Chosen.among("hermes.tpch.queries", Query.all(engine))) {
                expected.put(query, timed(engine + ", plain", query, plain));
                assertThat(expected.get(query))
                        .as("%s on the plain twin", query)
                        .isNotEmpty()
                        .noneMatch(row -> row.equals("null") || row.startsWith("error"));
            }
        }
        twins.protect(
                "lineitem: l_extendedprice",
                "orders: o_totalprice",
                "customer: c_acctbal",
                "supplier: s_acctbal",
                "partsupp: ps_supplycost",
                "part: p_retailprice");
        compare(engine + ", money", twins);
        twins.protect("lineitem: l_quantity, l_discount, l_tax");
        compare(engine + ", money and factors", twins);
        assertThat(String.join("\n", differences)).isEmpty();
    }

    private void compare(String run, Twins twins) throws SQLException {
        try (Connection proxied = twins.proxied("mysql")) {
            expected.forEach((query, wanted) -> {
                List<String> given = timed(run, query, proxied);
                int same = 0;
                while (same < Math.min(wanted.size(), given.size())
                        && wanted.get(same).equals(given.get(same))) {
                    same++;
                }
                if (!given.equals(wanted)) {
                    differences.add("%s, %s, row %d%n  plain %s%n  proxy %s"
                            .formatted(run, query, same + 1, row(wanted, same), row(given, same)));
                }
            });
        }
    }

    private static String row(List<String> rows, int index) {
        return index < rows.size() ? rows.get(index) : "has no more";
    }

    private static List<String> timed(String run, Query query, Connection connection) {
        long start = System.nanoTime();
        List<String> rows = query.answer(connection);
        if (System.getProperty("hermes.tpch.scale") != null) {
            System.out.printf(
                    "%s, %s: %d rows in %.2f s%n", run, query, rows.size(), (System.nanoTime() - start) / 1e9);
        }
        return rows;
    }
}
