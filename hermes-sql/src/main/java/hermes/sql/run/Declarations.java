package hermes.sql.run;

import hermes.client.inventory.Field;
import hermes.client.inventory.Flux;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The declarations by which a write was bound. A change of schema waits only for a lease, and then for the statements
 * that the server has, so a slow write must look again before it sends more.
 */
final class Declarations {
    private final List<Relation.Table> bound = new ArrayList<>();
    private long checked = System.nanoTime();

    void add(Relation.Table table) {
        if (table.move() == null && !table.isPacked()) {
            bound.add(table);
        }
    }

    void clear() {
        bound.clear();
    }

    void requireUnchanged(Execution execution) throws SqlException, IOException {
        if (System.nanoTime() - checked < Inventory.LEASE.toNanos()) {
            return;
        }
        checked = System.nanoTime();
        for (Relation.Table table : bound) {
            Flux flux = execution.shared().flux(table.database(), table.name());
            if (flux != null && flux.table()) {
                MovingTable.hold(execution, Quoting.name(table.database(), table.name()), Execution.Purpose.WRITE);
            }
            if (!(execution.shared().find(table.database(), table.name()) instanceof Relation.Table now)
                    || (now.move() == null
                            && !(now.checks().equals(table.checks())
                                    && encrypted(now).equals(encrypted(table))))) {
                throw Errors.of(1412, "HY000", "Table definition has changed, please retry transaction");
            }
        }
    }

    private static List<Field> encrypted(Relation.Table table) {
        return table.fields().stream().filter(Field.Encrypted.class::isInstance).toList();
    }
}
