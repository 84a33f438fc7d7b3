package hermes.bench;

import static hermes.bench.Stopwatch.expecting;

import hermes.bench.Stopwatch.Rival;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;

/** TPC-H's orders through the paper's SQL functions: packing and edits, at full size and at the paper's sizes. */
record OrdersExperiments(Database db, Effort effort, Report report) {
    private static final List<Integer> PAPER_SIZES = List.of(1_000, 5_000, 10_000, 15_000);
    private static final int SAMPLED_CIPHERTEXTS = 200;

    void run() throws IOException, SQLException {
        long rows = Tpch.ORDERS.load(db.sandbox, "orders", effort.scale(), count -> {});
        db.execute("CREATE TABLE prices (n INT PRIMARY KEY, price DECIMAL(15, 2))");
        db.execute("INSERT INTO prices SELECT ROW_NUMBER() OVER (ORDER BY o_orderkey) - 1, o_totalprice FROM orders");
        report.note(
                "orders",
                String.format(
                        Locale.ROOT,
                        "%,d rows, SUM(o_totalprice) = %s",
                        rows,
                        db.number("SELECT SUM(price) FROM prices")));
        convert();
        edits();
        smallSums();
        smallEdits();
        db.execute("DROP TABLE orders, prices");
    }

    private void convert() throws IOException, SQLException {
        String query = "SELECT %s(price) FROM prices GROUP BY n DIV 4095 ORDER BY n DIV 4095";
        List<List<Object>> sums = db.rows(query.formatted("SUM"));
        List<Sample> times = Stopwatch.race(
                effort.warmUps(2),
                effort.runs(7),
                List.of(
                        expecting(sums, () -> db.rows(query.formatted("SUM"))),
                        expecting(
                                sums,
                                () -> db.rows(query.formatted("HERMES_PACK_CONVERT")),
                                packs -> packs.stream()
                                        .map(row -> List.of(db.decrypt(row.get(0))))
                                        .toList())));
        report.begin("convert", "o_totalprice in groups of 4,095, sent to the client", "ms");
        double plain = report.add("Plaintext SUM", times.get(0));
        report.atMost(
                "HERMES_PACK_CONVERT, over plaintext SUM",
                report.add("Hermes: HERMES_PACK_CONVERT", times.get(1)) / plain,
                3);
    }

    /** All orders in packs that have room for the inserts, so that the pack which is edited keeps its size. */
    private void edits() throws IOException, SQLException {
        PackEdits pack = new PackEdits(db, "price", "prices", "n DIV 3500");
        List<Sample> times = Stopwatch.race(
                effort.warmUps(50),
                effort.runs(200),
                List.of(
                        pack.randomBytes(),
                        pack.insert(false),
                        pack.delete(),
                        pack.insert(true),
                        plainInsert(),
                        plainDelete()));
        report.begin("edits", "A committed edit of o_totalprice", "ms");
        double random = report.add("UPDATE with random bytes of a pack's size", times.get(0));
        report.atMost(
                "HERMES_PACK_ADD, over random bytes",
                report.add("Hermes: HERMES_PACK_ADD of a number", times.get(1)) / random,
                1.3);
        report.atMost(
                "HERMES_PACK_RMV, over random bytes",
                report.add("Hermes: HERMES_PACK_RMV", times.get(2)) / random,
                1.6);
        report.add("Hermes: HERMES_PACK_ADD of an encrypted scalar", times.get(3));
        report.add("Plaintext INSERT", times.get(4));
        report.add("Plaintext DELETE", times.get(5));
    }

    private void smallSums() throws IOException, SQLException {
        Tpch.LINEITEM.load(db.sandbox, "few", 0.01, count -> {});
        db.execute("CREATE TABLE singles (id INT PRIMARY KEY AUTO_INCREMENT, c LONGBLOB)");
        String sample = " FROM (SELECT l_quantity FROM few ORDER BY l_orderkey, l_linenumber LIMIT "
                + SAMPLED_CIPHERTEXTS + ") AS s";
        db.execute("INSERT INTO singles (c) SELECT FROM_BASE64(HERMES_ENC_SINGULAR(l_quantity))" + sample);
        Sample singles = Stopwatch.time(
                effort.warmUps(2),
                effort.runs(7),
                expecting(db.number("SELECT SUM(l_quantity)" + sample), () -> db.encryptedSum("c", "singles")));
        report.begin("small-sums", "SUM(l_quantity) at the paper's sizes", "ms");
        for (int size : PAPER_SIZES) {
            db.execute("CREATE TABLE small AS SELECT * FROM few LIMIT " + size);
            db.execute(
                    "CREATE TABLE small_pack AS SELECT FROM_BASE64(HERMES_PACK_CONVERT(l_quantity)) AS c FROM small");
            String plain = "SELECT SUM(l_quantity) FROM small";
            BigDecimal sum = db.number(plain);
            List<Sample> times = Stopwatch.race(
                    effort.warmUps(20),
                    effort.runs(51),
                    List.of(
                            expecting(sum, () -> db.number(plain)),
                            expecting(sum, () -> db.encryptedSum("c", "small_pack"))));
            report.add(rows(size) + "plaintext", times.get(0));
            report.add(rows(size) + "Hermes", times.get(1));
            report.add(
                    rows(size) + "one ciphertext a value (extrapolated)",
                    singles.times((double) size / SAMPLED_CIPHERTEXTS));
            db.execute("DROP TABLE small, small_pack");
        }
    }

    private void smallEdits() throws IOException, SQLException {
        report.begin("small-edits", "A committed edit of o_totalprice, in one pack of the paper's sizes", "ms");
        for (int size : PAPER_SIZES) {
            PackEdits pack = new PackEdits(db, "price", "prices WHERE n < " + size, "0");
            List<Sample> times =
                    Stopwatch.race(effort.warmUps(3), effort.runs(31), List.of(pack.insert(false), pack.delete()));
            report.add(rows(size) + "Hermes insert", times.get(0));
            report.add(rows(size) + "Hermes delete", times.get(1));
        }
        List<Sample> times = Stopwatch.race(
                effort.warmUps(3),
                effort.runs(31),
                List.of(
                        new Rival<>(
                                () -> db.execute(
                                        "INSERT INTO singles VALUES (-1, FROM_BASE64(HERMES_ENC_SINGULAR(7)))"),
                                rows -> Stopwatch.require(
                                        BigDecimal.valueOf(7), db.encryptedSum("c", "singles WHERE id = -1"))),
                        expecting(1L, () -> db.execute("DELETE FROM singles WHERE id = -1"))));
        report.add("Any size: one ciphertext a value, insert", times.get(0));
        report.add("Any size: one ciphertext a value, delete", times.get(1));
        db.execute("DROP TABLE few, singles, packs");
    }

    private Rival<Long> plainInsert() {
        return expecting(1L, () -> db.execute("INSERT INTO prices VALUES (-1, 1)"));
    }

    private Rival<Long> plainDelete() {
        return expecting(1L, () -> db.execute("DELETE FROM prices WHERE n = -1"));
    }

    private static String rows(int size) {
        return String.format(Locale.ROOT, "%,d rows: ", size);
    }
}
