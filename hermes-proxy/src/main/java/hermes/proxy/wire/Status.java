package hermes.proxy.wire;

/** The status flags of OK and EOF packets. */
public final class Status {
    public static final int MORE_RESULTS = 0x8;
    public static final int CURSOR_EXISTS = 0x40;
    public static final int LAST_ROW_SENT = 0x80;
    public static final int OUT_PARAMETERS = 0x1000;
    public static final int STATE_CHANGED = 0x4000;

    /** Those that outlast a statement: transaction, autocommit, backslashes, read-only, and MariaDB's ANSI_QUOTES. */
    public static final int OF_SESSION = 0x1 | 0x2 | 0x200 | 0x2000 | 0x8000;

    private Status() {}
}
