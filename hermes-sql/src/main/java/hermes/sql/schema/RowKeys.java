package hermes.sql.schema;

import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.RowKey;
import hermes.proxy.handler.SqlException;
import hermes.sql.text.Refusal;
import java.util.ArrayList;
import java.util.List;

/** Finds the columns that identify a row after an ALTER TABLE. Without such, no write could find its rows. */
record RowKeys(List<RowKey> before, ColumnOrder order, List<Clause> clauses) {
    /** @param present the columns that do so now, which are kept if they can be */
    List<String> after(List<String> present) throws SqlException {
        List<List<String>> keys = new ArrayList<>();
        before.stream().filter(this::survives).forEach(key -> keys.add(order.renamed(key.names())));
        for (Clause clause : clauses) {
            List<String> primary = addedPrimary(clause);
            if (!primary.isEmpty() && present.contains(Schema.ADDED_KEY)) {
                // The column that protect added is then needless, and would forbid another with AUTO_INCREMENT.
                return primary;
            }
            keys.add(primary);
        }
        keys.removeIf(List::isEmpty);
        if (keys.isEmpty()) {
            throw Refusal.STATEMENT.of("an ALTER TABLE that leaves no unique index without NULLs");
        }
        return keys.contains(order.renamed(present)) ? order.renamed(present) : keys.get(0);
    }

    private boolean survives(RowKey key) {
        for (Clause clause : clauses) {
            Scan body = clause.body();
            boolean lost = switch (clause.kind()) {
                case DROP_INDEX, DROP_CONSTRAINT -> clause.name().equalsIgnoreCase(key.index());
                case REDEFINE ->
                    !key.index().equals("PRIMARY")
                            && Declared.has(key.names(), clause.name())
                            && !body.contains("NOT NULL");
                case OTHER ->
                    body.take("ALTER INDEX", "ALTER KEY")
                            && Declared.has(body.names(), key.index())
                            && !body.contains("VISIBLE", "NOT IGNORED");
                default -> false;
            };
            if (lost) {
                return false;
            }
        }
        return true;
    }

    private static List<String> addedPrimary(Clause clause) throws SqlException {
        Scan body = clause.body();
        body.until("PRIMARY KEY");
        if (body.isDone()) {
            return List.of();
        } else if (clause.kind().isOfColumn()) {
            return List.of(clause.newName());
        }
        body.until("(");
        List<String> names = new ArrayList<>();
        for (Scan part : body.bracket().items()) {
            names.add(part.name());
        }
        return names;
    }
}
