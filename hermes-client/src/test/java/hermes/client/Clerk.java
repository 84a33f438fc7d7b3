package hermes.client;

import hermes.client.inventory.Field;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Relation;
import hermes.client.keys.KeyChain;
import hermes.core.pack.Amount;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;

/**
 * A writer that does as a proxy does, in whichever form the table has, and remembers what was acknowledged. It has the
 * rows of one team, whose number it also changes, so that a cascade moves them behind any copy.
 */
final class Clerk implements Callable<Long> {
    static final String SCHEMA = """
            CREATE TABLE team (id INT PRIMARY KEY, clerk INT UNIQUE);
            CREATE TABLE t (team INT, id INT, v BIGINT NOT NULL, edits INT NOT NULL DEFAULT 0, PRIMARY KEY (team, id),
              FOREIGN KEY (team) REFERENCES team (id) ON UPDATE CASCADE);
            CREATE TRIGGER counts BEFORE UPDATE ON t FOR EACH ROW SET NEW.edits = OLD.edits + (@clerk IS NOT NULL);
            CREATE VIEW seen AS SELECT id, v FROM t""";

    /** A lock was not had, the table was rebuilt under the transaction, or the fence stood. */
    private static final Set<Integer> REFUSALS = Set.of(1205, 1213, 1412, 1644);

    volatile boolean stopped;

    private final Site site;
    private final Inventory inventory;
    private final KeyChain keys;
    private final boolean leased;
    private final int number;
    private final Random random;
    private final Map<Integer, long[]> rows = new TreeMap<>();
    private int team;

    /** @param leased whether the commands wait out the lease, so that it need not ask anew each time */
    Clerk(Site site, Inventory inventory, KeyChain keys, boolean leased, int number) throws SQLException {
        this.site = site;
        this.inventory = inventory;
        this.keys = keys;
        this.leased = leased;
        this.number = number;
        this.random = new Random(number);
        this.team = number;
        site.run("INSERT INTO team VALUES (%1$d, %1$d)".formatted(number));
    }

    /** As team, id, v and edits. */
    List<String> acknowledged() {
        List<String> all = new ArrayList<>();
        rows.forEach((id, row) -> all.add(team + " " + id + " " + row[0] + " " + row[1]));
        return all;
    }

    /** Gives the number of writes that were acknowledged. */
    @Override
    public Long call() throws InterruptedException, SQLException {
        long writes = 0;
        try (Connection connection = site.source.getConnection()) {
            Servers.sql(connection, "SET @clerk = 1");
            connection.setAutoCommit(false);
            while (!stopped) {
                try {
                    Runnable remember = write(connection);
                    connection.commit();
                    remember.run();
                    writes++;
                } catch (SQLException e) {
                    if (!REFUSALS.contains(e.getErrorCode())) {
                        throw e;
                    }
                    connection.rollback();
                }
                Thread.sleep(5);
            }
        }
        return writes;
    }

    private Runnable write(Connection connection) throws SQLException {
        int id = random.nextInt(200);
        int choice = random.nextInt(20);
        long value = random.nextLong();
        if (choice == 0) {
            Servers.sql(connection, "UPDATE team SET id = ? WHERE id = ?", -team, team);
            return () -> team = -team;
        }
        if (choice < 3) {
            Servers.sql(connection, "DELETE FROM t WHERE team = ? AND id = ?", team, id);
            return () -> rows.remove(id);
        }
        Servers.sql(connection, "SELECT 1 FROM t LIMIT 0 FOR UPDATE");
        Relation.Table table = form(connection);
        boolean plain = table == null || table.fields().get(2) instanceof Field.Plain;
        Object stored = plain
                ? value
                : keys.byId(table.keyId())
                        .cells()
                        .encrypt("t", "v", Amount.of(value, 0))
                        .bytes();
        long[] row = rows.get(id);
        if (row == null) {
            Servers.sql(connection, "INSERT INTO t VALUES (?, ?, ?, 0)", team, id, stored);
        } else {
            Servers.sql(
                    connection,
                    "UPDATE t SET " + (plain ? "v" : "hermes_v") + " = ? WHERE team = ? AND id = ?",
                    stored,
                    team,
                    id);
        }
        return () -> rows.put(id, new long[] {value, row == null ? 0 : row[1] + 1});
    }

    private Relation.Table form(Connection connection) throws SQLException {
        if (!leased) {
            inventory.forget();
        }
        Relation.Table table = (Relation.Table) inventory.find(site.database, "t");
        boolean plain = table != null
                && table.move() != null
                && !Servers.sql(connection, "SHOW COLUMNS FROM t LIKE 'v'").isEmpty();
        return plain ? table.move().whilePlain() : table;
    }
}
