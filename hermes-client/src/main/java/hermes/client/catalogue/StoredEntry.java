package hermes.client.catalogue;

import hermes.HermesException;
import hermes.client.keys.KeyChain;
import hermes.core.cell.CellKey;
import java.security.MessageDigest;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;

/** A row of {@code hermes_cells}, which is only the server's word until its MAC has been checked. */
public final class StoredEntry {
    public static final String COLUMNS = "table_name, key_id, entry, mac";

    private final String table;
    private final String keyId;
    private final byte[] bytes;
    private final byte[] mac;

    public StoredEntry(ResultSet row) throws SQLException {
        table = String.valueOf(row.getString(1));
        keyId = String.valueOf(row.getString(2));
        bytes = Objects.requireNonNullElse(row.getBytes(3), new byte[0]);
        mac = Objects.requireNonNullElse(row.getBytes(4), new byte[0]);
    }

    public String table() {
        return table;
    }

    public CellEntry authentic(KeyChain keys) {
        CellKey key = keys.byId(keyId).cells().key();
        CellEntry entry = MessageDigest.isEqual(key.macOfEntry(bytes), mac) ? Envelope.open(bytes, key) : null;
        if (entry == null || !entry.table().equals(table)) {
            throw new DamageException(
                    table,
                    "its entry in hermes_cells is not one that the owner wrote for it; restore that row from a backup");
        }
        return entry;
    }

    /**
     * What it says, without defaults and SQL. It is to be believed only where the server could have had the same effect
     * by deleting the row.
     */
    public Optional<CellEntry> claim() {
        try {
            return Optional.of(Envelope.outside(bytes));
        } catch (HermesException unreadable) {
            return Optional.empty();
        }
    }

    public boolean claimsTombstone() {
        return claim().filter(CellEntry::isTombstone).isPresent();
    }
}
