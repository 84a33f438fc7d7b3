package hermes.fuzz;

import static hermes.fuzz.Specimens.CONTEXT;

import com.github.luben.zstd.Zstd;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.PublicKey;
import hermes.core.ring.Polynomial;
import hermes.seal.SealReader;
import hermes.seal.SealWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.zip.DeflaterInputStream;

/** Every kind of SEAL object: plain, compressed and as base64. */
public final class SealTarget implements Target {
    private static final int HEADER_BYTES = 16;
    private static final int COMPRESSION_AT = 5;
    private static final int SIZE_AT = 8;
    private static final SealReader READER = new SealReader(Specimens.SET);
    private static final List<Function<InputStream, ?>> READERS = List.of(
            SealReader::parameters,
            READER::secretKey,
            READER::publicKey,
            READER::relinearisationKey,
            READER::galoisKeys,
            READER::freshCiphertext);

    public static void fuzzerTestOneInput(byte[] input) {
        new SealTarget().accepts(input);
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        Polynomial zero = Specimens.zero(CONTEXT.ring());
        PublicKey pair = new PublicKey(Specimens.PUBLIC_KEY.b(), Specimens.PUBLIC_KEY.b());
        byte[] parameters = saved(SealWriter::parameters);
        byte[] ciphertext = saved(out -> out.ciphertext(new Ciphertext(zero, zero, 1)));
        byte[] body = Arrays.copyOfRange(ciphertext, HEADER_BYTES, ciphertext.length);
        return List.of(
                parameters,
                Base64.getEncoder().encode(parameters),
                ciphertext,
                compressed(ciphertext, 1, new DeflaterInputStream(new ByteArrayInputStream(body)).readAllBytes()),
                compressed(ciphertext, 2, Zstd.compress(body)),
                saved(out -> out.secretKey(Specimens.SECRET_KEY)),
                saved(out -> out.publicKey(pair)),
                saved(out -> out.relinearisationKey(Specimens.switchingKey(pair))),
                saved(out -> out.galoisKeys(Map.of(3, Specimens.switchingKey(pair)))));
    }

    @Override
    public boolean accepts(byte[] input) {
        byte[] bytes = Shorthand.expand(input);
        return READERS.stream()
                .anyMatch(reader -> Reading.of(bytes.length, () -> reader.apply(new ByteArrayInputStream(bytes)))
                        .isPresent());
    }

    private static byte[] saved(Consumer<SealWriter> object) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        object.accept(new SealWriter(Specimens.SET, out));
        return out.toByteArray();
    }

    private static byte[] compressed(byte[] plain, int mode, byte[] body) {
        return ByteBuffer.allocate(HEADER_BYTES + body.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(plain, 0, HEADER_BYTES)
                .put(body)
                .put(COMPRESSION_AT, (byte) mode)
                .putLong(SIZE_AT, HEADER_BYTES + body.length)
                .array();
    }
}
