package hermes.proxy.wire;

import hermes.proxy.handler.SqlError;
import java.io.IOException;

/** A reason to end a session, of which the client is told first. */
public final class FatalException extends IOException {
    private final SqlError error;

    public FatalException(SqlError error) {
        super("error " + error.code());
        this.error = error;
    }

    public FatalException(int code, String sqlState, String message) {
        this(SqlError.of(code, sqlState, message));
    }

    public static FatalException malformed() {
        return new FatalException(1835, "HY000", "Malformed communication packet");
    }

    public SqlError error() {
        return error;
    }
}
