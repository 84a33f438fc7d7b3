package hermes.proxy.session;

import hermes.proxy.handler.SqlError;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Reports a bug by its class and its stack alone, since an exception's message may quote a statement. */
final class Faults {
    private static final System.Logger LOG = System.getLogger("hermes.proxy");
    private static final int FRAMES = 12;

    private Faults() {}

    /** Logs the fault, and gives the error for the client. */
    static SqlError report(Throwable fault) {
        String name = fault.getClass().getName();
        String stack = Arrays.stream(fault.getStackTrace())
                .limit(FRAMES)
                .map(frame -> "\n\tat " + frame)
                .collect(Collectors.joining());
        LOG.log(System.Logger.Level.WARNING, "A command failed with " + name + stack);
        return SqlError.of(1105, "HY000", "The proxy failed with " + name + "; its log says where");
    }
}
