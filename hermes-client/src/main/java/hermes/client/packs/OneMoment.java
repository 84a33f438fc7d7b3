package hermes.client.packs;

import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import java.sql.SQLException;

/**
 * Keeps a read in the caller's transaction to one moment. A transaction sees the newest version of each stored row that
 * it has changed, and the rest as of its snapshot. A pack holds many rows' values, and a row names its pack, so the two
 * can stop fitting each other. Then the read takes the latest of everything, under shared locks.
 */
record OneMoment(Sql sql, Schema schema) {
    /** For a write to something that another transaction has changed since the snapshot. */
    void noteMixed() throws SQLException {
        sql.session().notes().add(note());
    }

    /** Runs work that can be run twice. The caller's plain SQL leaves no note, and shows only as rows out of place. */
    <T> T read(Transactions.Work<T> work) throws SQLException {
        if (!sql.session().notes().has(note())) {
            try {
                return work.run(sql);
            } catch (DamageException e) {
                if (!sql.session().joins()) {
                    throw e;
                }
            }
        }
        return work.run(sql.latest());
    }

    /** The statements for work on the whole table that cannot be run twice. */
    Sql view(KeyChain keys) throws SQLException {
        return read(view -> {
            if (sql.session().joins()) {
                new Rows(view, schema, keys).requireInPlace();
            }
            return view;
        });
    }

    private String note() {
        return "mixed " + schema.table();
    }
}
