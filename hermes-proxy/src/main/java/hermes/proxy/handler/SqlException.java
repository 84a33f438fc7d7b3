package hermes.proxy.handler;

/** An error from the server, or for the client. Its own message omits the error's, which may quote a statement. */
public final class SqlException extends Exception {
    private final SqlError error;

    public SqlException(SqlError error) {
        super("error " + error.code() + " (" + error.sqlState() + ")");
        this.error = error;
    }

    public SqlError error() {
        return error;
    }
}
