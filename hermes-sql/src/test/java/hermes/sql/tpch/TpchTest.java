package hermes.sql.tpch;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Chosen;
import hermes.sql.twin.Layout;
import hermes.sql.twin.Twins;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** TPC-H's 22 queries give the plain twin's rows, digit for digit, at the scale {@code hermes.tpch.scale}. */
@Timeout(value = 12, unit = TimeUnit.HOURS)
class TpchTest {
    private static final String GIVEN_SCALE = System.getProperty("hermes.tpch.scale");
    private static final double SCALE = GIVEN_SCALE == null ? 0.002 : Double.parseDouble(GIVEN_SCALE);

    private final List<String> differences = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @MethodSource("hermes.sql.twin.Chosen#enginesAndLayouts")
    void theQueriesGiveThePlainRows(Engine engine, Layout layout) throws Exception {
        // Most of a small run is spent waiting until every proxy knows of a protected table.
        ExecutorService threads = Executors.newFixedThreadPool(GIVEN_SCALE == null ? 2 : 1);
        List<Callable<Void>> runs = new ArrayList<>();
        for (String secrets : Chosen.among("hermes.tpch.secrets", List.of("money", "factors"))) {
            runs.add(() -> run(engine, layout, secrets));
        }
        try {
            for (Future<Void> done : threads.invokeAll(runs)) {
                done.get();
            }
        } finally {
            threads.shutdownNow();
        }
        assertThat(String.join("\n", differences)).isEmpty();
    }

    private Void run(Engine engine, Layout layout, String secrets) throws Exception {
        Twins twins = Warehouse.of(engine, "tpch_" + layout + "_" + secrets, SCALE);
        layout.encrypt(
                twins,
                "lineitem: l_extendedprice" + (secrets.equals("money") ? "" : ", l_quantity, l_discount, l_tax"),
                "orders: o_totalprice",
                "customer: c_acctbal",
                "supplier: s_acctbal",
                "partsupp: ps_supplycost",
                "part: p_retailprice");
        try (Connection plain = twins.plain("mysql");
                Connection proxied = twins.proxied("mysql")) {
            for (Query query : Chosen.among("hermes.tpch.queries", Query.all(engine))) {
                compare("%s, %s, %s, %s".formatted(engine, layout, secrets, query), query, plain, proxied);
            }
        }
        twins.drop();
        return null;
    }

    private void compare(String run, Query query, Connection plain, Connection proxied) {
        long start = System.nanoTime();
        List<String> wanted = query.answer(plain);
        long middle = System.nanoTime();
        List<String> given = query.answer(proxied);
        if (GIVEN_SCALE != null) {
            System.out.printf(
                    "%s: %d rows, plain %.2f s, proxy %.2f s%n",
                    run, wanted.size(), (middle - start) / 1e9, (System.nanoTime() - middle) / 1e9);
        }
        assertThat(wanted)
                .as("%s on the plain twin", run)
                .isNotEmpty()
                .noneMatch(row -> row.equals("null") || row.startsWith("error"));
        int same = 0;
        while (same < Math.min(wanted.size(), given.size()) && wanted.get(same).equals(given.get(same))) {
            same++;
        }
        if (!given.equals(wanted)) {
            differences.add(
                    "%s, row %d%n  plain %s%n  proxy %s".formatted(run, same + 1, row(wanted, same), row(given, same)));
        }
    }

    private static String row(List<String> rows, int index) {
        return index < rows.size() ? rows.get(index) : "has no more";
    }
}
