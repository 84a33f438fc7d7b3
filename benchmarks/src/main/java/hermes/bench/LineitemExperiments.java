package hermes.bench;

import static hermes.bench.Stopwatch.expecting;

import hermes.bench.Stopwatch.Rival;
import hermes.client.EncryptedTable;
import hermes.client.Group;
import hermes.client.SumQuery;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** TPC-H's lineitem through MySQL: the load, the plain sum, and Q1's filtered, grouped sum. */
record LineitemExperiments(Database db, Effort effort, Report report) {
    private static final List<String> QUANTITY = List.of("l_quantity");
    private static final List<String> BOTH = List.of("l_quantity", "l_extendedprice");
    private static final String PLAIN_SUM = "SELECT SUM(l_quantity) FROM lineitem";

    void run() throws IOException, SQLException {
        long rows = Tpch.LINEITEM.load(db.sandbox, "lineitem", effort.scale(), count -> {});
        BigDecimal sum = db.number(PLAIN_SUM);
        report.note("lineitem", String.format(Locale.ROOT, "%,d rows, SUM(l_quantity) = %s", rows, sum));
        load(rows, sum);
        sums(rows, sum);
        storage(rows);
        db.hermes(db.owner).table("items").drop();
        filtered();
    }

    private void load(long rows, BigDecimal sum) throws IOException, SQLException {
        Rival<Long> copy = new Rival<>(
                () -> {
                    db.execute("CREATE TABLE copied LIKE lineitem");
                    return db.execute("INSERT INTO copied SELECT * FROM lineitem");
                },
                copied -> {
                    Stopwatch.require(rows, copied);
                    discard("DROP TABLE copied");
                });
        Rival<Long> load = new Rival<>(
                () -> db.hermes(db.owner).load("trial").fromTable("lineitem", QUANTITY, Map.of()), loaded -> {
                    Stopwatch.require(sum, db.encryptedSum("ciphertext", "trial_hermes_packs"));
                    db.hermes(db.owner).table("trial").drop();
                    db.execute("RESET MASTER");
                });
        List<Sample> times = Stopwatch.race(0, effort.runs(3), List.of(copy, load));
        report.begin("load", "Loading lineitem", "s");
        double plain = report.add("Copy of the plaintext table", times.get(0).times(1e-3));
        double hermes =
                report.add("Hermes: load --from-table, one column", times.get(1).times(1e-3));
        report.atMost("load --from-table, over a plaintext copy", hermes / plain, 1.5);
    }

    /** Frees the disk that a run took, in tables and in the binary log. */
    private void discard(String sql) throws SQLException {
        db.execute(sql);
        db.execute("RESET MASTER");
    }

    private void sums(long rows, BigDecimal sum) throws IOException, SQLException {
        db.hermes(db.owner).load("items").fromTable("lineitem", QUANTITY, Map.of());
        makeRivalTables(rows);
        BigDecimal tenth = db.number(plainSumOf("row_id <= " + ((rows / 10 - 1) / 4095 + 1) * 4095));
        BigDecimal edited = db.number(plainSumOf(
                "row_id - hermes_pack <> hermes_pack DIV 4095 % LEAST(4095, " + (rows + 1) + " - hermes_pack)"));
        EncryptedTable items = db.hermes(db.owner).table("items").using(db.connection());
        Rival<?> plain = expecting(sum, () -> db.number(PLAIN_SUM));
        Rival<?> unseeded = expecting(sum, () -> db.encryptedSum("ciphertext", "unseeded"));
        List<Sample> times = Stopwatch.race(
                effort.warmUps(3),
                effort.runs(15),
                List.of(
                        plain,
                        expecting(sum, () -> db.encryptedSum("ciphertext", "items_hermes_packs")),
                        unseeded,
                        expecting(tenth, () -> db.encryptedSum("ciphertext", "tenth")),
                        expecting(edited, () -> db.encryptedSum("ciphertext", "edited")),
                        expecting(
                                new Group.Sum(sum, rows),
                                () -> items.sum(SumQuery.of())
                                        .get(0)
                                        .sums()
                                        .values()
                                        .iterator()
                                        .next()),
                        expecting(sum, () -> db.number("SELECT SUM(l_quantity) FROM narrow"))));
        report.begin("sum", "SUM(l_quantity), from the query to the decrypted answer", "ms");
        double plainTime = report.add("Plaintext SUM", times.get(0));
        report.add("Plaintext SUM, on a table of a key and that column", times.get(6));
        report.atLeast(
                "SUM of seeded packs, times faster than plaintext",
                plainTime / report.add("Hermes: seeded packs", times.get(1)),
                4);
        double warm = report.add("Hermes: packs made with the public key", times.get(2));
        report.atLeast("SUM of other packs, times faster than plaintext", plainTime / warm, 4);
        report.atMost(
                "SUM of ten times the rows, times the time",
                warm / report.add("Hermes: a tenth of those packs", times.get(3)),
                11);
        report.add("Hermes: seeded packs, each with a deleted value", times.get(4));
        report.add("Hermes: hermes sum, which also counts the rows", times.get(5));
        report.atMost("The service's peak resident memory, MB", residentMegabytes(), 512);
        restarts(plain, unseeded, warm);
    }

    private void makeRivalTables(long rows) throws SQLException {
        db.execute("CREATE TABLE unseeded (pack BIGINT PRIMARY KEY, ciphertext LONGBLOB)");
        for (List<Object> pack : db.rows("SELECT pack FROM items_hermes_packs")) {
            byte[] seeded =
                    (byte[]) db.rows("SELECT ciphertext FROM items_hermes_packs WHERE column_number = 1 AND pack = "
                                    + pack.get(0))
                            .get(0)
                            .get(0);
            db.execute(
                    "INSERT INTO unseeded VALUES (?, ?)",
                    pack.get(0),
                    db.writer.encryptPack(db.owner.decryptValues(seeded), 2));
        }
        db.execute("CREATE TABLE tenth AS SELECT * FROM unseeded WHERE pack <= " + rows / 10);
        db.execute("CREATE TABLE edited AS SELECT HERMES_PACK_RMV(ciphertext, pack DIV 4095 %"
                + " HERMES_COUNT(ciphertext)) AS ciphertext FROM items_hermes_packs");
        db.execute("CREATE TABLE narrow (id BIGINT AUTO_INCREMENT PRIMARY KEY) AS SELECT l_quantity FROM lineitem");
    }

    private static String plainSumOf(String rows) {
        return "SELECT SUM(l_quantity) FROM items JOIN lineitem USING (l_orderkey, l_linenumber) WHERE " + rows;
    }

    private void restarts(Rival<?> plain, Rival<?> encrypted, double warm) throws IOException, SQLException {
        List<Double> first = new ArrayList<>();
        while (first.size() < effort.runs(3)) {
            db.sandbox.service().close();
            db.sandbox.service().start();
            first.add(encrypted.time());
        }
        double firstTime = report.add("Hermes: public-key packs, first after the service starts", Sample.of(first));
        report.atMost("The first query, over a warm one", firstTime / warm, 3);
        db.sandbox.database().close();
        db.sandbox.database().start();
        db.reconnect();
        report.add("Plaintext SUM, empty buffer pool", Sample.of(plain.time()));
        report.add("Hermes: public-key packs, empty buffer pool", Sample.of(encrypted.time()));
    }

    private double residentMegabytes() throws IOException {
        return Files.readAllLines(Path.of("/proc/" + db.sandbox.service().pid(), "status")).stream()
                .filter(line -> line.startsWith("VmHWM"))
                .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) * 1024 / 1e6)
                .sum();
    }

    private void storage(long rows) throws SQLException {
        String bytes = "SELECT SUM(LENGTH(ciphertext)) FROM ";
        report.begin("storage", "Storage of l_quantity", "bytes a value");
        report.add("Plaintext DECIMAL(15, 2), by MySQL's documented size", Sample.of(7));
        report.add(
                "Hermes: seeded packs",
                Sample.of(db.number(bytes + "items_hermes_packs").doubleValue() / (double) rows));
        report.add(
                "Hermes: packs made with the public key",
                Sample.of(db.number(bytes + "unseeded").doubleValue() / (double) rows));
        report.add("One ciphertext a value", Sample.of(db.writer.encryptScalar(1).length));
        discard("DROP TABLE unseeded, tenth, edited, narrow");
    }

    private void filtered() throws IOException, SQLException {
        db.hermes(db.owner).load("items").fromTable("lineitem", BOTH, Map.of());
        String groups = "l_returnflag, l_linestatus";
        String sql =
                "SELECT " + groups + ", SUM(l_quantity), COUNT(*), SUM(l_extendedprice), COUNT(*) FROM lineitem WHERE "
                        + Tpch.Q1_FILTER + " GROUP BY " + groups + " ORDER BY " + groups;
        List<List<Object>> expected = db.rows(sql);
        report.note("Q1", expected.toString());
        EncryptedTable items = db.hermes(db.owner).table("items").using(db.connection());
        SumQuery query =
                SumQuery.of(BOTH.toArray(String[]::new)).where(Tpch.Q1_FILTER).groupBy(groups.split(", "));
        List<Sample> times = Stopwatch.race(
                effort.warmUps(1),
                effort.runs(5),
                List.of(
                        expecting(expected, () -> db.rows(sql)),
                        expecting(
                                expected,
                                () -> items.sum(query),
                                result -> result.stream()
                                        .map(LineitemExperiments::cells)
                                        .toList())));
        report.begin("filtered", "Q1's filtered, grouped sums of two columns", "ms");
        double plain = report.add("Plaintext", times.get(0));
        report.atMost("Filtered, grouped sum, over plaintext", report.add("Hermes", times.get(1)) / plain, 2);
        items.drop();
        discard("DROP TABLE lineitem");
    }

    private static List<Object> cells(Group group) {
        List<Object> cells = new ArrayList<>(group.key());
        group.sums().values().forEach(sum -> cells.addAll(Arrays.asList(sum.sum(), sum.count())));
        return cells;
    }
}
