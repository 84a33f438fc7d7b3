package hermes.server.function;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import hermes.core.Release;
import hermes.core.format.Envelope;
import hermes.core.pack.Pack;
import hermes.core.pack.Value;
import hermes.core.ring.Kernels;

/** The functions that tell what is public about a value or the service, and those of handles. */
final class Inspections {
    private final Ciphertexts ciphertexts;
    private final Keyring keyring;
    private final HandleTable handles;

    Inspections(Ciphertexts ciphertexts, Keyring keyring, HandleTable handles) {
        this.ciphertexts = ciphertexts;
        this.keyring = keyring;
        this.handles = handles;
    }

    Result count(Row row) {
        return row.isNull(0)
                ? Result.NULL
                : new Result.Bigint(ciphertexts.read(row, 0).value().count());
    }

    Result info(Row row) {
        if (row.isNull(0)) {
            return Result.NULL;
        }
        Value value = ciphertexts.read(row, 0).value();
        JsonObject info = new JsonObject();
        info.addProperty("kind", value.kind());
        info.addProperty("format_version", Envelope.VERSION);
        info.addProperty("key_id", value.keyId().toString());
        info.addProperty("parameters", value.keyId().parameters().toString());
        info.addProperty("scale", value.scale());
        info.addProperty("count", value.count());
        info.addProperty("ciphertexts", value.ciphertexts().size());
        info.addProperty("dead_slots", value instanceof Pack pack ? pack.deadSlots() : 0);
        info.addProperty("keyed", value instanceof Pack pack && pack.keys() != null);
        info.addProperty("noise_budget", value.noiseBudget());
        return Result.text(info.toString());
    }

    Result status(boolean canDecrypt) {
        JsonObject status = new JsonObject();
        status.addProperty("version", Release.VERSION);
        JsonArray ids = new JsonArray();
        keyring.ids().forEach(id -> ids.add(id.toString()));
        status.add("key_ids", ids);
        status.addProperty("can_decrypt", canDecrypt);
        status.addProperty("kernel", Kernels.best().name());
        HandleTable.Usage usage = handles.usage();
        JsonObject table = new JsonObject();
        table.addProperty("held", usage.held());
        table.addProperty("running", usage.running());
        table.addProperty("bytes", usage.bytes());
        table.addProperty("limit_bytes", usage.limit());
        status.add("handles", table);
        return Result.text(status.toString());
    }

    Result hold(Row row) {
        if (row.isNull(0)) {
            return Result.NULL;
        }
        ciphertexts.keys(ciphertexts.read(row, 0));
        return Result.text(handles.hold(ciphertexts.stored(row, 0)));
    }

    Result fetch(Row row) {
        return row.isNull(0) ? Result.NULL : new Result.Bytes(handles.fetch(row.bytes(0)));
    }

    Result release(Row row) {
        return row.isNull(0) ? Result.NULL : new Result.Bigint(handles.release(row.bytes(0)) ? 1 : 0);
    }
}
