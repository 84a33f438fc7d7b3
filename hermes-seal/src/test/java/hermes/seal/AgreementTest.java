package hermes.seal;

import static hermes.seal.Oracle.stream;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.bfv.Decryptor;
import hermes.core.bfv.EvaluationKeys;
import hermes.core.bfv.Evaluator;
import hermes.core.bfv.PublicKey;
import hermes.core.bfv.PublicKeyEncryptor;
import hermes.core.bfv.SecretKeyEncryptor;
import hermes.core.bfv.SwitchingKey;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.KeyId;
import hermes.core.pack.ParameterSet;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** Hermes and SEAL compute the same, at both parameter sets, whichever of them made the keys. */
@ParameterizedClass(name = "{0}, keys by {1}")
@CsvSource({"DEFAULT, SEAL", "DEFAULT, Hermes", "LARGE, SEAL", "LARGE, Hermes"})
class AgreementTest {
    private static Oracle seal;
    private static KeyMaterial keys;

    @Parameter(0)
    ParameterSet set;

    @Parameter(1)
    String maker;

    private Context context;
    private SealReader reader;
    private Evaluator evaluator;
    private long[] x;
    private long[] y;

    @BeforeParameterizedClassInvocation
    static void exchangeKeys(ParameterSet set, String maker) {
        if (maker.equals("SEAL")) {
            seal = Oracle.withSealKeys(set);
            SealReader reader = new SealReader(set);
            PublicKey publicKey = reader.publicKey(stream(seal.file(SealFolder.PUBLIC)));
            keys = new KeyMaterial(
                    KeyId.of(set, publicKey),
                    reader.secretKey(stream(seal.file(SealFolder.SECRET))),
                    publicKey,
                    new EvaluationKeys(
                            reader.relinearisationKey(stream(seal.file(SealFolder.RELIN))),
                            reader.galoisKeys(stream(seal.file(SealFolder.GALOIS)))));
        } else {
            seal = Oracle.inNewFolder(set, "hermes");
            keys = set == ParameterSet.DEFAULT ? KeyMaterial.generate(set) : withFewRotations(set);
            new SealFolder(seal.folder()).create(keys);
        }
    }

    private static KeyMaterial withFewRotations(ParameterSet set) {
        KeyMaterial all = KeyMaterial.generate(set);
        SortedMap<Integer, SwitchingKey> few = new TreeMap<>();
        for (int steps : Oracle.FEW_STEPS) {
            int element = BigInteger.valueOf(3)
                    .modPow(BigInteger.valueOf(steps), BigInteger.valueOf(4L * set.rowSize()))
                    .intValue();
            few.put(element, all.evaluationKeys().rotations().get(element));
        }
        return new KeyMaterial(
                all.id(),
                all.secretKey(),
                all.publicKey(),
                new EvaluationKeys(all.evaluationKeys().relinearisation(), few));
    }

    @BeforeEach
    void drawSlots() {
        context = set.context();
        reader = new SealReader(set);
        evaluator = new Evaluator(context, keys.evaluationKeys());
        long half = context.plainModulus().value() / 2;
        Random random = new Random(1);
        x = random.longs(2L * set.rowSize(), -half, half + 1).toArray();
        y = random.longs(2L * set.rowSize(), -half, half + 1).toArray();
        System.arraycopy(new long[] {half, -half, 0, -1}, 0, x, 0, 4);
    }

    @Test
    void theParametersAndTheirIdsAreSeals() {
        String sealsOwn = seal.text("parameters", 2 * set.rowSize(), 60);
        assertThat(seal.written(SealWriter::parameters))
                .isEqualTo(Base64.getDecoder().decode(sealsOwn));
        assertThat(SealReader.parameters(stream(sealsOwn))).isEqualTo(set);
        assertThat(seal.call("parmsIds").getAsJsonArray().asList())
                .map(JsonElement::getAsString)
                .containsExactly(
                        HexFormat.of().formatHex(ParmsId.of(set, context.keyRing())),
                        HexFormat.of().formatHex(ParmsId.of(set, context.ring())));
    }

    @Test
    void hermesDecryptsWhatSealEncrypted() {
        assertThat(decrypt(bySeal("encrypt", x))).isEqualTo(x);
        assertThat(decrypt(bySeal("encryptSymmetric", x))).isEqualTo(x);
    }

    @Test
    void sealDecryptsWhatHermesEncrypted() {
        assertBothDecrypt(byHermes(x), x);
        assertBothDecrypt(
                new SecretKeyEncryptor(keys.secretKey())
                        .encrypt(context.encoder().encode(x)),
                x);
    }

    @Test
    void hermesAddsAndMultiplies() {
        Ciphertext a = bySeal("encrypt", x);
        Ciphertext b = byHermes(y);
        assertBothDecrypt(evaluator.add(a, b), slotwise(BigInteger::add));
        assertBothDecrypt(evaluator.subtract(a, b), slotwise(BigInteger::subtract));
        assertBothDecrypt(evaluator.multiply(a, context.encoder().encode(y)), slotwise(BigInteger::multiply));
        assertBothDecrypt(evaluator.multiply(a, b), slotwise(BigInteger::multiply));
    }

    @Test
    void hermesRotates() {
        Ciphertext a = bySeal("encrypt", x);
        for (int steps : rotations()) {
            assertBothDecrypt(evaluator.rotate(a, steps), rotated(steps));
        }
    }

    @Test
    void sealEvaluatesWhatHermesEncrypted() {
        String a = seal.base64(byHermes(x));
        String product = seal.text("multiply", a, seal.base64(byHermes(y)));
        assertThat(seal.decrypt(product).slots()).isEqualTo(slotwise(BigInteger::multiply));
        for (int steps : rotations()) {
            assertThat(seal.decrypt(seal.text("rotate", a, steps)).slots()).isEqualTo(rotated(steps));
        }
    }

    @Test
    void theBoundHoldsUntilHermesRefusesToGoOn() {
        Ciphertext power = bySeal("encrypt", x);
        long[] base = x.clone();
        int products = 0;
        for (Ciphertext factor = power; evaluator.canMultiply(power, factor); products++) {
            power = evaluator.multiply(power, factor);
            y = products == 0 ? base : slotwise(BigInteger::multiply);
            assertBothDecrypt(power, slotwise(BigInteger::multiply));
        }
        assertThat(products).isGreaterThanOrEqualTo(set == ParameterSet.DEFAULT ? 1 : 3);
    }

    @Test
    void aRoundTripGivesSealsOwnBytes() {
        String ciphertext = seal.encrypt("encrypt", x);
        assertThat(seal.base64(reader.freshCiphertext(stream(ciphertext)))).isEqualTo(ciphertext);
        assertSameBytes("secret", out -> out.secretKey(keys.secretKey()));
        assertSameBytes("public", out -> out.publicKey(keys.publicKey()));
        assertSameBytes(
                "relin", out -> out.relinearisationKey(keys.evaluationKeys().relinearisation()));
        assertSameBytes("galois", out -> out.galoisKeys(keys.evaluationKeys().rotations()));
    }

    private void assertSameBytes(String name, Consumer<SealWriter> contents) {
        byte[] sealsOwn = maker.equals("SEAL")
                ? seal.file(name + ".seal")
                : Base64.getDecoder().decode(seal.text("save", name, "none"));
        assertThat(Arrays.mismatch(seal.written(contents), sealsOwn))
                .as("the first byte of the %s key that differs", name)
                .isEqualTo(-1);
    }

    /** Hermes' limit is a bit under SEAL's, so SEAL must find more budget than Hermes promises. */
    private void assertBothDecrypt(Ciphertext ciphertext, long[] expected) {
        assertThat(decrypt(ciphertext)).isEqualTo(expected);
        Oracle.Decrypted decrypted = seal.decrypt(seal.base64(ciphertext));
        assertThat(decrypted.slots()).isEqualTo(expected);
        assertThat(decrypted.budget()).isGreaterThan(context.noise().budget(ciphertext.noise()));
    }

    /** At the default set, these use every rotation key between them. */
    private List<Integer> rotations() {
        return set == ParameterSet.DEFAULT ? List.of(1365, -1365, 682, -682, 2047) : List.of(3, 1);
    }

    private Ciphertext bySeal(String method, long[] slots) {
        return reader.freshCiphertext(stream(seal.encrypt(method, slots)));
    }

    private Ciphertext byHermes(long[] slots) {
        return new PublicKeyEncryptor(context, keys.publicKey())
                .encrypt(context.encoder().encode(slots));
    }

    private long[] decrypt(Ciphertext ciphertext) {
        return context.encoder().decode(new Decryptor(keys.secretKey()).decrypt(ciphertext));
    }

    private long[] slotwise(BinaryOperator<BigInteger> operator) {
        BigInteger t = BigInteger.valueOf(context.plainModulus().value());
        BigInteger half = t.shiftRight(1);
        return IntStream.range(0, x.length)
                .mapToObj(i -> operator.apply(BigInteger.valueOf(x[i]), BigInteger.valueOf(y[i])))
                .mapToLong(exact -> exact.add(half).mod(t).subtract(half).longValueExact())
                .toArray();
    }

    private long[] rotated(int steps) {
        int n = set.rowSize();
        return IntStream.range(0, x.length)
                .mapToLong(i -> x[i / n * n + Math.floorMod(i + steps, n)])
                .toArray();
    }
}
