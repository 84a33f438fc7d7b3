package hermes;

import java.util.Locale;

/**
 * Something that Hermes cannot do exactly, or input that it refuses. The message is meant for the user: it names the
 * cause and, where there is one, the remedy. It never holds a value that is meant to be encrypted, or key material.
 * Its subclasses are internal.
 */
public class HermesException extends RuntimeException {
    public HermesException(String message) {
        super(message);
    }

    public HermesException(String message, Throwable cause) {
        super(message, cause);
    }

    /** An exception whose message is formatted as by {@link String#format}, whatever the default locale. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency to the client library.
    public static HermesException of(String format, Object... arguments) {
        return new HermesException(String.format(Locale.ROOT, format, arguments));
    }
}
