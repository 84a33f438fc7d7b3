package hermes.sql.run;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.util.List;
import java.util.Set;

/** A table that is being converted. It cannot change its form while a statement holds its metadata lock. */
record MovingTable(Execution execution, Relation.Table table, Relation.Move move) {
    /** The account has no such right on the table, or on the column. */
    private static final Set<Integer> DENIED = Set.of(1142, 1143);

    /** The form that it has until the statement ends. */
    Relation.Table form(Execution.Purpose purpose) throws SqlException, IOException {
        String name = Quoting.name(table.database(), table.name());
        hold(execution, name, purpose);
        return isPlain(name) ? move.whilePlain() : table;
    }

    /**
     * Takes a table's lock, by the first statement for which the account has the rights. None of them touches a row.
     */
    static void hold(Execution execution, String name, Execution.Purpose purpose) throws SqlException, IOException {
        if (purpose == Execution.Purpose.DESCRIBE) {
            return;
        }
        execution.finishStep();
        execution.transaction().keepLocks();
        String read = "SELECT 1 FROM " + name + " LIMIT 0";
        // A writer that held only a reader's lock would deadlock with the waiting ALTER TABLE.
        List<String> ways = purpose == Execution.Purpose.READ
                ? List.of(read)
                : List.of(read + " FOR UPDATE", "EXPLAIN INSERT IGNORE INTO " + name + " () VALUES ()", read);
        for (int i = 0; ; i++) {
            try {
                // Its warnings are not the client's.
                execution
                        .server()
                        .query(execution.variables().statements().encode(execution.prefix() + ways.get(i)))
                        .outcome();
                return;
            } catch (SqlException e) {
                if (!DENIED.contains(e.error().code()) || i == ways.size() - 1) {
                    throw e;
                }
            }
        }
    }

    private boolean isPlain(String name) throws SqlException, IOException {
        try {
            return execution.hasInvisible(name, move.column());
        } catch (SqlException e) {
            if (!DENIED.contains(e.error().code())) {
                throw e;
            }
            return execution.shared().hasColumn(table, move.column());
        }
    }
}
