package hermes.sql.clients;

import hermes.sandbox.Engine;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.sql.Connection;
import java.sql.SQLException;

/** Where an application connects: to the proxy, or to the twin. */
record Endpoint(Engine engine, int port, String database, boolean proxied) {
    static Endpoint proxied(Engine engine, Twins twins, boolean localSums) {
        return new Endpoint(engine, twins.stage().proxyPort(localSums), twins.database(), true);
    }

    /** No proxy is on the way, only the tap. */
    static Endpoint plain(Engine engine, Twins twins) {
        return new Endpoint(engine, twins.stage().tap().address().getPort(), twins.twin(), false);
    }

    /** @param driver "mysql" or "mariadb", which "?" and its properties may follow */
    Connection connect(String driver) throws SQLException {
        return Stage.connect(port, database, driver);
    }

    String url(String driver) {
        String tls = driver.equals("mysql") ? "DISABLED" : "disable";
        return "jdbc:%s://127.0.0.1:%d/%s?sslMode=%s".formatted(driver, port, database, tls);
    }
}
