package hermes.client.protect;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.definition.ColumnGrant;
import hermes.client.definition.Grants;
import hermes.client.jdbc.Dialect;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.NamedLock;
import hermes.client.jdbc.Sql;
import hermes.client.plan.Subject;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;

/** Ends a conversion in the form that the table has: before the switch that undoes it, and after it completes it. */
record Settlement(LockWaits waits, Ledger ledger) {
    void run() throws SQLException {
        Subject subject = ledger.read();
        CellEntry entry = subject.entry();
        Triggers triggers = new Triggers(subject);
        if (triggers.needRestoring(subject.hasSwitched())) {
            waits.alone(() -> {
                triggers.restore(subject.hasSwitched());
                return true;
            });
        }
        new WorkingColumns(waits, subject).drop();
        if (subject.hasSwitched()) {
            moveGrants(subject);
        }
        Declared present = subject.present();
        List<Declared.View> freed = entry.declared().views().stream()
                .filter(view -> !present.views().contains(view))
                .toList();
        CellEntry settled = entry.withKey(present.columns().isEmpty() ? List.of() : entry.key())
                .with(subject.standing(), null);
        // Two tables that settled together would each leave a view that they share to the other.
        new NamedLock(waits.sql(), "hermes views").holding(5, waits.waiting(), () -> {
            new Views(waits, subject.place()).restore(freed);
            ledger.write(settled);
            return true;
        });
    }

    /** A grant that stayed on the old name would come back to life with it, whatever was revoked meanwhile. */
    private void moveGrants(Subject subject) throws SQLException {
        Sql sql = waits.sql();
        CellEntry.Move move = Objects.requireNonNull(subject.entry().move());
        Grants own = Grants.read(sql);
        for (ColumnGrant grant : ColumnGrant.on(sql, subject.place())) {
            for (String column : move.columns()) {
                String stored = Schema.stored(column);
                if (grant.column().equalsIgnoreCase(move.encrypting() ? column : stored) && own.mayMove(grant)) {
                    // In its default database, MySQL overlooks the GRANT OPTION of an account with all global rights.
                    sql.using("information_schema", () -> {
                        sql.executeIn(Dialect.DEFAULT, grant.grantOn(move.encrypting() ? stored : column));
                        sql.executeIn(Dialect.DEFAULT, grant.revoke());
                        return true;
                    });
                }
            }
        }
    }
}
