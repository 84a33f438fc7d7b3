package hermes.client.protect;

import hermes.HermesException;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Lease;
import hermes.client.definition.TableDefinition;
import hermes.client.definition.TriggerDefinition;
import hermes.client.jdbc.Dialect;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Session;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.plan.Plan;
import hermes.client.plan.Subject;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * Carries out a plan, up to the switch. No step keeps a note of how far it came: each looks at the server, so any may
 * be the last and all can be repeated. Until the one ALTER TABLE the old columns are the truth, and after it the new.
 */
record Conversion(LockWaits waits, Ledger ledger, KeyChain keys, Consumer<String> report, LongConsumer progress) {
    private static final int MAX_PASSES = 4;

    /** So few rows are mended under the lock sooner than another pass would find them. */
    private static final int FEW_ROWS = 20_000;

    /** @param again makes the plan anew, to see what has changed during the copy */
    void run(Plan plan, Session.Action<Plan> again) throws SQLException {
        ledger.write(plan.entry());
        report.accept("Waiting until every proxy knows.");
        Lease.startingNow().outlast();
        new WorkingColumns(waits, ledger.read()).add();
        Subject subject = ledger.read();
        RowKey key = subject.keys().stream()
                .filter(each -> each.names().equals(plan.entry().key()))
                .findFirst()
                .orElseThrow(this::changed);
        Sql sql = waits.sql();
        Transactions.then(
                () -> sql.session().walking(key, () -> convert(subject, key, plan, again)),
                () -> sql.executeDirectly("SET " + TriggerDefinition.VARIABLE + " = NULL"));
    }

    private boolean convert(Subject subject, RowKey key, Plan plan, Session.Action<Plan> again) throws SQLException {
        Triggers triggers = new Triggers(subject);
        if (triggers.fireOnUpdate()) {
            waits.alone(() -> {
                triggers.mute();
                return true;
            });
        }
        report.accept("Copying the values of "
                + rows(waits.sql().number("SELECT COUNT(*) FROM " + Sql.quote(waits.table()))));
        ValueCopy copy = new ValueCopy(waits, subject.entry(), key, keys, progress);
        long differing = Long.MAX_VALUE;
        for (int pass = 0; pass < MAX_PASSES && differing > FEW_ROWS; pass++) {
            differing = copy.pass();
        }
        Plan now = again.run();
        if (!now.entry().declared().equals(plan.entry().declared())
                || !Set.copyOf(now.move().triggers())
                        .equals(Set.copyOf(plan.move().triggers()))
                || !plan.findings().losses().containsAll(now.findings().losses())) {
            throw changed();
        }
        now.findings().requirePossible(true);
        if (plan.move().encrypting()) {
            new Views(waits, subject.place()).replace(plan.entry().declared().views());
        }
        report.accept("Locking the table, to compare every value and to rebuild it.");
        long rows = waits.alone(() -> change(subject, now, copy));
        report.accept("Compared the values of " + rows(rows));
        return true;
    }

    private long change(Subject subject, Plan plan, ValueCopy copy) throws SQLException {
        Sql sql = waits.sql();
        String table = plan.entry().table();
        if (!TableDefinition.read(sql, table).texts().equals(plan.definition().texts())
                || !names(subject.triggers()).equals(names(plan.move().triggers()))) {
            throw changed();
        }
        long rows = copy.finish();
        // Only a copy leaves none of the old bytes in the table's file, and MySQL adds a check in no other way.
        String statement =
                "ALTER TABLE " + Sql.quote(table) + " " + String.join(", ", plan.clauses()) + ", ALGORITHM = COPY";
        sql.session().rebuilding(() -> {
            sql.executeIn(Dialect.DEFAULT, statement);
            return true;
        });
        // A trigger that uses the old columns would fail the writers who are waiting.
        if (plan.move().triggers().stream().anyMatch(CellEntry.Trigger::lost)) {
            new Triggers(subject).restore(true);
        }
        return rows;
    }

    private static String rows(long count) {
        return String.format(Locale.ROOT, count == 1 ? "%,d row." : "%,d rows.", count);
    }

    private static List<String> names(List<CellEntry.Trigger> triggers) {
        return triggers.stream().map(CellEntry.Trigger::name).sorted().toList();
    }

    private HermesException changed() {
        return HermesException.of(
                "%s, or something that uses it, has changed since the plan was made; run the same command again",
                waits.table());
    }
}
