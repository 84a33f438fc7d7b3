package hermes.client.keys;

import hermes.core.cell.Cell;
import hermes.core.cell.CellDecryptor;
import hermes.core.cell.CellEncryptor;
import hermes.core.cell.CellKey;
import hermes.core.pack.Amount;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The owner's side of cells under one key set. Safe to share between threads. */
public final class CellKeys {
    private final CellKey key;
    private final CellDecryptor decryptor;

    /** A column's cells share as few seeds as they can, since a sum pays for each. */
    private final Map<List<String>, CellEncryptor> encryptors = new ConcurrentHashMap<>();

    CellKeys(CellKey key) {
        this.key = key;
        this.decryptor = new CellDecryptor(key);
    }

    public CellKey key() {
        return key;
    }

    public CellDecryptor decryptor() {
        return decryptor;
    }

    public Cell encrypt(String table, String column, Amount amount) {
        return encryptors
                .computeIfAbsent(List.of(table, column), name -> new CellEncryptor(key))
                .encrypt(amount);
    }
}
