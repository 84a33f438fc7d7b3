package hermes.cli.server;

import hermes.HermesException;
import hermes.cli.console.Failures;
import hermes.cli.options.DatabaseOptions;
import hermes.client.catalogue.DamageException;
import hermes.client.inventory.Relation;
import hermes.client.inventory.ServerInventory;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the catalogues as a proxy does, as far as public keys allow. Only the secret key can check an entry, so that is
 * asked of a running proxy.
 */
record ProxyDoctor(DatabaseOptions database, int seconds, Findings findings) {
    private static final String TABLES = "encrypted tables";
    private static final String CATALOGUES = "catalogues";

    private record Table(String database, String name) {
        @Override
        public String toString() {
            return database + "." + name;
        }
    }

    void examine(AdminSession server, KeyChain keys, @Nullable Path proxyFile) throws SQLException {
        List<Table> tables = new ArrayList<>();
        try (ServerInventory inventory =
                new ServerInventory(AdminSession.timed(database.dataSource(), seconds), keys)) {
            boolean sound = true;
            for (Table table : named(server, inventory.watched())) {
                sound &= read(inventory, table, tables);
            }
            if (sound) {
                findings.ok(CATALOGUES, "readable; tables and views with cells: " + tables.size());
            }
        } catch (SQLException | HermesException e) {
            findings.warning(CATALOGUES, Failures.describe(e), "a proxy needs this, over a connection of its own");
        }
        if (proxyFile != null) {
            askProxy(proxyFile, tables);
        }
    }

    private static List<Table> named(AdminSession server, Set<String> names) throws SQLException {
        return names.isEmpty()
                ? List.of()
                : server
                        .run("SELECT CONCAT(table_schema, CHAR(0 USING utf8mb4), table_name)"
                                + " FROM information_schema.tables ORDER BY 1")
                        .stream()
                        .map(both -> both.split("\0", 2))
                        .map(parts -> new Table(parts[0], parts[1]))
                        .filter(table -> names.contains(table.name().toLowerCase(Locale.ROOT)))
                        .toList();
    }

    /** Adds the table to those of cells, unless it is none. Tells whether nothing was found wrong. */
    private boolean read(ServerInventory inventory, Table table, List<Table> ofCells) {
        try {
            Relation relation = inventory.find(table.database(), table.name());
            if (relation != null && !relation.isPacked()) {
                ofCells.add(table);
            }
            return true;
        } catch (DamageException | SQLException e) {
            ofCells.add(table);
            findings.warning(CATALOGUES, Failures.describe(e), "until that is mended, a proxy refuses " + table);
            return false;
        } catch (HermesException needsTheSecretKey) {
            return ofCells.add(table);
        }
    }

    private void askProxy(Path optionFile, List<Table> tables) {
        try (AdminSession proxy = new AdminSession(database.dataSource(optionFile), seconds)) {
            proxy.run("EXPLAIN HERMES SELECT 1");
            findings.ok("proxy", "it answers, as " + proxy.value("CURRENT_USER()"));
            for (Table table : tables) {
                askAbout(proxy, table);
            }
            if (!findings.brokenLinks().contains(TABLES)) {
                findings.ok(TABLES, tables.size() + " checked with the proxy's keys");
            }
        } catch (SQLException | HermesException e) {
            if (e instanceof SQLSyntaxErrorException refusal && refusal.getErrorCode() == 1064) {
                findings.broken(
                        "proxy",
                        "the server in " + optionFile + " is no Hermes proxy",
                        "give that file the proxy's host and port, or its socket");
            } else {
                findings.broken(
                        "proxy", Failures.describe(e), "start hermes proxy there, with this account; look at its log");
            }
        }
    }

    private void askAbout(AdminSession proxy, Table table) {
        try {
            proxy.run("EXPLAIN HERMES SELECT * FROM " + Sql.quote(table.database()) + "." + Sql.quote(table.name()));
        } catch (SQLException e) {
            findings.broken(
                    TABLES,
                    table + ": " + Failures.describe(e),
                    "mend that, or give the proxy the table's keys; hermes verify checks the rows");
        }
    }
}
