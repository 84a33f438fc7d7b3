package hermes.sql.session;

import hermes.client.inventory.Inventory;
import hermes.client.keys.KeyChain;
import hermes.proxy.handler.Handler;
import hermes.proxy.handler.SessionState;
import hermes.sql.run.Memory;
import hermes.sql.run.Shared;

/** Gives each session of a proxy its handler. */
public final class Handlers implements Handler.Factory {
    private final Shared shared;

    /** @param localSums whether the server is asked for cells alone, and never for a total */
    public Handlers(Inventory inventory, KeyChain keys, boolean localSums) {
        this(new Shared(inventory, keys, localSums, Memory.Pool.ofHeap()));
    }

    public Handlers(Shared shared) {
        this.shared = shared;
    }

    @Override
    public Handler open(SessionState state) {
        return new SqlSession(shared);
    }
}
