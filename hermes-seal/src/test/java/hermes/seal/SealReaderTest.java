package hermes.seal;

import static hermes.seal.Oracle.stream;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.ZstdOutputStream;
import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.SecretKey;
import hermes.core.bfv.SwitchingKey;
import hermes.core.pack.ParameterSet;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The forms in which SEAL saves, and files that must be refused. */
class SealReaderTest {
    /** Where the residues of a ciphertext start. */
    private static final int DATA = 113;

    private static final Oracle SEAL = Oracle.withSealKeys(ParameterSet.DEFAULT);
    private static final SealReader READER = new SealReader(ParameterSet.DEFAULT);
    private static final String CIPHERTEXT = SEAL.encrypt("encrypt", 1, 2, 3);

    @ParameterizedTest
    @CsvSource({"DEFAULT, none", "DEFAULT, zlib", "DEFAULT, zstd", "LARGE, none", "LARGE, zlib", "LARGE, zstd"})
    void readsEveryCompressionAsBytesAndAsBase64(ParameterSet set, String compression) {
        Oracle seal = Oracle.withSealKeys(set);
        SealReader reader = new SealReader(set);
        String plain = seal.encrypt("encrypt", 1, 2, 3);
        String saved = seal.text("resave", plain, compression);
        assertThat(bytes(saved)[5])
                .isEqualTo((byte) List.of("none", "zlib", "zstd").indexOf(compression));
        for (InputStream form : List.of(stream(saved), stream(saved + "\r\n"), stream(bytes(saved)))) {
            assertThat(seal.base64(reader.freshCiphertext(form))).isEqualTo(plain);
        }
        assertThat(SealReader.parameters(stream(seal.text("save", "parameters", compression))))
                .isEqualTo(set);
        SecretKey secret = reader.secretKey(stream(seal.text("save", "secret", compression)));
        assertThat(seal.written(out -> out.secretKey(secret))).isEqualTo(seal.file(SealFolder.SECRET));
    }

    @ParameterizedTest
    @ValueSource(strings = {"zlib", "zstd"})
    void readsACompressedTableOfKeys(String compression) {
        SwitchingKey key = READER.relinearisationKey(stream(SEAL.text("save", "relin", compression)));
        assertThat(SEAL.written(out -> out.relinearisationKey(key))).isEqualTo(SEAL.file(SealFolder.RELIN));
    }

    @Test
    void refusesSeededObjectsWithTheRemedy() {
        String remedy = "load it in SEAL and save it again";
        String seeded = SEAL.encrypt("encryptSymmetricSerializable", 7);
        assertRefused(READER::freshCiphertext, bytes(seeded), remedy);
        assertRefused(READER::publicKey, bytes(SEAL.text("seededKey", "createPublicKeySerializable")), remedy);
        assertRefused(READER::relinearisationKey, bytes(SEAL.text("seededKey", "createRelinKeysSerializable")), remedy);
        Ciphertext resaved = READER.freshCiphertext(stream(SEAL.text("resave", seeded, "none")));
        assertThat(SEAL.decrypt(SEAL.base64(resaved)).slots()).startsWith(7, 0);
    }

    @ParameterizedTest
    @CsvSource({
        "square, number of polynomials",
        "cipherModSwitchToNext, 'has 3 primes, not 4'",
        "cipherTransformToNtt, in NTT form"
    })
    void refusesCiphertextsThatAreVisiblyNotFresh(String method, String message) {
        assertRefused(READER::freshCiphertext, bytes(SEAL.text("apply", method, CIPHERTEXT)), message);
    }

    @Test
    void refusesOtherParameters() {
        assertRefused(SealReader::parameters, bytes(SEAL.text("parameters", 8192, 20)), "Batching(N, 60)");
        assertRefused(SealReader::parameters, bytes(SEAL.text("parameters", 4096, 20)), "Batching(N, 60)");
        assertRefused(new SealReader(ParameterSet.LARGE)::freshCiphertext, bytes(CIPHERTEXT), "for the default param");
    }

    @Test
    void refusesEachKindInPlaceOfAnother() {
        Map<String, Consumer<InputStream>> readers = Map.of(
                SealFolder.PARAMETERS, SealReader::parameters,
                SealFolder.SECRET, READER::secretKey,
                SealFolder.PUBLIC, READER::publicKey,
                SealFolder.RELIN, READER::relinearisationKey,
                SealFolder.GALOIS, READER::galoisKeys);
        for (String name : readers.keySet()) {
            byte[] file = SEAL.file(name);
            assertRefused(READER::freshCiphertext, file, "another kind");
            readers.forEach((expected, reader) -> {
                if (!expected.equals(name)) {
                    assertRefused(reader, file, "another kind");
                }
            });
        }
    }

    @Test
    void refusesAChangeToAnyFieldThatHasAMeaning() {
        // The minor version and the reserved bytes of the two headers.
        Set<Integer> free = Set.of(4, 6, 7, 93, 95, 96);
        for (int at = 0; at < DATA; at++) {
            for (int bit : free.contains(at) ? new int[0] : new int[] {1, 0x80}) {
                byte[] changed = bytes(CIPHERTEXT);
                changed[at] ^= (byte) bit;
                assertRefused(READER::freshCiphertext, changed, "SEAL");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {8796092858369L, -1, Long.MIN_VALUE, Long.MAX_VALUE})
    void refusesAResidueOutOfRange(long residue) {
        assertRefused(READER::freshCiphertext, withWord(bytes(CIPHERTEXT), DATA, residue), "out of range");
    }

    @Test
    void refusesASecretKeyWithOneWrongResidue() {
        byte[] key = SEAL.file(SealFolder.SECRET);
        assertRefused(READER::secretKey, withWord(key, key.length - Long.BYTES, 1), "no small polynomial");
    }

    @ParameterizedTest
    @ValueSource(strings = {"none", "zlib", "zstd"})
    void refusesAnObjectThatIsCutShortOrGoesOn(String compression) {
        String text = SEAL.text("resave", CIPHERTEXT, compression);
        byte[] whole = bytes(text);
        for (int length : new int[] {0, 1, 15, 16, 60, DATA, whole.length / 2, whole.length - 1}) {
            assertRefused(READER::freshCiphertext, Arrays.copyOf(whole, length), "cut short");
        }
        assertRefused(READER::freshCiphertext, withWord(Arrays.copyOf(whole, 9000), 8, 9000), "SEAL");
        assertRefused(READER::freshCiphertext, Arrays.copyOf(whole, whole.length + 1), "damaged");
        assertRefused(READER::freshCiphertext, (text + text).getBytes(StandardCharsets.US_ASCII), "damaged");
    }

    @ParameterizedTest
    @ValueSource(ints = {Layout.ZLIB, Layout.ZSTD})
    void stopsDecompressingAtTheKnownSize(int compression) throws IOException {
        byte[] whole = bytes(CIPHERTEXT);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(whole, 0, Layout.HEADER_BYTES);
        byte[] surplus = new byte[4 << 20];
        new Random(1).nextBytes(surplus);
        try (OutputStream out =
                compression == Layout.ZLIB ? new DeflaterOutputStream(file) : new ZstdOutputStream(file)) {
            out.write(whole, Layout.HEADER_BYTES, whole.length - Layout.HEADER_BYTES);
            out.write(surplus);
        }
        byte[] padded = withWord(file.toByteArray(), 8, file.size());
        padded[5] = (byte) compression;
        InputStream in = stream(padded);
        assertThatThrownBy(() -> READER.freshCiphertext(in)).hasMessageContaining("after its end");
        assertThat(in.available()).isGreaterThan(3 << 20);
    }

    @Test
    void refusesMoreGaloisKeysThanAKeyFileHolds() {
        SwitchingKey key = READER.relinearisationKey(stream(SEAL.file(SealFolder.RELIN)));
        Map<Integer, SwitchingKey> many = new HashMap<>();
        IntStream.range(0, 33).forEach(place -> many.put(Layout.galoisElement(place), key));
        assertRefused(READER::galoisKeys, SEAL.written(out -> out.galoisKeys(many)), "more than 32");
    }

    private static void assertRefused(Consumer<InputStream> reader, byte[] bytes, String message) {
        assertThatThrownBy(() -> reader.accept(stream(bytes)))
                .isInstanceOf(HermesException.class)
                .hasMessageContaining(message);
    }

    private static byte[] bytes(String base64) {
        return Base64.getDecoder().decode(base64);
    }

    private static byte[] withWord(byte[] bytes, int at, long word) {
        return ByteBuffer.wrap(bytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(at, word)
                .array();
    }
}
