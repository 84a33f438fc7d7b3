package hermes.client;

import hermes.core.pack.Amount;

/** A column of an encrypted table. */
public sealed interface Column {
    String name();

    /**
     * An ordinary column, which the server can read, index, filter and group by.
     *
     * @param sqlType the caller's own SQL, such as {@code VARCHAR(64)}
     */
    record Plain(String name, String sqlType) implements Column {}

    /** A column of numbers with {@code scale} decimals, whose digits fit 64 bits. It may hold NULL. */
    record Encrypted(String name, int scale) implements Column {
        public Encrypted {
            Amount.requireScale(scale);
        }
    }
}
