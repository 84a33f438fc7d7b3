package hermes.client.protect;

import hermes.HermesException;
import hermes.client.catalogue.SpareCopy;
import hermes.client.catalogue.TableName;
import hermes.client.inventory.Reviewer;
import hermes.client.inventory.ServerInventory;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import javax.sql.DataSource;

/**
 * Encrypts and decrypts columns of tables in the connections' database, in place and beside their writers. After an
 * interruption the same call does the rest, and the opposite one undoes what was begun.
 */
public final class Protection {
    private final DataSource source;
    private final KeyChain keys;
    private final Reviewer reviewer;

    /**
     * How a call goes about its work.
     *
     * @param dryRun whether to stop after the plan. It fails where the real run would fail at that point
     * @param report takes the plan, the steps and the closing words, line by line
     * @param progress is told the number of rows that the current pass has done, and may throw to interrupt
     */
    public record Options(boolean acceptLoss, boolean dryRun, Consumer<String> report, LongConsumer progress) {}

    public Protection(DataSource source, KeyChain keys, Reviewer reviewer) {
        this.source = source;
        this.keys = keys;
        this.reviewer = reviewer;
    }

    public void protect(String table, List<String> columns, boolean acceptLoss, Consumer<String> report)
            throws SQLException {
        protect(table, columns, new Options(acceptLoss, false, report, rows -> {}));
    }

    public void protect(String table, List<String> columns, Options options) throws SQLException {
        if (columns.isEmpty()) {
            throw new HermesException("name at least one column to encrypt");
        }
        run(table, true, columns, options);
    }

    /**
     * Decrypts columns, and restores what the server gave up for them.
     *
     * @param columns none for all that are encrypted
     */
    public void unprotect(String table, List<String> columns, Consumer<String> report) throws SQLException {
        unprotect(table, columns, new Options(false, false, report, rows -> {}));
    }

    public void unprotect(String table, List<String> columns, Options options) throws SQLException {
        run(table, false, columns, options);
    }

    private void run(String table, boolean encrypting, List<String> columns, Options options) throws SQLException {
        TableName name = new TableName(table);
        try (ServerInventory inventory = new ServerInventory(source, keys)) {
            new Transactions(source, null).stepwise(sql -> {
                new SpareCopy(sql, name).requireNone("its copy of the values could then not be removed");
                new Request(sql, name, keys, reviewer, inventory, encrypting, options).run(columns);
                return true;
            });
        }
    }
}
