package hermes.sql.write;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.finish.InputRows;
import hermes.sql.run.Writing;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs an UPDATE or DELETE whose rows the proxy must see. All are read and locked before the first is written. */
record Changes(Writing writing, ChangePlan plan) {
    Outcome run() throws SqlException, IOException {
        writing.keepLocks();
        InputRows rows = new InputRows(writing.execution(), plan.rows());
        List<TableChange> tables = new ArrayList<>();
        for (ChangePlan.Part part : plan.parts()) {
            tables.add(new TableChange(writing, plan, part, rows));
        }
        Bytes time = null;
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
            time = rows.text(row, plan.time());
            for (TableChange table : tables) {
                table.add(row);
            }
        }
        writing.requireStrict();
        requireSeparate(tables);
        if (tables.size() > 1 || tables.get(0).takesSeveralSteps()) {
            writing.save();
            if (time != null) {
                writing.fixTime(time);
            }
        }
        Outcome last = Outcome.NOTHING;
        long affected = 0;
        long insertId = 0;
        List<TableChange> turns = new ArrayList<>(tables);
        for (int i = 0; i < turns.size(); i++) {
            try {
                last = turns.get(i).write();
            } catch (SqlException e) {
                // The server deletes in the order of its plan, which may take the children first.
                if (!turns.get(i).mayWait(e) || i == turns.size() - 1 || i >= tables.size() * tables.size()) {
                    throw e;
                }
                turns.add(turns.get(i));
                continue;
            }
            affected += last.affectedRows();
            insertId = last.insertId() == 0 ? insertId : last.insertId();
        }
        if (tables.stream().anyMatch(TableChange::missed)) {
            requireGone(tables);
        }
        String info = plan.parts().get(0).deletes()
                ? ""
                : "Rows matched: "
                        + tables.stream().mapToLong(TableChange::matched).sum() + "  Changed: "
                        + tables.stream().mapToLong(TableChange::changed).sum() + "  Warnings: 0";
        return new Outcome(affected, insertId, 0, last.status(), Bytes.utf8(info), Bytes.EMPTY);
    }

    /** A cascade may have taken some before their turn. If one is still there, its key has not found it. */
    private void requireGone(List<TableChange> tables) throws SqlException, IOException {
        InputRows rows = new InputRows(writing.execution(), plan.rows());
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
            for (TableChange table : tables) {
                if (table.keys().contains(table.keyOf(rows, row))) {
                    throw new IllegalStateException("a DELETE did not find the rows that it had locked");
                }
            }
        }
    }

    /** Which of two changes to one row lasts depends on the server's plan. */
    private void requireSeparate(List<TableChange> tables) throws SqlException {
        for (int i = 0; i < tables.size(); i++) {
            for (int j = 0; j < i; j++) {
                Relation.Table one = plan.parts().get(i).target().table();
                if (!plan.parts().get(i).deletes()
                        && one.equals(plan.parts().get(j).target().table())
                        && !Collections.disjoint(
                                tables.get(i).keys(), tables.get(j).keys())) {
                    throw Refusal.WRITE.of("an UPDATE of one row under two aliases");
                }
            }
        }
    }
}
