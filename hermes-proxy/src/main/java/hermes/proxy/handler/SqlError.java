package hermes.proxy.handler;

/** An error as the protocol carries it. The message is in the character set of results. */
public record SqlError(int code, String sqlState, Bytes message) {
    public SqlError {
        if (sqlState.length() != 5) {
            throw new IllegalArgumentException("an SQLSTATE has five characters");
        }
    }

    public static SqlError of(int code, String sqlState, String message) {
        return new SqlError(code, sqlState, Bytes.utf8(message));
    }
}
