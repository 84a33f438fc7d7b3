package hermes.seal;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import hermes.core.bfv.Ciphertext;
import hermes.core.pack.Factor;
import hermes.core.pack.Pack;
import hermes.core.pack.ParameterSet;
import hermes.core.pack.Runs;
import hermes.core.pack.Scalar;
import hermes.core.pack.Total;
import hermes.core.pack.Value;
import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.List;
import java.util.Locale;

/** A value as JSON: its ciphertexts in SEAL's format, and all that is needed to read them. See docs/seal.md. */
final class ValueJson {
    private ValueJson() {}

    static JsonObject of(Value value) {
        ParameterSet set = value.keyId().parameters();
        JsonObject json = new JsonObject();
        json.addProperty("kind", value.kind());
        json.addProperty("keyId", value.keyId().toString());
        json.addProperty("parameters", set.toString());
        json.addProperty("scale", value.scale());
        json.addProperty("count", value.count());
        if (value instanceof Pack pack) {
            json.addProperty("weight", pack.weight());
            json.add("slotMap", slotMap(pack.slotMap(), set.rowSize()));
            if (pack.keys() != null) {
                json.add("rowKeys", rowKeys(pack.keys().runs()));
            }
            json.add("segments", segments(pack, set));
        } else {
            JsonArray parts = new JsonArray();
            parts(value).forEach(part -> parts.add(part(part, set)));
            json.add("parts", parts);
        }
        return json;
    }

    /** A scalar or a factor reads as a total of one part, so a client needs no case for them. */
    private static List<Total.Part> parts(Value value) {
        if (value instanceof Scalar scalar) {
            Total.Shape shape = new Total.Shape(Total.Reading.PAYLOAD, scalar.scale(), 1);
            return List.of(new Total.Part(shape, 1, scalar.ciphertext()));
        }
        if (value instanceof Factor factor) {
            Total.Shape shape = new Total.Shape(Total.Reading.FACTOR, factor.scale(), factor.degree());
            return List.of(new Total.Part(shape, factor.weight(), factor.ciphertext()));
        }
        return ((Total) value).parts();
    }

    private static JsonObject part(Total.Part part, ParameterSet set) {
        JsonObject json = new JsonObject();
        json.addProperty("reading", part.shape().reading().name().toLowerCase(Locale.ROOT));
        json.addProperty("scale", part.shape().scale());
        json.addProperty("degree", part.shape().degree());
        json.addProperty("weight", part.weight());
        return withCiphertext(json, part.ciphertext(), set);
    }

    private static JsonArray segments(Pack pack, ParameterSet set) {
        JsonArray segments = new JsonArray();
        for (Pack.Segment segment : pack.segments()) {
            JsonObject json = new JsonObject();
            json.addProperty("used", segment.used());
            segments.add(withCiphertext(json, segment.ciphertext(), set));
        }
        return segments;
    }

    private static JsonArray slotMap(Runs map, int rowSize) {
        JsonArray runs = new JsonArray();
        for (int run = 0; run < map.runCount(); run++) {
            JsonObject json = new JsonObject();
            json.addProperty("segment", map.first(run) / rowSize);
            json.addProperty("slot", map.first(run) % rowSize);
            json.addProperty("length", map.length(run));
            runs.add(json);
        }
        return runs;
    }

    private static JsonArray rowKeys(Runs keys) {
        JsonArray runs = new JsonArray();
        for (int run = 0; run < keys.runCount(); run++) {
            JsonObject json = new JsonObject();
            // As text: JavaScript rounds numbers beyond 2^53.
            json.addProperty("first", Long.toString(keys.first(run)));
            json.addProperty("length", keys.length(run));
            runs.add(json);
        }
        return runs;
    }

    private static JsonObject withCiphertext(JsonObject json, Ciphertext ciphertext, ParameterSet set) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new SealWriter(set, bytes).ciphertext(ciphertext);
        json.addProperty("noiseBudget", set.context().noise().budget(ciphertext.noise()));
        json.addProperty("ciphertext", Base64.getEncoder().encodeToString(bytes.toByteArray()));
        return json;
    }
}
