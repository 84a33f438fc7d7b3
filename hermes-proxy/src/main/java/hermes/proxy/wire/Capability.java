package hermes.proxy.wire;

/** The flags by which the two ends agree on the protocol. MariaDB's own are the upper 32 bits. */
public final class Capability {
    /** MariaDB clears this to say that it has flags of its own. */
    public static final long MYSQL = 1;

    public static final long FOUND_ROWS = 1 << 1;
    public static final long LONG_FLAG = 1 << 2;
    public static final long CONNECT_WITH_DB = 1 << 3;
    public static final long LOCAL_FILES = 1 << 7;
    public static final long IGNORE_SPACE = 1 << 8;
    public static final long PROTOCOL_41 = 1 << 9;
    public static final long INTERACTIVE = 1 << 10;
    public static final long SSL = 1 << 11;
    public static final long TRANSACTIONS = 1 << 13;
    public static final long SECURE_CONNECTION = 1 << 15;
    public static final long MULTI_STATEMENTS = 1 << 16;
    public static final long MULTI_RESULTS = 1 << 17;
    public static final long PS_MULTI_RESULTS = 1 << 18;
    public static final long PLUGIN_AUTH = 1 << 19;
    public static final long CONNECT_ATTRS = 1 << 20;
    public static final long LONG_AUTH_DATA = 1 << 21;
    public static final long SESSION_TRACK = 1 << 23;
    public static final long EXTENDED_METADATA = 1L << 35;

    /**
     * All that the proxy handles, but for TLS, which each side settles on its own. DEPRECATE_EOF is left out: the
     * packet that it drops is the one that tells of a cursor or of a procedure's output before any row.
     */
    public static final long HANDLED = MYSQL
            | FOUND_ROWS
            | LONG_FLAG
            | CONNECT_WITH_DB
            | LOCAL_FILES
            | IGNORE_SPACE
            | PROTOCOL_41
            | INTERACTIVE
            | TRANSACTIONS
            | SECURE_CONNECTION
            | MULTI_STATEMENTS
            | MULTI_RESULTS
            | PS_MULTI_RESULTS
            | PLUGIN_AUTH
            | CONNECT_ATTRS
            | LONG_AUTH_DATA
            | SESSION_TRACK
            | EXTENDED_METADATA;

    private Capability() {}

    /** Whether every one of the wanted flags is set. */
    public static boolean has(long flags, long wanted) {
        return (flags & wanted) == wanted;
    }
}
