package hermes.client.convert;

import hermes.HermesException;
import hermes.client.definition.TableDefinition;
import hermes.client.definition.TriggerDefinition;
import hermes.client.jdbc.Dialect;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import java.sql.SQLException;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * The step under the table's lock. Until its one ALTER TABLE the old layout is the truth, and after it the new. That
 * takes away the columns which every statement for the old one names, so such a statement fails.
 *
 * @param now the table with its working columns, as it was read and judged just before
 */
record Switch(LockWaits waits, Source now, Target target, Transactions catalogues, LongConsumer progress) {
    /** One to mend, and one to show that nothing differs. A third is for a range that the first has split. */
    private static final int MAX_PASSES = 3;

    static HermesException changed(Source source) {
        return HermesException.of(
                "%s, or something that uses it, has changed since the plan was made; run the same command again",
                source.name());
    }

    /** Gives the number of rows. */
    long run() throws SQLException {
        Sql sql = waits.sql();
        return waits.patiently(() -> {
            sql.executeDirectly("LOCK TABLES " + now.quoted() + " WRITE, "
                    + now.name().live().packs() + " WRITE");
            return Transactions.then(this::underLock, () -> sql.executeDirectly("UNLOCK TABLES"));
        });
    }

    private long underLock() throws SQLException {
        Sql sql = waits.sql();
        if (!TableDefinition.read(sql, waits.table())
                        .texts()
                        .equals(now.definition().texts())
                || TriggerDefinition.of(sql, waits.table()).stream().anyMatch(TriggerDefinition::firesOnUpdate)) {
            throw changed(now);
        }
        // These lock each row, and so wait for a prepared XA transaction, which in MariaDB holds no table's lock.
        sql.number("SELECT COUNT(row_count) FROM " + now.name().live().packs() + " LOCK IN SHARE MODE");
        long rows = sql.number(
                "SELECT COUNT(*), COUNT(" + target.counted() + ") FROM " + now.quoted() + " LOCK IN SHARE MODE");
        compare(rows);
        List<String> clauses = target.announce(now, catalogues);
        // A copy fails every snapshot from before it, in which the new layout was not complete.
        String statement = "ALTER TABLE " + now.quoted() + " " + String.join(", ", clauses) + ", ALGORITHM = COPY";
        sql.session().rebuilding(() -> {
            sql.executeIn(Dialect.DEFAULT, statement);
            return true;
        });
        if (now.packed()) {
            new Scaffold(waits, now).dropPacks();
        }
        return rows;
    }

    private void compare(long rows) throws SQLException {
        for (int i = 0; i < MAX_PASSES; i++) {
            Target.Pass pass = target.pass(new Steps(waits, true, progress));
            if (pass.mended() == 0 && pass.rows() == rows) {
                return;
            }
        }
        throw HermesException.of(
                "not every row of %s reads back from the new layout as it is in the old, so it stays as it is; run"
                        + " hermes verify",
                now.name());
    }
}
