package hermes.server.function;

import hermes.HermesException;
import hermes.core.format.Form;
import hermes.core.format.ValueFormat;
import hermes.core.pack.PublicKeys;
import hermes.core.pack.Value;
import java.nio.ByteBuffer;
import java.util.Locale;

/** Reads arguments as ciphertexts, whether they come as bytes, as base64 or as handles. */
final class Ciphertexts {
    private final Keyring keyring;
    private final HandleTable handles;

    /** A value, and the form in which a result that follows from it is given. */
    record Argument(Value value, Form form) {
        <V extends Value> V as(Class<V> kind) {
            if (!kind.isInstance(value)) {
                throw HermesException.of(
                        "wrong kind of ciphertext: expected a %s, not a %s",
                        kind.getSimpleName().toLowerCase(Locale.ROOT), value.kind());
            }
            return kind.cast(value);
        }

        Result answer(Value result) {
            return Result.of(result, form);
        }
    }

    Ciphertexts(Keyring keyring, HandleTable handles) {
        this.keyring = keyring;
        this.handles = handles;
    }

    /** Whether a cell that is not NULL is meant as a ciphertext, not as a number. */
    static boolean isCiphertext(Row row, int index) {
        return row.isString(index) && (Form.recognises(row.bytes(index)) || HandleTable.isHandle(row.bytes(index)));
    }

    /** The stored bytes of a cell that is not NULL, in the form that they came in or were held in. */
    ByteBuffer stored(Row row, int index) {
        if (!row.isString(index)) {
            throw HermesException.of("argument %d is a number, where a ciphertext is needed", index + 1);
        }
        ByteBuffer cell = row.bytes(index);
        if (!HandleTable.isHandle(cell)) {
            return cell;
        }
        byte[] held = handles.fetch(cell);
        row.allowance().spendOnBytes(held.length);
        return ByteBuffer.wrap(held);
    }

    Argument read(Row row, int index) {
        ByteBuffer stored = stored(row, index);
        Value value = ValueFormat.read(Form.toBinary(stored));
        if (!keyring.isLoaded(value.keyId())) {
            row.allowance().requireWorker();
        }
        return new Argument(value, Form.of(stored));
    }

    PublicKeys keys(Argument argument) {
        return keyring.get(argument.value().keyId());
    }
}
