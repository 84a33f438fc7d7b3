package hermes.client.protect;

import hermes.HermesException;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.TableName;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Reviewer;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import hermes.client.layout.NewName;
import hermes.client.plan.Plan;
import hermes.client.plan.ProtectPlanner;
import hermes.client.plan.Subject;
import hermes.client.plan.UnprotectPlanner;
import java.sql.SQLException;
import java.util.List;

/** One protect or unprotect: it decides what is left to do, beside what an earlier one has left. */
final class Request {
    private final Sql sql;
    private final TableName table;
    private final KeyChain keys;
    private final Reviewer reviewer;
    private final Inventory inventory;
    private final boolean encrypting;
    private final Protection.Options options;
    private final Ledger ledger;
    private final Conversion conversion;

    Request(
            Sql sql,
            TableName table,
            KeyChain keys,
            Reviewer reviewer,
            Inventory inventory,
            boolean encrypting,
            Protection.Options options) {
        this.sql = sql;
        this.table = table;
        this.keys = keys;
        this.reviewer = reviewer;
        this.inventory = inventory;
        this.encrypting = encrypting;
        this.options = options;
        this.ledger = new Ledger(sql, table, keys);
        LockWaits waits = new LockWaits(sql, table.name(), () -> {
            options.progress().accept(0);
            say("Waiting for other transactions on " + table + " to end.");
        });
        this.conversion = new Conversion(waits, ledger, keys, options.report(), options.progress());
    }

    void run(List<String> given) throws SQLException {
        keys.first().cells();
        new NewName(sql, table).alone(() -> {
            if (clearTheWay(given)) {
                convert(given);
            }
            return true;
        });
    }

    /** Ends an interrupted conversion, unless this one continues it. Gives whether to go on. */
    private boolean clearTheWay(List<String> given) throws SQLException {
        Subject subject = ledger.read();
        CellEntry.Move move = subject.entry().move();
        if (move == null) {
            return true;
        }
        String earlier = "an interrupted " + verb(move.encrypting()) + " of " + String.join(", ", move.columns());
        boolean switched = subject.columns().arePlain() != move.encrypting();
        if (!switched && move.encrypting() == encrypting) {
            if (!remaining(subject, given).equals(move.columns())) {
                throw HermesException.of(
                        "%s has %s; run that again first, or undo it with hermes %s",
                        table, earlier, verb(!encrypting));
            }
            say("Resuming " + earlier + ".");
            return true;
        }
        if (!switched && !given.isEmpty() && !subject.resolve(given).containsAll(move.columns())) {
            throw HermesException.of(
                    "%s has %s; run that again first, or name those columns to undo it", table, earlier);
        }
        say((options.dryRun()
                        ? "First to be " + (switched ? "finished: " : "undone: ")
                        : switched ? "Finishing " : "Undoing ")
                + earlier + ".");
        if (!options.dryRun()) {
            conversion.settle();
        }
        return !options.dryRun();
    }

    private void convert(List<String> given) throws SQLException {
        Subject subject = ledger.read();
        List<String> columns = remaining(subject, given);
        if (columns.isEmpty()) {
            say(
                    encrypting
                            ? "The columns of " + table + " are encrypted."
                            : "Nothing is left to unprotect in " + table + ".");
            return;
        }
        Plan plan = plan(subject, columns);
        say("Plan to " + verb(encrypting) + " " + String.join(", ", columns) + " of " + table + ":");
        plan.findings().print(options.report());
        plan.findings().requirePossible(options.acceptLoss());
        if (options.dryRun()) {
            say("That was a dry run, and nothing has changed.");
            return;
        }
        ledger.requireWritable();
        conversion.run(plan, () -> plan(ledger.read(), columns));
    }

    private Plan plan(Subject subject, List<String> columns) throws SQLException {
        return encrypting
                ? new ProtectPlanner(subject, keys, reviewer, inventory).plan(columns)
                : new UnprotectPlanner(subject, keys).plan(columns);
    }

    /** Those of the columns that do not have the wanted form yet. */
    private List<String> remaining(Subject subject, List<String> given) {
        Declared present = subject.present();
        return subject.resolve(given.isEmpty() ? present.names() : given).stream()
                .filter(name -> present.names().contains(name) != encrypting)
                .filter(name -> !encrypting || subject.definition().has(name))
                .toList();
    }

    private void say(String line) {
        options.report().accept(line);
    }

    private static String verb(boolean encrypting) {
        return encrypting ? "protect" : "unprotect";
    }
}
