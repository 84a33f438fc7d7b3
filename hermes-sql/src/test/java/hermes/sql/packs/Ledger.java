package hermes.sql.packs;

import hermes.client.Column;
import hermes.client.EncryptedTable;
import hermes.client.Hermes;
import hermes.client.Load;
import hermes.sandbox.Engine;
import hermes.sql.twin.Packed;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Twins;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table of its own for one test, as a load makes it, beside its plain twin. Its ids run from 1. */
record Ledger(Twins twins, String name) {
    static final int RANGE = 4095;

    private static final AtomicInteger TABLES = new AtomicInteger();
    private static final List<Column> COLUMNS = List.of(
            new Column.Plain("id", "INT NOT NULL"),
            new Column.Encrypted("pay", 2),
            new Column.Plain("team", "INT"),
            new Column.Encrypted("bonus", 0));

    static Ledger of(Engine engine, int rows) throws Exception {
        return of(engine, rows, Math.max(1, rows));
    }

    /** @param step the rows of each load, which starts a range */
    static Ledger of(Engine engine, int rows, int step) throws Exception {
        Twins twins = Twins.of(engine, "ledger", "CREATE TABLE team (team INT); INSERT INTO team VALUES (1), (1), (2)");
        Ledger ledger = new Ledger(twins, "t" + TABLES.incrementAndGet());
        List<List<Object>> values = IntStream.rangeClosed(1, rows)
                .mapToObj(id -> Arrays.<Object>asList(
                        id, BigDecimal.valueOf(id * 7919L % 100_003 - 999, 2), id % 3, id % 5 == 0 ? null : id % 97))
                .toList();
        Hermes hermes = Packed.hermes(twins);
        for (int done = 0; done == 0 || done < rows; done += step) {
            Load load = hermes.load(ledger.name).key("id");
            (done == 0 ? load : load.append())
                    .rows(
                            COLUMNS,
                            values.subList(done, Math.min(rows, done + step)).iterator());
        }
        ledger.plain("CREATE TABLE T (id INT PRIMARY KEY, pay DECIMAL(20, 2), team INT, bonus DECIMAL(20, 0))");
        if (rows > 0) {
            ledger.plain(values.stream()
                    .map(row -> row.toString().replace('[', '(').replace(']', ')'))
                    .collect(Collectors.joining(", ", "INSERT INTO T VALUES ", "")));
        }
        twins.stage().inventory().forget();
        return ledger;
    }

    /** The statement with the table's name in place of each T. */
    String sql(String text) {
        return text.replaceAll("\\bT(?=\\b|_hermes)", name);
    }

    EncryptedTable api() {
        return Packed.hermes(twins).table(name);
    }

    List<String> rows(Connection connection, String text) throws SQLException {
        return Seen.rows(connection, sql(text));
    }

    String seen(Connection connection, String text) {
        return Seen.of(connection, sql(text));
    }

    List<String> plain(String text) throws SQLException {
        try (Connection connection = twins.plain("mysql")) {
            return rows(connection, text);
        }
    }

    List<String> proxied(String text) throws SQLException {
        try (Connection connection = twins.proxied("mysql")) {
            return rows(connection, text);
        }
    }

    /** Round the proxy. */
    List<String> direct(String text) throws SQLException {
        try (Connection connection = twins.direct()) {
            return rows(connection, text);
        }
    }

    /** Moves an amount between two rows with the Java API, in one transaction. */
    void transfer(Connection direct, int from, int to) throws SQLException {
        EncryptedTable table = api().using(direct);
        direct.setAutoCommit(false);
        for (int id : List.of(Math.min(from, to), Math.max(from, to))) {
            BigDecimal pay = (BigDecimal) table.getForUpdate(id).orElseThrow().get("pay");
            table.update(id, Map.of("pay", pay.add(BigDecimal.valueOf(id == from ? -5 : 5))));
        }
        direct.commit();
    }
}
