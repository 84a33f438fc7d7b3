package hermes.core.format;

import hermes.HermesException;
import hermes.core.pack.Factor;
import hermes.core.pack.Pack;
import hermes.core.pack.ParameterSet;
import hermes.core.pack.RowKeys;
import hermes.core.pack.Runs;
import hermes.core.pack.Scalar;
import hermes.core.pack.Total;
import hermes.core.pack.Value;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The binary form of the four kinds of value, and of a set of row keys. */
public final class ValueFormat {
    /** A reading's code is its index. */
    private static final List<Total.Reading> READINGS =
            List.of(Total.Reading.AUXILIARY, Total.Reading.PAYLOAD, Total.Reading.FACTOR);

    private static final int MAX_BYTE = 255;

    private ValueFormat() {}

    public static byte[] write(Value value) {
        if (value instanceof Pack pack) {
            return Writer.write(Kind.PACK, pack.keyId(), pack.scale(), out -> writePack(out, pack));
        }
        if (value instanceof Total total) {
            return Writer.write(Kind.TOTAL, total.keyId(), total.scale(), out -> writeTotal(out, total));
        }
        if (value instanceof Factor factor) {
            return Writer.write(
                    Kind.FACTOR,
                    factor.keyId(),
                    factor.scale(),
                    out -> out.number(factor.degree()).number(factor.weight()).ciphertext(factor.ciphertext()));
        }
        return Writer.write(
                Kind.SCALAR, value.keyId(), value.scale(), out -> out.ciphertext(((Scalar) value).ciphertext()));
    }

    /** The value refers to the buffer's array, which must stay unchanged while the value is in use. */
    public static Value read(ByteBuffer bytes) {
        if (CellFormat.recognises(bytes)) {
            throw new HermesException(
                    "wrong kind of ciphertext: only HERMES_CELL_SUM and hermes decrypt take cells and their totals");
        }
        Reader in = Envelope.open(bytes, "ciphertext");
        return in.finish(
                switch (in.kind) {
                    case PACK -> readPack(in);
                    case TOTAL -> readTotal(in);
                    case SCALAR -> new Scalar(in.keyId(), in.scale, in.ciphertext());
                    case FACTOR ->
                        new Factor(
                                in.keyId(), in.scale, in.number(MAX_BYTE), in.number(Long.MAX_VALUE), in.ciphertext());
                    default ->
                        throw HermesException.of(
                                "wrong kind of input: expected a ciphertext, not the kind \"%s\"", in.kind);
                });
    }

    public static byte[] writeKeySet(RowKeys keys) {
        return Writer.write(Kind.KEY_SET, null, 0, out -> out.runs(keys.runs()));
    }

    public static RowKeys readKeySet(ByteBuffer bytes) {
        Reader in = Envelope.open(bytes, "key set").expect(Kind.KEY_SET);
        return in.finish(new RowKeys(in.runs(RowKeys.MAX_SIZE)));
    }

    private static void writePack(Writer out, Pack pack) {
        RowKeys keys = pack.keys();
        out.number(pack.weight()).runs(pack.slotMap()).number(keys == null ? 0 : 1);
        if (keys != null) {
            out.runs(keys.runs());
        }
        out.number(pack.segments().size());
        pack.segments().forEach(segment -> out.number(segment.used()).ciphertext(segment.ciphertext()));
    }

    private static Pack readPack(Reader in) {
        ParameterSet parameters = in.keyId().parameters();
        long weight = in.number(Long.MAX_VALUE);
        Runs slotMap = in.runs(parameters.maxValues());
        RowKeys keys = in.number(1) == 0 ? null : new RowKeys(in.runs(slotMap.size()));
        List<Pack.Segment> segments = new ArrayList<>();
        for (int left = in.number(parameters.maxCiphertexts()); left > 0; left--) {
            segments.add(new Pack.Segment(in.number(parameters.capacity()), in.ciphertext()));
        }
        return new Pack(in.keyId(), in.scale, weight, segments, slotMap, keys);
    }

    private static void writeTotal(Writer out, Total total) {
        out.number(total.count()).number(total.parts().size());
        for (Total.Part part : total.parts()) {
            Total.Shape shape = part.shape();
            out.number(READINGS.indexOf(shape.reading())).number(shape.scale()).number(shape.degree());
            out.number(part.weight()).ciphertext(part.ciphertext());
        }
    }

    private static Total readTotal(Reader in) {
        long count = in.number(Long.MAX_VALUE);
        List<Total.Part> parts = new ArrayList<>();
        for (int left = in.number(in.keyId().parameters().maxCiphertexts()); left > 0; left--) {
            Total.Reading reading = READINGS.get(in.number(READINGS.size() - 1));
            Total.Shape shape = new Total.Shape(reading, in.number(MAX_BYTE), in.number(MAX_BYTE));
            parts.add(new Total.Part(shape, in.number(Long.MAX_VALUE), in.ciphertext()));
        }
        return new Total(in.keyId(), in.scale, count, parts);
    }
}
