package hermes.proxy.handler;

/**
 * The definition of a result's column or of a parameter. Names are in the character set of results.
 *
 * @param extendedType MariaDB's note on types such as JSON and UUID, to be handed on as it is
 * @param length the most bytes that a value has as text
 * @param type one of {@link FieldType}
 */
public record Column(
        Bytes database,
        Bytes table,
        Bytes originalTable,
        Bytes name,
        Bytes originalName,
        Bytes extendedType,
        int collation,
        long length,
        int type,
        int flags,
        int decimals) {
    public static final int UNSIGNED_FLAG = 0x20;
    public static final int ZEROFILL_FLAG = 0x40;
    public static final int BINARY_FLAG = 0x80;
    public static final int ENUM_OR_SET_FLAGS = 0x100 | 0x800;
    public static final int BINARY_COLLATION = 63;

    /** A column that belongs to no table. */
    public static Column computed(Bytes name, int collation, long length, int type, int flags, int decimals) {
        Bytes none = Bytes.EMPTY;
        return new Column(none, none, none, name, none, none, collation, length, type, flags, decimals);
    }

    public boolean unsigned() {
        return (flags & UNSIGNED_FLAG) != 0;
    }
}
