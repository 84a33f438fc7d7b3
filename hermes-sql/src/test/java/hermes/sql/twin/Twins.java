package hermes.sql.twin;

import hermes.sandbox.Engine;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** A database whose amounts are protected, beside a plain one with the same tables and rows. */
public record Twins(Stage stage, String database) {
    private static final Map<List<Object>, Twins> MADE = new HashMap<>();

    /**
     * Made once for each engine and name.
     *
     * @param script makes the tables and fills them
     * @param encrypted each as "table: column, column"
     */
    public static synchronized Twins of(Engine engine, String database, String script, String... encrypted)
            throws Exception {
        Twins twins = MADE.get(List.of(engine, database));
        if (twins != null) {
            return twins;
        }
        twins = new Twins(Stage.of(engine), database);
        for (String name : List.of(database, twins.twin())) {
            twins.stage.sql("CREATE DATABASE " + name + " CHARACTER SET utf8mb4");
            try (Connection connection = Stage.connect(twins.stage.port(), name, "mysql?allowMultiQueries=true");
                    Statement statement = connection.createStatement()) {
                statement.execute(script);
                while (statement.getMoreResults() || statement.getUpdateCount() >= 0) {
                    statement.clearWarnings();
                }
            }
        }
        twins.protect(encrypted);
        MADE.put(List.of(engine, database), twins);
        return twins;
    }

    /** @param encrypted each as "table: column, column" */
    public void protect(String... encrypted) throws Exception {
        // Each waits until every proxy has seen it, so they run together.
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Callable<Void>> work = new ArrayList<>();
        for (String table : encrypted) {
            String[] words = table.split("[:,] *");
            work.add(() -> {
                stage.protection(database)
                        .protect(words[0], List.of(words).subList(1, words.length), false, line -> {});
                return null;
            });
        }
        for (Future<Void> done : threads.invokeAll(work)) {
            done.get();
        }
        threads.shutdown();
        stage.inventory().forget();
    }

    /** Every proxy on the stage watches every encrypted table, so large or many twins should not stay. */
    public void drop() throws SQLException {
        synchronized (Twins.class) {
            MADE.values().remove(this);
        }
        stage.sql("DROP DATABASE " + database, "DROP DATABASE " + twin());
        stage.inventory().forget();
    }

    /** The plain database. Its name has the same length, so that results line up alike. */
    public String twin() {
        return "x" + database.substring(1);
    }

    public Connection proxied(String driver) throws SQLException {
        return proxied(driver, false);
    }

    public Connection proxied(String driver, boolean localSums) throws SQLException {
        return Stage.connect(stage.proxyPort(localSums), database, driver);
    }

    /** Directly, since the twin is the oracle. */
    public Connection plain(String driver) throws SQLException {
        return Stage.connect(stage.port(), twin(), driver);
    }

    /** Directly, to the protected database. */
    public Connection direct() throws SQLException {
        return Stage.connect(stage.port(), database, "mysql");
    }

    /** What the twin said, with the protected database's name. */
    public String renamed(String text) {
        return text.replace(twin(), database);
    }
}
