package hermes.cli.trial;

import hermes.HermesException;
import hermes.cli.console.Progress;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.client.protect.Protection;
import hermes.sandbox.Sandbox;
import hermes.sql.HermesProxy;
import hermes.sql.session.Review;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import javax.sql.DataSource;

/** One connection through a proxy sends the same SQL before and after a column is protected. */
record ProtectDemo(Sandbox sandbox, PrintWriter out, PrintWriter err) {
    private static final List<String> QUERIES = List.of(
            "SELECT o_orderstatus, SUM(o_totalprice), AVG(o_totalprice) FROM orders GROUP BY 1 ORDER BY 1",
            "SELECT o_orderkey, o_totalprice FROM orders WHERE o_totalprice > 400000 ORDER BY 2 DESC, 1 LIMIT 3",
            "SELECT o_totalprice * 1.03 FROM orders WHERE o_orderkey = 7");

    void run() throws SQLException {
        Properties login = new Properties();
        login.setProperty("user", "hermes");
        login.setProperty("password", sandbox.database().password());
        String url = "jdbc:mysql://127.0.0.1:" + sandbox.database().port() + "/hermes?sslMode=DISABLED";
        try (HermesProxy proxy = HermesProxy.to(url, login).keys(sandbox.keys()).start();
                Connection application = DriverManager.getConnection(proxy.url());
                Connection direct = sandbox.dataSource().getConnection()) {
            List<Timed> before = answers(application);
            protect();
            List<Timed> after = answers(application);
            out.println("\nThe same SQL through the proxy, before and after o_totalprice was protected in place:");
            for (int i = 0; i < QUERIES.size(); i++) {
                show(QUERIES.get(i), before.get(i), after.get(i));
            }
            out.println("  The server now has, for order 7: "
                    + Timed.rows(direct, "SELECT HEX(hermes_o_totalprice) FROM orders WHERE o_orderkey = 7")
                            .get(0)
                            .substring(0, 48)
                    + "...");
        }
    }

    private void protect() throws SQLException {
        err.println("Protecting o_totalprice in place, as hermes protect does");
        DataSource source = sandbox.dataSource();
        KeyChain keys = new KeyChain(List.of(KeySet.open(sandbox.keys(), () -> new char[0])));
        try (Progress progress = new Progress(err, "Protecting")) {
            new Protection(source, keys, new Review(source, keys))
                    .protect(
                            "orders",
                            List.of("o_totalprice"),
                            new Protection.Options(false, false, line -> {}, progress));
        }
    }

    private static List<Timed> answers(Connection connection) throws SQLException {
        List<Timed> answers = new ArrayList<>();
        for (String sql : QUERIES) {
            answers.add(Timed.of(() -> Timed.rows(connection, sql)));
        }
        return answers;
    }

    private void show(String sql, Timed before, Timed after) {
        if (!before.answer().equals(after.answer())) {
            throw HermesException.of("%s differs: %s before, %s after", sql, before.answer(), after.answer());
        }
        out.println("  " + sql);
        for (int i = 0; i < before.answer().size(); i++) {
            out.printf(
                    "    before %32s %9s   after %32s %9s%n",
                    before.answer().get(i),
                    i > 0 ? "" : before.time(),
                    after.answer().get(i),
                    i > 0 ? "" : after.time());
        }
    }
}
