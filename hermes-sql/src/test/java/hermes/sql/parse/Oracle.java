package hermes.sql.parse;

import hermes.sandbox.DatabaseServer;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A real server, to say how a text is read. */
final class Oracle implements AutoCloseable {
    static final List<String> SYNTAX_ERROR = List.of("error 1064");

    private final DatabaseServer server;
    private final Connection connection;
    private final boolean mariadb;
    private final int version;
    private Set<String> modes = Set.of();

    Oracle(Engine engine, Path folder) throws IOException, SQLException {
        mariadb = engine == Engine.MARIADB;
        List<String> options = List.of(
                "--skip-log-bin",
                "--performance-schema=OFF",
                "--innodb-buffer-pool-size=32M",
                "--innodb-flush-log-at-trx-commit=0",
                mariadb ? "--innodb-log-file-size=8M" : "--innodb-redo-log-capacity=8M");
        server = new DatabaseServer(folder.resolve(engine.toString()), engine, options, Map.of(), line -> {});
        server.start();
        try {
            connection = server.dataSource("").getConnection();
            String[] parts = answer("SELECT VERSION()").get(0).split("\\D");
            version =
                    Integer.parseInt(parts[0]) * 10000 + Integer.parseInt(parts[1]) * 100 + Integer.parseInt(parts[2]);
        } catch (SQLException | RuntimeException e) {
            server.kill();
            throw e;
        }
    }

    /** Sets the session's modes, which commas separate. */
    Oracle in(String mode) throws SQLException {
        run("SET sql_mode = '" + mode + "'");
        modes = Set.of(mode.split(","));
        return this;
    }

    Dialect dialect() {
        return new Dialect(mariadb, version, modes);
    }

    Source lex(String sql) throws UnreadableException {
        return Lexer.first(sql, 0, dialect());
    }

    void run(String... statements) throws SQLException {
        for (String sql : statements) {
            try (java.sql.Statement statement = statement()) {
                statement.execute(sql);
            }
        }
    }

    /** The sorted rows, or the number of the error. */
    List<String> answer(String sql) {
        try (java.sql.Statement statement = statement();
                ResultSet rows = statement.executeQuery(sql)) {
            List<String> all = new ArrayList<>();
            while (rows.next()) {
                List<String> row = new ArrayList<>();
                for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
                    row.add(rows.getString(i));
                }
                all.add(String.join("|", row));
            }
            return all.stream().sorted().toList();
        } catch (SQLException e) {
            return List.of("error " + e.getErrorCode());
        }
    }

    /** Whether the server finds no fault of syntax. The statement is not run. */
    boolean parses(String sql) throws SQLException {
        try {
            run("PREPARE probe FROM '" + sql.replace("\\", "\\\\").replace("'", "''") + "'");
            return true;
        } catch (SQLException e) {
            if (connection.isClosed()) {
                throw e;
            }
            return e.getErrorCode() != 1064;
        }
    }

    boolean accepts(String sql) {
        try {
            run(sql);
            return true;
        } catch (SQLException e) {
            return false;
        }
    }

    String label(String sql) throws SQLException {
        try (java.sql.Statement statement = statement();
                ResultSet rows = statement.executeQuery(sql)) {
            return Objects.toString(rows.getMetaData().getColumnLabel(1), "");
        }
    }

    private java.sql.Statement statement() throws SQLException {
        java.sql.Statement statement = connection.createStatement();
        statement.setEscapeProcessing(false);
        return statement;
    }

    @Override
    public void close() throws SQLException {
        try {
            connection.close();
        } finally {
            server.kill();
        }
    }
}
