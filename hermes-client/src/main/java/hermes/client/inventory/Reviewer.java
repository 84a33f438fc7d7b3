package hermes.client.inventory;

import java.sql.SQLException;
import java.util.Optional;

/**
 * Tells whether a proxy could do what the server will no longer do. Each answer is the reason why it could not, or
 * empty. The inventory is as it would be after the change.
 */
public interface Reviewer {
    Optional<String> objection(Inventory planned, Relation.View view) throws SQLException;

    Optional<String> objection(Relation.Table table, Field.Computed column);

    Optional<String> objection(Relation.Table table, Relation.Check check);
}
