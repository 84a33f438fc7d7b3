package hermes.cli.trial;

import hermes.HermesException;
import hermes.bench.Tpch;
import hermes.cli.console.Progress;
import hermes.client.EncryptedTable;
import hermes.client.Group;
import hermes.client.Hermes;
import hermes.client.Keys;
import hermes.client.SumQuery;
import hermes.sandbox.Sandbox;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The main job, start to end: the paper's SQL functions, a packed table, and a column that is protected in place. */
final class Demo {
    private static final int EDITS = 5;

    private final Sandbox sandbox;
    private final Connection connection;
    private final PrintWriter out;
    private final PrintWriter err;
    private final Keys keys;
    private final Hermes hermes;

    Demo(Sandbox sandbox, Connection connection, PrintWriter out, PrintWriter err) {
        this.sandbox = sandbox;
        this.connection = connection;
        this.out = out;
        this.err = err;
        this.keys = Keys.open(sandbox.keys());
        this.hermes = Hermes.of(sandbox.dataSource(), keys);
    }

    void run(double scale) throws SQLException {
        out.println("Server:  " + Timed.rows(connection, "SELECT VERSION()").get(0) + "\nService: "
                + Timed.rows(connection, "SELECT JSON_REMOVE(HERMES_STATUS(), '$.handles')")
                        .get(0));
        for (Tpch table : Tpch.values()) {
            String name = table.name().toLowerCase(Locale.ROOT);
            try (Progress progress = new Progress(err, "Generating " + name)) {
                err.printf(
                        Locale.ROOT,
                        "Generated TPC-H %s: %,d rows%n",
                        name,
                        table.load(sandbox, name, scale, progress));
            }
        }
        err.println("Packing o_totalprice in SQL, with HERMES_PACK_CONVERT");
        // Order keys use 8 numbers of every 32, so this gives groups of 4,088.
        execute("CREATE TABLE order_packs (id INT PRIMARY KEY, pack LONGBLOB NOT NULL)");
        execute("INSERT INTO order_packs SELECT o_orderkey DIV 16352 AS id,"
                + " FROM_BASE64(HERMES_PACK_CONVERT(o_totalprice)) FROM orders GROUP BY id");
        err.println("Packing l_quantity in the client, as the encrypted table items");
        try (Progress progress = new Progress(err, "Encrypting")) {
            hermes.load("items").progress(progress).fromTable("lineitem", List.of("l_quantity"), Map.of());
        }
        compareSums("As loaded");
        editOrders();
        editItems();
        compareSums("After " + EDITS + " inserts and " + EDITS + " deletes in each");
        compareGroups();
        new ProtectDemo(sandbox, out, err).run();
        out.println("\nEvery encrypted answer equals its plaintext one, and the server never had the secret key.");
    }

    private void editOrders() throws SQLException {
        err.println("Inserting and deleting, with encrypted operands");
        for (int i = 1; i <= EDITS; i++) {
            BigDecimal removed = keys.decryptValues(ciphertext("SELECT pack FROM order_packs WHERE id = 0"))
                    .get(100 * i);
            execute("UPDATE order_packs SET pack = HERMES_PACK_RMV(pack, ?) WHERE id = 0", 100 * i);
            execute("DELETE FROM orders WHERE o_totalprice = ? LIMIT 1", removed);
            BigDecimal price = BigDecimal.valueOf(1_234_567L * i, 2);
            execute(
                    "UPDATE order_packs SET pack = HERMES_PACK_ADD(pack, ?, ?) WHERE id = 0",
                    keys.encryptScalar(price),
                    i);
            execute("INSERT INTO orders VALUES (?, 1, 'O', ?, '1998-01-01', '', '', 0, '')", -i, price);
        }
    }

    private void editItems() throws SQLException {
        EncryptedTable items = hermes.table("items").using(connection);
        for (int i = 1; i <= EDITS; i++) {
            Map<String, Object> row = new HashMap<>(items.get(1000 * i).orElseThrow());
            Object[] place = {row.get("l_orderkey"), row.get("l_linenumber")};
            items.delete(Objects.requireNonNull(row.remove("row_id")));
            row.put("l_quantity", 100 + i);
            items.insert(row);
            execute(
                    "UPDATE lineitem SET l_quantity = " + (100 + i) + " WHERE l_orderkey = ? AND l_linenumber = ?",
                    place);
        }
    }

    private void compareSums(String title) throws SQLException {
        out.println("\n" + title + ":");
        compare("SUM(o_totalprice)", "orders", () -> total("SELECT HERMES_PACK_GLOBAL_SUM(pack) FROM order_packs"));
        compare(
                "SUM(l_quantity)",
                "lineitem",
                () -> total("SELECT HERMES_PACK_GLOBAL_SUM(ciphertext) FROM items_hermes_packs"));
    }

    private void compareGroups() throws SQLException {
        String groups = "l_returnflag, l_linestatus";
        String clauses = "WHERE " + Tpch.Q1_FILTER + " GROUP BY " + groups;
        out.println("\n" + clauses + ":");
        SumQuery query = SumQuery.of("l_quantity").where(Tpch.Q1_FILTER).groupBy(groups.split(", "));
        EncryptedTable items = hermes.table("items").using(connection);
        show(
                "SUM(l_quantity)",
                Timed.of(() -> Timed.rows(
                        connection,
                        "SELECT " + groups + ", SUM(l_quantity) FROM lineitem " + clauses + " ORDER BY " + groups)),
                Timed.of(() -> items.sum(query).stream().map(Demo::describe).toList()));
    }

    private void compare(String sum, String table, Timed.Query encrypted) throws SQLException {
        show(sum, Timed.of(() -> Timed.rows(connection, "SELECT " + sum + " FROM " + table)), Timed.of(encrypted));
    }

    private void show(String label, Timed plain, Timed encrypted) {
        for (int i = 0; i < Math.min(plain.answer().size(), encrypted.answer().size()); i++) {
            out.printf(
                    "  %-18s plaintext %18s %9s   encrypted %18s %9s%n",
                    i > 0 ? "" : label,
                    plain.answer().get(i),
                    i > 0 ? "" : plain.time(),
                    encrypted.answer().get(i),
                    i > 0 ? "" : encrypted.time());
        }
        if (!plain.answer().equals(encrypted.answer())) {
            throw HermesException.of(
                    "%s differs: %s in plaintext, %s encrypted", label, plain.answer(), encrypted.answer());
        }
    }

    private static String describe(Group group) {
        return group.key().stream().map(String::valueOf).collect(Collectors.joining(" ", "", " "))
                + group.sums().values().iterator().next().sum();
    }

    private List<String> total(String sql) throws SQLException {
        return List.of(keys.decrypt(ciphertext(sql)).toPlainString());
    }

    private byte[] ciphertext(String sql) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql);
                ResultSet row = statement.executeQuery()) {
            row.next();
            return row.getBytes(1);
        }
    }

    private void execute(String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            statement.executeUpdate();
        }
    }
}
