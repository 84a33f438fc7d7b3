package hermes.core.pack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import hermes.core.TestKeys;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.bfv.SecretKeyEncryptor;
import hermes.core.bfv.UndecryptableException;
import hermes.core.format.ValueFormat;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the key holder does with a value that is well formed and does not decrypt. */
class RefusalTest {
    private static final String STOPPED = "these keys have stopped decrypting";

    private final TestKeys keys = TestKeys.of(ParameterSet.DEFAULT);
    private final Context context = ParameterSet.DEFAULT.context();
    private final KeyId id = keys.material().id();
    private final Packer packer = keys.server().packer();
    private final Scalar five = packer.scalar(Amount.of(5, 0));
    private final Pack sound = packer.pack(Amounts.of(List.of(BigDecimal.TEN), 0));
    private final Unpacker fused = open();

    /** One for each check in and after decryption. */
    enum Fault {
        GARBAGE,
        UNDERSTATED_NOISE,
        WRONG_SUM,
        STRAY_SLOT,
        AMOUNT_RANGE,
        FACTOR_RANGE,
        LATER_SEGMENT
    }

    private Unpacker open() {
        return Unpacker.withFuse(id, keys.material().secretKey());
    }

    private Ciphertext holding(BigInteger number) {
        return new SecretKeyEncryptor(keys.material().secretKey())
                .encrypt(new Slots(context).put(0, number).sumIntoAuxiliary().encode());
    }

    private Pack pack(long weight, Ciphertext ciphertext) {
        return Pack.ordered(id, 0, weight, List.of(new Pack.Segment(1, ciphertext)), null);
    }

    private Value with(Fault fault) {
        Ciphertext c = five.ciphertext();
        BigInteger tooLarge = BigInteger.ONE.shiftLeft(Long.SIZE);
        Value value = switch (fault) {
            case GARBAGE -> new Scalar(id, 0, new Ciphertext(c.c1(), c.c0(), 0x1.8p111));
            case UNDERSTATED_NOISE ->
                new Scalar(id, 0, new Ciphertext(c.c0(), c.c1(), context.noise().freshSecret()));
            case WRONG_SUM -> pack(1, c);
            case STRAY_SLOT -> new Scalar(id, 0, sound.ciphertexts().get(0));
            case AMOUNT_RANGE -> pack(1, holding(tooLarge));
            case FACTOR_RANGE ->
                new Factor(
                        id,
                        0,
                        1,
                        1,
                        new SecretKeyEncryptor(keys.material().secretKey())
                                .encrypt(Residues.encode(context, tooLarge)));
            case LATER_SEGMENT -> {
                Pack.Segment full = packer.pack(Amounts.of(Collections.nCopies(4095, BigDecimal.ONE), 0))
                        .segments()
                        .get(0);
                yield Pack.ordered(id, 0, 1, List.of(full, full, full, new Pack.Segment(1, c)), null);
            }
        };
        return ValueFormat.read(ByteBuffer.wrap(ValueFormat.write(value)));
    }

    private void assertStopped() {
        assertThatThrownBy(() -> fused.sum(five))
                .isInstanceOf(UndecryptableException.class)
                .hasMessageContaining(STOPPED);
        assertThatThrownBy(() -> fused.values(sound)).hasMessageContaining(STOPPED);
        assertThatThrownBy(() -> fused.refreshableValues(sound)).hasMessageContaining(STOPPED);
        assertThatThrownBy(() -> fused.refresh(sound, packer)).hasMessageContaining(STOPPED);
    }

    @ParameterizedTest
    @EnumSource(Fault.class)
    void everyCheckGivesOneErrorThatSaysWhatToDo(Fault fault) {
        assertThatThrownBy(() -> keys.owner().sum(with(fault)))
                .isInstanceOf(UndecryptableException.class)
                .hasMessage(Ciphertext.undecryptable().getMessage())
                .hasMessageContainingAll("does not decrypt", "do not retry", "rekey")
                .hasNoCause();
    }

    @ParameterizedTest
    @EnumSource(Fault.class)
    void afterOneRefusalSoundAndFaultyValuesGetTheSameAnswer(Fault fault) {
        Value faulty = with(fault);
        assertThat(fused.sum(five)).isEqualTo("5");
        assertThatThrownBy(() -> fused.sum(faulty))
                .hasMessage(Ciphertext.undecryptable().getMessage());
        assertThatThrownBy(() -> fused.sum(faulty)).hasMessageContaining(STOPPED);
        assertStopped();
    }

    @Test
    void stoppedKeysStillEncryptAndLoseNothing() {
        assertThatThrownBy(() -> fused.values((Pack) with(Fault.WRONG_SUM))).hasMessageContaining("does not decrypt");
        assertStopped();
        assertThat(open().sum(fused.packer().scalar(Amount.of(7, 0)))).isEqualTo("7");
        assertThat(open().values(sound)).containsExactly(BigDecimal.TEN);
    }

    @Test
    void withoutAFuseARefusalStopsNothing() {
        assertThatThrownBy(() -> keys.owner().sum(with(Fault.GARBAGE))).hasMessageContaining("does not decrypt");
        assertThat(keys.owner().sum(five)).isEqualTo("5");
    }

    @Test
    void anErrorThatNeedsNoSecretStopsNothing() {
        KeyId other = new KeyId(id.parameters(), id.fingerprint() + 1);
        Pack foreign = Pack.ordered(other, 0, 1, sound.segments(), null);
        assertThatThrownBy(() -> fused.sum(foreign)).hasMessageContaining("under another key");
        assertThatThrownBy(() -> fused.values(foreign)).hasMessageContaining("under another key");
        assertThatThrownBy(() -> fused.refresh(foreign, packer)).hasMessageContaining("under another key");
        assertThat(fused.values(fused.refresh(sound, packer))).containsExactly(BigDecimal.TEN);
    }

    @Test
    void aSingleValueThatIsNoAmountFailsARefreshWithTheSameError() {
        Pack pack = pack(1, holding(Samples.MIN.toBigInteger().subtract(BigInteger.ONE)));
        assertThatThrownBy(() -> fused.refresh(pack, packer))
                .hasMessage(Ciphertext.undecryptable().getMessage());
        assertStopped();
    }

    @Test
    void addedPacksThatOutgrewAnAmountAreReadButTheirRefreshCountsAsARefusal() {
        Pack most = packer.pack(Amounts.of(List.of(Samples.MAX_UNSIGNED), 0));
        Pack twice = (Pack) new Arithmetic(keys.server()).add(most, most);
        assertThat(fused.values(twice)).containsExactly(Samples.MAX_UNSIGNED.add(Samples.MAX_UNSIGNED));
        assertThatThrownBy(() -> fused.refresh(twice, packer)).hasMessageContaining("too large");
        assertStopped();
    }

    @Test
    void decryptionsThatAreUnderWayShowNoFurtherOutcome() {
        for (boolean fails : List.of(false, true)) {
            Fuse fuse = new Fuse();
            assertThatThrownBy(() -> fuse.guard(() -> {
                        CompletableFuture.runAsync(() -> catchThrowable(() -> fuse.guard(() -> refuseIf(true))))
                                .join();
                        return refuseIf(fails);
                    }))
                    .hasMessageContaining(STOPPED);
        }
    }

    @Test
    void ofManyThreadsOneSeesTheRefusal() {
        Value faulty = with(Fault.GARBAGE);
        assertThat(IntStream.range(0, 16)
                        .parallel()
                        .mapToObj(i -> catchThrowable(() -> fused.sum(faulty)))
                        .filter(error -> !String.valueOf(error).contains(STOPPED))
                        .count())
                .isOne();
    }

    private static int refuseIf(boolean fails) {
        if (fails) {
            throw Ciphertext.undecryptable();
        }
        return 0;
    }
}
