package hermes.client.convert;

import hermes.client.jdbc.Transactions;
import java.sql.SQLException;
import java.util.List;

/** The new layout, while it is built beside the old. Nothing reads it until one ALTER TABLE puts it in its place. */
interface Target {
    /** What one pass through the table has met. */
    record Pass(long rows, long mended) {}

    /** Adds the working columns and tables that are not there yet. */
    void prepare() throws SQLException;

    /** Compares every value with its copy, and writes the copies that differ. */
    Pass pass(Steps steps) throws SQLException;

    /** A working column without an index, so that a locking count of it meets every row. */
    String counted();

    /**
     * For the locked table: writes the new layout's entry, which counts only after the switch, and gives the clauses of
     * that.
     *
     * @param now the table as it was read just before the lock
     * @param catalogues other connections, since a lock on the catalogues would stop every other table
     */
    List<String> announce(Source now, Transactions catalogues) throws SQLException;
}
