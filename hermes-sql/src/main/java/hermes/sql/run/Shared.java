package hermes.sql.run;

import hermes.HermesException;
import hermes.client.inventory.Flux;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Relation;
import hermes.client.keys.KeyChain;
import hermes.proxy.handler.SqlException;
import hermes.sql.text.Errors;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What all sessions of a proxy share.
 *
 * @param localSums whether the server is never asked for a total
 */
public record Shared(Inventory inventory, KeyChain keys, boolean localSums, Memory.Pool memory) {
    public Set<String> watched() throws SqlException {
        return asked(inventory::watched);
    }

    public @Nullable Relation find(String database, String name) throws SqlException {
        return asked(() -> Optional.ofNullable(inventory.find(database, name))).orElse(null);
    }

    public List<Relation> all() throws SqlException {
        return asked(inventory::all);
    }

    /** Null unless a proxy is changing that table or view. */
    public @Nullable Flux flux(String database, String name) throws SqlException {
        return asked(() -> Optional.ofNullable(inventory.flux(database, name))).orElse(null);
    }

    boolean hasColumn(Relation.Table table, String column) throws SqlException {
        return asked(() -> inventory.hasColumn(table.database(), table.name(), column));
    }

    private interface Question<T> {
        T ask() throws SQLException;
    }

    /** Without an answer nothing may be sent, since any table may have been encrypted meanwhile. */
    private static <T> T asked(Question<T> question) throws SqlException {
        try {
            return question.ask();
        } catch (SQLException e) {
            throw Errors.failure("cannot read the catalogue: " + e.getMessage());
        } catch (HermesException e) {
            throw Errors.failure(String.valueOf(e.getMessage()));
        }
    }
}
