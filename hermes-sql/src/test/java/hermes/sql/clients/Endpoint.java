package hermes.sql.clients;

import hermes.sandbox.Engine;
import hermes.sql.twin.Stage;
import java.sql.Connection;
import java.sql.SQLException;

/** Where an application connects: to the proxy, or to the twin. */
record Endpoint(Engine engine, int port, String database, boolean proxied) {
    /** @param driver "mysql" or "mariadb", which "?" and its properties may follow */
    Connection connect(String driver) throws SQLException {
        return Stage.connect(port, database, driver);
    }

    String url(String driver) {
        String tls = driver.equals("mysql") ? "DISABLED" : "disable";
        return "jdbc:%s://127.0.0.1:%d/%s?sslMode=%s".formatted(driver, port, database, tls);
    }
}
