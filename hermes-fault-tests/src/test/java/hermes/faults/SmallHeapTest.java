package hermes.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.pack.ParameterSet;
import hermes.core.pack.RowKeys;
import hermes.server.ServiceClient;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Input at and past each limit, through SQL, for a service with a heap of 256 MB. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SmallHeapTest {
    private static final int MAX_VALUES = ParameterSet.DEFAULT.maxValues();
    private static final int MAX_CONNECTIONS = 8;
    private static final int SIDE = 3000;
    private static final long VALUE = 12_345_678_901L;

    private static Site site;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        // A little more handle memory than this heap's default, which a key set would fill before its own limit.
        site = Site.start(
                folder,
                Site.ENGINE,
                sandbox -> sandbox.serviceJvmOptions("-Xmx256m")
                        .serviceOptions("--max-connections=" + MAX_CONNECTIONS, "--handle-memory=65"));
        site.run("CREATE TABLE numbers (n INT PRIMARY KEY)");
        site.run(IntStream.range(0, SIDE)
                .mapToObj(n -> "(" + n + ")")
                .collect(Collectors.joining(",", "INSERT INTO numbers VALUES ", "")));
        site.run("CREATE TABLE largest (c LONGBLOB)");
        site.run("INSERT INTO largest SELECT HERMES_PACK_CONVERT(" + VALUE + ")" + rows(MAX_VALUES));
    }

    @AfterEach
    void theServiceStillWorks() throws Exception {
        site.awaitEmptyHandleTable();
        assertThat(site.sum("SELECT HERMES_ENC_SINGULAR(7)")).isEqualTo(7);
    }

    @AfterAll
    static void stop() throws Exception {
        site.close();
    }

    @Test
    void theLargestPackIsSummedAndEditedAsBase64() throws SQLException {
        long sum = MAX_VALUES * VALUE;
        long start = System.nanoTime();
        assertThat(site.sum("SELECT HERMES_PACK_GLOBAL_SUM(c) FROM largest")).isEqualTo(sum);
        Site.printTime("the largest pack, summed", start);
        site.run("CREATE TABLE edited SELECT HERMES_PACK_RMV(c, 5) AS c FROM largest");
        assertThat(site.sum("SELECT HERMES_PACK_GLOBAL_SUM(c) FROM edited")).isEqualTo(sum - VALUE);
    }

    @Test
    void packSize() throws SQLException {
        assertRefused("SELECT HERMES_PACK_CONVERT(1)" + rows(MAX_VALUES + 1), "at most " + MAX_VALUES + " values");
        assertRefused("UPDATE largest SET c = HERMES_PACK_ADD(c, 1, 0)", "the pack is full");
    }

    @Test
    void keySetSize() throws SQLException {
        assertRefused("SELECT HERMES_KEY_SET(b.n)" + rows(RowKeys.MAX_SIZE + 1), "a key set takes at most");
    }

    @Test
    void requestSize() throws SQLException {
        assertRefused("SELECT HERMES_SUM_CIPHERS(c, c) FROM largest", "give it a larger heap");
        assertRefused("SELECT HERMES_COUNT(REPEAT(_binary'12345678', (8 << 20) + 1))", "the limit of 64 MiB");
    }

    @Test
    void connections() throws Exception {
        List<ServiceClient> others = new ArrayList<>();
        try {
            // Anew, so that neither the shim's spare connections nor those of an earlier test are counted.
            site.sandbox().service().kill();
            site.sandbox().service().start();
            while (others.size() < MAX_CONNECTIONS) {
                others.add(new ServiceClient(site.sandbox().socket()));
                others.get(others.size() - 1).status();
            }
            assertRefused("SELECT HERMES_COUNT(c) FROM largest", "raise --max-connections");
        } finally {
            for (ServiceClient other : others) {
                other.close();
            }
        }
    }

    @Test
    void handleMemory() throws SQLException {
        Object handle = site.run("SELECT HERMES_HOLD(c) FROM largest").get(0);
        assertRefused("SELECT HERMES_HOLD(c) FROM largest", "raise --handle-memory");
        site.run("SELECT HERMES_RELEASE(?)", handle);
    }

    @Test
    void partsOfATotal() throws SQLException {
        site.run("CREATE TABLE totals SELECT HERMES_PACK_GROUP_SUM(n) AS c FROM numbers");
        String multiple = "SELECT HERMES_PACK_GLOBAL_SUM(c) FROM totals, numbers WHERE n < 150";
        for (int step = 0; step < 2; step++) {
            site.run("UPDATE totals SET c = ?", site.run(multiple).get(0));
        }
        assertRefused(multiple, "the total would have more than");
    }

    @Test
    void lengthOfANumber() throws SQLException {
        assertRefused("SELECT HERMES_ENC_SINGULAR(REPEAT('9', 10000000))", "it has 10000000 bytes");
        assertRefused("SELECT HERMES_ENC_SINGULAR('1e999999999')", "too large");
        assertRefused("SELECT HERMES_ENC_SINGULAR('1e-999999999')", "decimals");
    }

    /** A FROM clause of so many rows. */
    private static String rows(int count) {
        return " FROM numbers a, numbers b WHERE a.n <= %d AND a.n * %d + b.n < %d"
                .formatted(count / SIDE, SIDE, count);
    }

    private static void assertRefused(String sql, String cause) throws SQLException {
        try (Connection connection = site.connect()) {
            long start = System.nanoTime();
            assertThatThrownBy(() -> Site.run(connection, sql)).hasMessageContaining(cause);
            Site.printTime(cause, start);
        }
    }
}
