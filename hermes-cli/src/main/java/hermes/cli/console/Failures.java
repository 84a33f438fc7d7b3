package hermes.cli.console;

import hermes.HermesException;
import hermes.core.keys.KeyFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.sql.SQLException;

/** Puts a failure into one line for the user. */
public final class Failures {
    private static final int NO_SUCH_FUNCTION = 1305;

    private Failures() {}

    public static String describe(Throwable e) {
        if (e instanceof SQLException sql) {
            String message = String.valueOf(sql.getMessage());
            if (String.valueOf(sql.getSQLState()).startsWith("08")) {
                Throwable root = e;
                while (root.getCause() != null) {
                    root = root.getCause();
                }
                return "cannot reach the database, or lost the connection: "
                        + String.valueOf(root.getMessage()).lines().findFirst().orElse("");
            }
            boolean missing = sql.getErrorCode() == NO_SUCH_FUNCTION && message.contains("HERMES_");
            return message + (missing ? "; hermes install adds the functions to a server" : "");
        }
        if (e instanceof UncheckedIOException && e.getCause() != null) {
            return describe(e.getCause());
        }
        if (e instanceof IOException io) {
            return (io instanceof FileSystemException file ? file.getFile() + ": " : "") + KeyFile.reason(io);
        }
        return e instanceof HermesException
                ? String.valueOf(e.getMessage())
                : "an internal error (--debug shows more): " + e;
    }
}
