package hermes.core.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.TestKeys;
import hermes.core.pack.Amount;
import hermes.core.pack.Amounts;
import hermes.core.pack.Editor;
import hermes.core.pack.Pack;
import hermes.core.pack.Packer;
import hermes.core.pack.ParameterSet;
import hermes.core.pack.RowKeys;
import hermes.core.pack.Summation;
import hermes.core.pack.Value;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ValueFormatTest {
    private final TestKeys keys = TestKeys.of(ParameterSet.DEFAULT);
    private final Packer packer = keys.server().packer();
    private final Amounts full = Amounts.of(Collections.nCopies(4095, new BigDecimal("1.25")), 2);

    private static Value read(byte[] bytes) {
        return ValueFormat.read(Form.toBinary(ByteBuffer.wrap(bytes)));
    }

    @Test
    void everyKindComesBackFromBytesAndFromBase64WithOrWithoutLineBreaks() {
        Pack pack = new Editor(keys.server()).remove(keys.owner().packer().pack(full), 7);
        Value scalar = packer.scalar(Amount.of(-1, 30));
        Value total = new Summation(keys.server()).add(pack).add(scalar).total();
        for (Value value : List.of(pack, scalar, total, packer.factor(Amount.of(9, 1)))) {
            byte[] bytes = ValueFormat.write(value);
            for (byte[] form : List.of(
                    bytes, Form.TEXT.fromBinary(bytes), Base64.getMimeEncoder().encode(bytes))) {
                assertThat(ValueFormat.write(read(form))).isEqualTo(bytes);
                assertThat(keys.owner().sum(read(form))).isEqualTo(keys.owner().sum(value));
            }
        }
    }

    @Test
    void aSeededPackTakesAtMost45BytesAValueAlsoAfterADelete() {
        Pack seeded = keys.owner().packer().pack(full);
        assertThat(ValueFormat.write(seeded).length).isLessThanOrEqualTo(45 * 4095);
        assertThat(ValueFormat.write(new Editor(keys.server()).remove(seeded, 9)).length)
                .isLessThanOrEqualTo(45 * 4094);
        assertThat(ValueFormat.write(packer.pack(full)).length).isBetween(356_352, 356_400);
    }

    @Test
    void anyFlippedBitOrMissingEndIsNoticed() {
        byte[] bytes = ValueFormat.write(packer.pack(full));
        Random random = new Random(1);
        for (int i = 0; i < 600; i++) {
            int bit = i < 400 ? i : random.nextInt(bytes.length * 8);
            byte[] damaged = bytes.clone();
            damaged[bit / 8] ^= (byte) (1 << bit % 8);
            assertThatThrownBy(() -> read(damaged)).hasMessageContaining("damaged");
        }
        for (int length : new int[] {6, 23, 24, 65_534, 65_535, 65_536, 65_537, bytes.length - 1}) {
            assertThatThrownBy(() -> read(Arrays.copyOf(bytes, length))).hasMessageContaining("cut short");
            assertThatThrownBy(() -> read(Arrays.copyOf(Form.TEXT.fromBinary(bytes), length)))
                    .hasMessageContaining("cut short");
        }
    }

    @Test
    void aResidueOutOfRangeIsNoticedUnderAValidChecksum() {
        ByteBuffer bytes = ByteBuffer.wrap(ValueFormat.write(packer.pack(full))).order(ByteOrder.LITTLE_ENDIAN);
        Arrays.fill(bytes.array(), 1000, 9000, (byte) -1);
        bytes.putInt(bytes.limit() - 4, Envelope.checksum(bytes));
        assertThatThrownBy(() -> new Summation(keys.server()).add(ValueFormat.read(bytes)))
                .hasMessageContaining("out of range");
    }

    @Property(seed = "3", tries = 300)
    void keySetsComeBackSortedAndDistinct(@ForAll long[] rowKeys) {
        long[] expected = Arrays.stream(rowKeys).sorted().distinct().toArray();
        byte[] bytes = ValueFormat.writeKeySet(RowKeys.of(rowKeys.clone(), rowKeys.length));
        RowKeys back = ValueFormat.readKeySet(ByteBuffer.wrap(bytes));
        assertThat(back.runs().toArray()).isEqualTo(expected);
        for (long key : rowKeys) {
            assertThat(back.indexOf(key + 1)).isEqualTo(Arrays.binarySearch(expected, key + 1));
        }
    }
}
