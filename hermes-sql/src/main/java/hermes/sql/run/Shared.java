package hermes.sql.run;

import java.util.Set;
import hermes.client.inventory.Relation;
import org.jspecify.annotations.Nullable;
import java.util.List;
import hermes.sql.text.Errors;
import java.util.Optional;
import hermes.HermesException;
import hermes.proxy.handler.SqlException;
import hermes.client.keys.KeyChain;
import java.sql.SQLException;
import hermes.client.inventory.Inventory;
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
