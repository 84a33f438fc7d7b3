package hermes.client.protect;

import hermes.HermesException;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.TableName;
import hermes.client.inventory.Inventory;
import hermes.client.inventory.Reviewer;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.layout.NewName;
import hermes.client.plan.Findings;
import hermes.client.plan.Plan;
import hermes.client.plan.ProtectPlanner;
import hermes.client.plan.Subject;
import hermes.client.plan.UnprotectPlanner;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;

/** One protect or unprotect: it decides what is left to do, beside what an earlier one has left. */
final class Request {
    /** A check's name is taken, or a row breaks it. Their SQLSTATE is the general one. */
    private static final Set<Integer> FAILED_CHECK = Set.of(1826, 3819, 3822);

    private final Sql sql;
    private final TableName table;
    private final KeyChain keys;
    private final Reviewer reviewer;
    private final Inventory inventory;
    private final boolean encrypting;
    private final Protection.Options options;
    private final Ledger ledger;
    private final Conversion conversion;
    private final Settlement settlement;
    private String lastLine = "";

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
        LockWaits waits = new LockWaits(sql, table.name(), () -> waiting("other transactions on " + table));
        this.ledger = new Ledger(waits, table, keys);
        this.conversion = new Conversion(waits, ledger, keys, this::say, options.progress());
        this.settlement = new Settlement(waits, ledger);
    }

    void run(List<String> given) throws SQLException {
        keys.first().cells();
        // The server goes on with the last statement of a command that was killed, and holds its lock until then.
        new NewName(sql, table).lock().holding(2, () -> waiting("another command on " + table), () -> {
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
        Findings missing = subject.missingTriggers();
        missing.print(options.report());
        missing.requirePossible(options.acceptLoss());
        String earlier = "an interrupted " + verb(move.encrypting()) + " of " + String.join(", ", move.columns());
        boolean switched = subject.hasSwitched();
        if (!switched && move.encrypting() == encrypting) {
            if (!remaining(subject, given).equals(move.columns())) {
                throw HermesException.of(
                        "%s has %s; run that again first, or undo it with %s", table, earlier, opposite(move));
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
            settlement.run();
        }
        // Whoever undoes a protect does not mean to have the table's other columns decrypted.
        if (!switched && given.isEmpty() && !options.dryRun()) {
            conclude(ledger.read().present().names());
            return false;
        }
        return !options.dryRun();
    }

    private String opposite(CellEntry.Move move) {
        return "hermes " + verb(!move.encrypting()) + " --table " + table
                + (move.encrypting() ? " --column " : " --encrypt ") + String.join(",", move.columns());
    }

    private void convert(List<String> given) throws SQLException {
        Subject subject = ledger.read();
        List<String> columns = remaining(subject, given);
        if (columns.isEmpty()) {
            forgetLostViews(subject);
            conclude(subject.present().names());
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
        try {
            conversion.run(plan, () -> plan(ledger.read(), columns));
        } catch (SQLException | RuntimeException e) {
            Transactions.cleanUp(e, () -> giveUp(e));
            throw e;
        }
        settlement.run();
        conclude(ledger.read().present().names());
    }

    /** What another run could not mend is undone. After anything else, the work so far is kept for one. */
    private void giveUp(Exception failure) throws SQLException {
        Subject subject = ledger.read();
        boolean hopeless = failure instanceof Pair.UnfitValueException
                || (failure instanceof SQLException e
                        && (String.valueOf(e.getSQLState()).matches("(22|23|42).*")
                                || FAILED_CHECK.contains(e.getErrorCode())));
        if (subject.entry().move() != null && hopeless && !subject.hasSwitched()) {
            say("Undoing what was begun.");
            settlement.run();
        } else if (subject.entry().move() != null) {
            say("No value is lost. Run the same command again, or undo it with "
                    + opposite(subject.entry().move()) + ".");
        }
    }

    private void forgetLostViews(Subject subject) throws SQLException {
        Declared standing = subject.standing();
        boolean lost = !standing.equals(subject.present());
        if ((lost || ledger.hasChange()) && !options.dryRun()) {
            ledger.write(subject.entry().with(standing, null));
            say(
                    lost
                            ? "Forgot the views that have been dropped or made anew."
                            : "Settled an interrupted change of schema.");
        }
    }

    private void conclude(List<String> encrypted) throws SQLException {
        say(
                encrypted.isEmpty()
                        ? table + " has no encrypted column."
                        : "Encrypted in " + table + ": " + String.join(", ", encrypted) + ".");
        if (encrypting) {
            new Remains(sql, table.name()).lines().forEach(this::say);
        }
    }

    private void waiting(String what) {
        options.progress().accept(0);
        String line = "Waiting for " + what + " to end.";
        if (!line.equals(lastLine)) {
            say(line);
        }
    }

    private Plan plan(Subject subject, List<String> columns) throws SQLException {
        return encrypting
                ? new ProtectPlanner(subject, keys, reviewer, inventory).plan(columns)
                : new UnprotectPlanner(subject).plan(columns);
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
        lastLine = line;
        options.report().accept(line);
    }

    private static String verb(boolean encrypting) {
        return encrypting ? "protect" : "unprotect";
    }
}
