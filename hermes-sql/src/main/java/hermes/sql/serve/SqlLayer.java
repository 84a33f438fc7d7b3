package hermes.sql.serve;

import hermes.client.inventory.ServerInventory;
import hermes.client.keys.KeyChain;
import hermes.proxy.handler.Handler;
import hermes.sql.session.Handlers;
import java.sql.SQLException;
import javax.sql.DataSource;

/** What a proxy's sessions share: the handlers of SQL, and the connection over which they read the catalogues. */
final class SqlLayer implements AutoCloseable {
    private static final int CLOSE_MILLISECONDS = 1000;

    private final ServerInventory inventory;
    private final Handlers handlers;

    SqlLayer(DataSource source, KeyChain keys, boolean localSums) {
        inventory = new ServerInventory(source, keys);
        handlers = new Handlers(inventory, keys, localSums);
    }

    void readCatalogues() throws SQLException {
        inventory.watched();
    }

    Handler.Factory handlers() {
        return handlers;
    }

    /** It only reads, so nothing is lost if the server is gone or silent, and a stop must not hang on it. */
    @Override
    public void close() {
        Thread closing = new Thread(this::closeInventory, "hermes-proxy-close");
        closing.setDaemon(true);
        closing.start();
        try {
            closing.join(CLOSE_MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void closeInventory() {
        try {
            inventory.close();
        } catch (SQLException lost) {
            System.getLogger("hermes.proxy").log(System.Logger.Level.DEBUG, "The catalogues' connection was lost");
        }
    }
}
