package hermes.sql.clients;

import static java.sql.Statement.RETURN_GENERATED_KEYS;

import hermes.sandbox.Engine;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;

/** An application on plain JDBC, with any driver and its properties. */
final class JdbcFlow {
    private static final String ADD = "INSERT INTO account (owner, balance) VALUES (?, ?)";

    private final Endpoint at;
    private final Transcript seen;
    private final Connection connection;

    private JdbcFlow(Endpoint at, Transcript seen, Connection connection) {
        this.at = at;
        this.seen = seen;
        this.connection = connection;
    }

    static Flow with(String driver) {
        return (at, seen) -> {
            try (Connection connection = at.connect(driver + bulk(at, driver))) {
                JdbcFlow flow = new JdbcFlow(at, seen, connection);
                flow.readsTheSchema();
                flow.writesEveryType();
                flow.reads();
                flow.readsInParts(driver.startsWith("mysql") ? Integer.MIN_VALUE : 1);
                flow.writesBatches();
                flow.editsResults();
                flow.usesSavepoints();
                flow.meetsErrors();
                flow.query("SELECT * FROM account ORDER BY id");
            }
        };
    }

    /**
     * The proxy does not offer MariaDB's bulk execution, which makes a whole batch one statement. A driver that is told
     * to use it there must do what it does on a twin that it sends each row to.
     */
    private static String bulk(Endpoint at, String driver) {
        String choice = "useBulkStmts=%1$s&useBulkStmtsForInserts=%1$s".formatted(at.proxied());
        return driver.startsWith("mariadb") ? (driver.contains("?") ? "&" : "?") + choice : "";
    }

    private void readsTheSchema() throws SQLException {
        DatabaseMetaData data = connection.getMetaData();
        for (String table : List.of("account", "posting")) {
            seen.step("the columns of " + table);
            seen.rows(data.getColumns(at.database(), null, table, "%"));
            seen.step("the keys of " + table);
            seen.rows(data.getPrimaryKeys(at.database(), null, table));
            seen.rowsInAnyOrder(data.getImportedKeys(at.database(), null, table));
            seen.rowsInAnyOrder(data.getExportedKeys(at.database(), null, table));
            seen.rows(data.getBestRowIdentifier(at.database(), null, table, DatabaseMetaData.bestRowSession, false));
        }
        seen.step("columns by name");
        seen.rows(data.getColumns(at.database(), null, "acc%", "balance"));
        seen.rows(data.getColumns(at.database(), null, "account", "hermes%"));
    }

    private void writesEveryType() throws SQLException {
        seen.step("parameters of every type");
        String sql = "INSERT INTO account (owner, balance, credit, points, weight, ratio, photo, opened, seen, calls,"
                + " visits, active) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
        BigDecimal most = new BigDecimal("18446744073709551615");
        byte[] photo = {0, -1, '\'', '\\', -61};
        try (PreparedStatement insert = connection.prepareStatement(sql, RETURN_GENERATED_KEYS)) {
            bind(
                    insert,
                    "o'é\\😀",
                    new BigDecimal("91827010.25"),
                    -91827011,
                    most,
                    1.2345678f,
                    0.1,
                    photo,
                    LocalDate.of(2024, 2, 29),
                    LocalDateTime.of(2024, 2, 29, 12, 34, 56, 789_000),
                    LocalTime.of(1, 2, 3, 4_000_000),
                    most,
                    true);
            wrote(insert);
            bind(insert, "eve", 91827012.5, null, 91827013L, null, null, null, null, null, null, null, null);
            wrote(insert);
            bind(insert, "fay", "91827014.005", 91827008f, (short) 7, 0.1f, 0.1f);
            insert.setBinaryStream(7, new ByteArrayInputStream(photo));
            insert.setNull(8, Types.DATE);
            wrote(insert);
        }
        update(
                "UPDATE account SET credit = ?, weight = ?, photo = ? WHERE balance = ?",
                91827015,
                3.3333333f,
                "é".getBytes(StandardCharsets.ISO_8859_1),
                new BigDecimal("91827012.50"));
    }

    private void reads() throws SQLException {
        query("SELECT * FROM account WHERE id = ?", 1);
        query("SELECT * FROM account WHERE balance > ? ORDER BY balance DESC", 91827002);
        query(
                "SELECT a.balance AS money, a.credit, b.title FROM branch b LEFT JOIN account a ON a.branch = b.code"
                        + " AND a.id < ? ORDER BY b.code, a.id",
                3);
        query(
                "SELECT id, balance * 2 AS twice, credit IS NULL AS bare FROM account WHERE opened < ? ORDER BY id",
                LocalDate.of(2021, 1, 1));
        query("SELECT id, balance FROM account WHERE weight = ? OR credit = ? ORDER BY id", 1.2345678f, null);
        query(
                "SELECT account, COUNT(amount), SUM(amount * quantity), AVG(amount) FROM posting GROUP BY account"
                        + " HAVING SUM(amount) > ? ORDER BY account",
                91827016L);
        query("SELECT MIN(balance), MAX(points), SUM(credit) FROM account WHERE id > ?", 99);
        query("SELECT id, amount FROM posting ORDER BY amount, id LIMIT ? OFFSET ?", 3, 11);
        if (at.engine() == Engine.MARIADB) {
            returns();
        }
        seen.step("columns before the execution");
        try (PreparedStatement select =
                connection.prepareStatement("SELECT owner, balance FROM account WHERE id = ?")) {
            seen.columns(select.getMetaData());
            seen.note(select.getParameterMetaData().getParameterCount());
        }
    }

    private void returns() throws SQLException {
        seen.step("what an insert returns");
        try (PreparedStatement insert =
                connection.prepareStatement("INSERT INTO account (owner, balance, ratio) VALUES ('lou', ?, ?)"
                        + " RETURNING id, balance AS b, credit, points, ratio")) {
            bind(insert, 91827002, 0.1).execute();
            seen.result(insert.getResultSet());
        }
    }

    private void readsInParts(int streaming) throws SQLException {
        String sql = "SELECT id, amount FROM posting WHERE amount > ? ORDER BY id";
        for (int size : new int[] {7, streaming}) {
            seen.step("a fetch size of " + size);
            try (PreparedStatement select = connection.prepareStatement(sql)) {
                select.setFetchSize(size);
                seen.result(bind(select, 91827016).executeQuery());
                try (ResultSet abandoned = bind(select, 91827001).executeQuery()) {
                    abandoned.next();
                    seen.row(abandoned);
                }
            }
        }
        seen.step("a most of rows, and time enough");
        try (PreparedStatement select = connection.prepareStatement(sql)) {
            select.setMaxRows(4);
            select.setQueryTimeout(60);
            seen.rows(bind(select, 91827017).executeQuery());
            select.setMaxRows(0);
            seen.rows(select.executeQuery());
        }
    }

    private void writesBatches() throws SQLException {
        seen.step("a batch of inserts");
        String sql = "INSERT INTO posting (account, amount, quantity) VALUES (?, ?, ?)";
        try (PreparedStatement insert = connection.prepareStatement(sql, RETURN_GENERATED_KEYS)) {
            for (int i = 0; i < 6; i++) {
                bind(insert, 3, 91827010L + i, i).addBatch();
            }
            seen.note(insert.executeBatch());
            seen.rows(insert.getGeneratedKeys());
        }
        seen.step("a batch of updates");
        try (PreparedStatement update = connection.prepareStatement("UPDATE posting SET amount = ? WHERE amount = ?")) {
            for (int i = 0; i < 5; i++) {
                bind(update, 91827018, 91827016 + i % 4).addBatch();
            }
            seen.note(update.executeBatch());
        }
        seen.step("a batch of texts");
        try (Statement statement = connection.createStatement()) {
            statement.addBatch("INSERT INTO branch VALUES ('rom', 'Rome')");
            statement.addBatch("INSERT INTO account (owner, branch, balance) VALUES ('gus', 'rom', 91827017)");
            statement.addBatch("UPDATE account SET balance = balance + 1 WHERE branch = 'rom'");
            statement.addBatch("DELETE FROM posting WHERE amount = 91827000");
            statement.addBatch("UPDATE branch SET title = 'Roma' WHERE code = 'rom'");
            seen.note(statement.executeBatch());
        }
        query("SELECT COUNT(*), SUM(amount) FROM posting");
    }

    private void editsResults() throws SQLException {
        seen.step("an updatable result");
        try (Statement statement =
                        connection.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_UPDATABLE);
                ResultSet rows = statement.executeQuery(
                        "SELECT id, owner, balance, credit FROM account WHERE balance > 91827011 ORDER BY id")) {
            rows.next();
            rows.updateBigDecimal("balance", new BigDecimal("91827019.19"));
            rows.updateNull("credit");
            rows.updateRow();
            rows.refreshRow();
            seen.row(rows);
            rows.next();
            rows.deleteRow();
            rows.moveToInsertRow();
            rows.updateString("owner", "hal");
            rows.updateBigDecimal("balance", new BigDecimal("91827009.09"));
            rows.updateInt("credit", 91827009);
            rows.insertRow();
            rows.last();
            seen.row(rows);
        }
    }

    private void usesSavepoints() throws SQLException {
        connection.setAutoCommit(false);
        update("UPDATE account SET balance = balance + ? WHERE id = ?", new BigDecimal("0.25"), 1);
        Savepoint savepoint = connection.setSavepoint("halfway");
        update("UPDATE account SET balance = ? WHERE balance < ?", 91827016, 91827004);
        seen.fails(() -> update("UPDATE account SET balance = balance - ?", 91827010));
        query("SELECT id, balance FROM account ORDER BY id FOR UPDATE");
        connection.rollback(savepoint);
        connection.commit();
        update("DELETE FROM posting WHERE amount > ?", 91827005);
        connection.rollback();
        connection.setAutoCommit(true);
        query("SELECT COUNT(*), SUM(amount) FROM posting");
    }

    private void meetsErrors() throws SQLException {
        seen.fails(() -> update(ADD, "ann", 91827010));
        seen.fails(() -> update(ADD, "ivy", -91827011));
        seen.fails(() -> update(ADD, "ivy", null));
        seen.fails(() -> update("UPDATE account SET points = ? WHERE id = 1", -91827012));
        seen.fails(() -> update("INSERT INTO posting (account, amount) VALUES (?, ?)", 99, 91827013));
        seen.fails(() -> query("SELECT balanse FROM account WHERE balance = ?", 91827014));
        seen.step("a batch that fails halfway");
        try (PreparedStatement insert = connection.prepareStatement(ADD)) {
            for (String owner : List.of("jon", "ann", "kim")) {
                bind(insert, owner, 91827015).addBatch();
            }
            seen.fails(insert::executeBatch);
        }
        Transcript.refused(at, () -> {
            try (PreparedStatement update = connection.prepareStatement("UPDATE account SET visits = balance + ?")) {
                bind(update, 91827016).execute();
            }
        });
    }

    private void query(String sql, Object... values) throws SQLException {
        seen.step(sql);
        try (PreparedStatement select = connection.prepareStatement(sql)) {
            seen.result(bind(select, values).executeQuery());
        }
    }

    private void update(String sql, Object... values) throws SQLException {
        seen.step(sql);
        try (PreparedStatement update = connection.prepareStatement(sql, RETURN_GENERATED_KEYS)) {
            wrote(bind(update, values));
        }
    }

    private void wrote(PreparedStatement statement) throws SQLException {
        seen.note(statement.executeUpdate());
        seen.rows(statement.getGeneratedKeys());
        for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
            seen.note(warning.getErrorCode(), warning.getMessage());
        }
    }

    private static PreparedStatement bind(PreparedStatement statement, Object... values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }
}
