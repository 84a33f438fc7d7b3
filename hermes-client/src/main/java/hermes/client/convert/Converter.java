package hermes.client.convert;

import hermes.HermesException;
import hermes.client.catalogue.Lease;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.layout.NewName;
import hermes.client.packs.RangeStore;
import hermes.client.plan.Findings;
import hermes.client.protect.Protection;
import java.sql.SQLException;
import java.util.Locale;
import javax.sql.DataSource;

/**
 * Moves one table to the other layout, beside its writers. No step keeps a note of how far it came: after an
 * interruption the same call does the rest, and the opposite one undoes what was begun. It takes two connections.
 */
public record Converter(DataSource database, KeyChain keys, TableName name, Protection.Options options) {
    public void toPacks() throws SQLException {
        run(true);
    }

    public void toCells() throws SQLException {
        run(false);
    }

    private void run(boolean toPacks) throws SQLException {
        new Transactions(database, null)
                .stepwise(sql -> new NewName(sql, name).alone(() -> {
                    LockWaits waits = new LockWaits(sql, name.name(), () -> report("Waiting for other transactions."));
                    Source source = Source.read(sql, name, keys);
                    String layout = toPacks ? "packs" : "cells";
                    if (source.packed() == toPacks) {
                        if (!options.dryRun()) {
                            new Scaffold(waits, source).remove();
                        }
                        report(name + " has " + layout + " already.");
                        return true;
                    }
                    report("Plan to give " + name + " " + layout + ":");
                    Findings plan = plan(waits, source);
                    if (options.dryRun()) {
                        report("That was a dry run, and nothing has changed.");
                    } else {
                        convert(waits, source, plan);
                        report(name + " has " + layout + ".");
                    }
                    return true;
                }));
    }

    private Findings plan(LockWaits waits, Source source) throws SQLException {
        Findings findings = source.verdicts().findings();
        findings.print(options.report());
        findings.requirePossible(options.acceptLoss());
        if (new Scaffold(waits, source).isObstructed()) {
            throw HermesException.of(
                    "the table %s exists, and no conversion of %s has left it; rename it", name.packsName(), name);
        }
        if (!source.packed()) {
            new RangeStore(waits.sql(), source.schema(), keys).requireServed();
        }
        return findings;
    }

    private void convert(LockWaits waits, Source source, Findings plan) throws SQLException {
        Sql sql = waits.sql();
        Transactions.Step tidy = () -> new Scaffold(waits, Source.read(sql, name, keys)).remove();
        try {
            long rows = sql.session().walking(source.primaryKey(), () -> copyAndSwitch(waits, source, plan));
            report(String.format(Locale.ROOT, "Compared the values of %,d %s.", rows, rows == 1 ? "row" : "rows"));
        } catch (SQLException | HermesException e) {
            Transactions.cleanUp(e, tidy);
            throw e;
        }
        Lease lease = Lease.startingNow();
        tidy.run();
        lease.outlast();
    }

    private long copyAndSwitch(LockWaits waits, Source source, Findings plan) throws SQLException {
        Target target = source.packed() ? new ToCells(waits, source) : new ToPacks(waits, source);
        target.prepare();
        report("Copying the values.");
        // The second finds what has changed during the first, so that less is left for the lock.
        for (int pass = 0; pass < 2; pass++) {
            target.pass(new Steps(waits, false, options.progress()));
        }
        Source now = Source.read(waits.sql(), name, keys);
        Findings findings = now.verdicts().findings();
        if (!now.schema().equals(source.schema()) || !plan.losses().containsAll(findings.losses())) {
            throw Switch.changed(source);
        }
        findings.requirePossible(true);
        report("Locking the table, to compare every value and to rebuild it.");
        return new Switch(waits, now, target, new Transactions(database, null), options.progress()).run();
    }

    private void report(String line) {
        options.report().accept(line);
    }
}
