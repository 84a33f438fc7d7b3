package hermes.sql.twin;

import java.util.Locale;

/** The ways to store an encrypted column. */
public enum Layout {
    CELLS,
    PACKS;

    /** @param encrypted each as "table: column, column" */
    public void encrypt(Twins twins, String... encrypted) throws Exception {
        if (this == CELLS) {
            twins.protect(encrypted);
        } else {
            Packed.pack(twins, encrypted);
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
