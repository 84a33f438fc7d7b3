package hermes.cli.tables;

import hermes.cli.console.Subcommand;
import hermes.cli.options.DatabaseOptions;
import hermes.cli.options.KeyOptions;
import hermes.client.EncryptedTable;
import hermes.client.Hermes;
import hermes.client.Keys;
import hermes.client.keys.SecretKeyNeededException;
import java.sql.SQLException;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A subcommand that works on one encrypted table. */
abstract class TableCommand extends Subcommand {
    static final String SHUFFLE = "Add the file's rows in a random order, so that their numbers show no rank.";

    @Option(names = "--table", paramLabel = "T", required = true, description = "The encrypted table.")
    String tableName;

    @Mixin
    DatabaseOptions database;

    @Mixin
    KeyOptions keys;

    final Hermes connect(List<Keys> sets) throws SQLException {
        return Hermes.of(
                database.dataSource(), sets.get(0), sets.subList(1, sets.size()).toArray(Keys[]::new));
    }

    /** The table, with secret keys. */
    final EncryptedTable asOwner() throws SQLException {
        return connect(keys.owner()).table(tableName);
    }

    /** The table, with public keys only, so that no passphrase is asked for. */
    final EncryptedTable withPublicKeys() throws SQLException {
        return connect(keys.writer()).table(tableName);
    }

    /** The table, with secret keys only if it has cells. */
    final EncryptedTable asWriter() throws SQLException {
        EncryptedTable table = withPublicKeys();
        try {
            table.columns();
            return table;
        } catch (SecretKeyNeededException e) {
            return asOwner();
        }
    }
}
