package hermes.sql.run.packs;

import hermes.proxy.handler.SqlException;
import hermes.sql.layout.PackTables;
import hermes.sql.text.Errors;

/** The errors for a packed table whose parts do not fit each other. */
final class Damage {
    private Damage() {}

    static SqlException of(PackTables tables, String finding) {
        return Errors.failure(tables + " is damaged: " + finding + "; run hermes verify");
    }

    /** The server may also have chosen other rows when it looked for their packs, as SKIP LOCKED can. */
    static SqlException unplaced(PackTables tables) {
        return Errors.failure("a row of " + tables + " is not in the pack that it names, or that pack is missing; run"
                + " hermes verify, and if that finds nothing, try the transaction again");
    }

    static SqlException behind(PackTables tables) {
        return of(tables, "it has rows or packs that its row in hermes_tables does not know of");
    }

    static SqlException changed(PackTables tables) {
        return Errors.failure(tables + " does not fit its rows in hermes_tables and hermes_columns; if it was just"
                + " loaded anew, try again, and otherwise run hermes verify");
    }
}
