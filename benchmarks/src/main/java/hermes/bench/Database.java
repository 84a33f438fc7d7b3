package hermes.bench;

import hermes.client.Hermes;
import hermes.client.Keys;
import hermes.sandbox.Sandbox;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A connection to a keyless sandbox, with the owner's keys on this side. */
final class Database implements AutoCloseable {
    final Sandbox sandbox;
    final Keys owner;
    final Keys writer;
    private Connection connection;

    Database(Sandbox sandbox) throws SQLException {
        this.sandbox = sandbox;
        this.owner = Keys.open(sandbox.keys());
        this.writer = Keys.openPublic(sandbox.keys());
        this.connection = sandbox.dataSource().getConnection();
    }

    Connection connection() {
        return connection;
    }

    void reconnect() throws SQLException {
        connection = sandbox.dataSource().getConnection();
    }

    Hermes hermes(Keys keys) {
        return Hermes.of(sandbox.dataSource(), keys);
    }

    /** Gives the number of rows that were changed. */
    long execute(String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (int i = 0; i < parameters.length; i++) {
                statement.setObject(i + 1, parameters[i]);
            }
            return statement.executeLargeUpdate();
        }
    }

    List<List<Object>> rows(String sql) throws SQLException {
        List<List<Object>> rows = new ArrayList<>();
        try (PreparedStatement statement = connection.prepareStatement(sql);
                ResultSet result = statement.executeQuery()) {
            while (result.next()) {
                List<Object> row = new ArrayList<>();
                while (row.size() < result.getMetaData().getColumnCount()) {
                    row.add(result.getObject(row.size() + 1));
                }
                rows.add(row);
            }
        }
        return rows;
    }

    BigDecimal number(String sql) throws SQLException {
        return new BigDecimal(rows(sql).get(0).get(0).toString());
    }

    /** From the query to the decrypted sum of a column of ciphertexts. */
    BigDecimal encryptedSum(String column, String table) throws SQLException {
        return decrypt(rows("SELECT HERMES_PACK_GLOBAL_SUM(" + column + ") FROM " + table)
                .get(0)
                .get(0));
    }

    BigDecimal decrypt(Object cell) {
        return owner.decrypt(bytes(cell));
    }

    static byte[] bytes(Object cell) {
        return cell instanceof byte[] bytes ? bytes : cell.toString().getBytes(StandardCharsets.US_ASCII);
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
