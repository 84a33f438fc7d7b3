package hermes.server.function;

import hermes.core.format.Form;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Value;
import java.nio.charset.StandardCharsets;

/** What a function gives back to SQL. It refers to nothing in the request. */
public sealed interface Result {
    Result NULL = new Null();

    /** SQL's NULL. */
    record Null() implements Result {}

    /** A BIGINT. */
    record Bigint(long value) implements Result {}

    /** A string of bytes. */
    @SuppressWarnings("ArrayRecordComponent") // Up to 64 MiB, and never changed.
    record Bytes(byte[] bytes) implements Result {}

    static Result text(String text) {
        return new Bytes(text.getBytes(StandardCharsets.US_ASCII));
    }

    static Result of(Value value, Form form) {
        return new Bytes(form.fromBinary(ValueFormat.write(value)));
    }
}
