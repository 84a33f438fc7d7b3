package hermes.server;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.temporal.ChronoUnit;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** One line an event on standard error: time in UTC, level, message. */
final class LogFormat extends SimpleFormatter {
    static void install() {
        for (Handler handler : Logger.getLogger("").getHandlers()) {
            handler.setFormatter(new LogFormat());
        }
    }

    @Override
    public String format(LogRecord event) {
        StringWriter text = new StringWriter();
        PrintWriter out = new PrintWriter(text);
        out.println(event.getInstant().truncatedTo(ChronoUnit.MILLIS) + " " + event.getLevel() + " "
                + formatMessage(event));
        if (event.getThrown() != null) {
            // Without the exception's message, which nobody has checked for values.
            out.println(event.getThrown().getClass().getName());
            for (StackTraceElement frame : event.getThrown().getStackTrace()) {
                out.println("\tat " + frame);
            }
        }
        return text.toString();
    }
}
