package hermes.core.pack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.TestKeys;
import hermes.core.bfv.Ciphertext;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Editor.Operand;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Edits get the public keys only; the owner decrypts to check, and decryption checks the real noise too. */
class EditTest {
    private final TestKeys keys = TestKeys.of(ParameterSet.DEFAULT);
    private final Packer packer = keys.server().packer();
    private final Editor editor = new Editor(keys.server());
    private final Compactor compactor = new Compactor(keys.server());
    private final Random random = new Random(7);

    private Operand operand(BigDecimal number, boolean encrypted) {
        Amount amount = Amount.of(number);
        return encrypted ? new Operand.Encrypted(packer.scalar(amount)) : new Operand.Plain(amount);
    }

    private void check(Pack pack, List<BigDecimal> expected) {
        Pack stored = (Pack) ValueFormat.read(ByteBuffer.wrap(ValueFormat.write(pack)));
        assertThat(keys.owner().values(stored)).isEqualTo(expected);
        assertThat(keys.owner().sum(new Summation(keys.server()).add(stored).total()))
                .isEqualTo(Samples.sum(expected));
    }

    private Pack editAtRandom(Pack start, List<BigDecimal> list, int edits) {
        Pack pack = start;
        for (int i = 0; i < edits; i++) {
            if (list.isEmpty() || random.nextBoolean()) {
                int index = random.nextInt(list.size() + 1);
                list.add(index, Samples.number(random));
                pack = editor.insert(pack, operand(list.get(index), random.nextBoolean()), index);
            } else {
                int index = random.nextInt(list.size());
                list.remove(index);
                pack = editor.remove(pack, index);
            }
        }
        return pack;
    }

    @Test
    void onePackTakesTenThousandEditsAndCanStillBeCompacted() {
        List<BigDecimal> list = Samples.numbers(random, 1000);
        Pack pack = packer.pack(Amounts.of(list, 0));
        for (int round = 0; round < 20; round++) {
            pack = editAtRandom(pack, list, 500);
            check(pack, list);
        }
        assertThat(pack.segments()).hasSizeGreaterThan(1);
        Pack compacted = compactor.compact(pack);
        check(compacted, list);
        assertThat(compacted.deadSlots()).isZero();
    }

    /** The paper's Algorithms 1 and 2 on slots in the clear, with the old sum carried over. */
    @ParameterizedTest
    @CsvSource({
        "DEFAULT,true,0,9", "DEFAULT,true,4,9", "DEFAULT,true,8,9", "DEFAULT,true,2000,4094", "LARGE,true,3,9",
        "DEFAULT,false,0,9", "DEFAULT,false,4,9", "DEFAULT,false,8,9", "DEFAULT,false,2000,4095", "LARGE,false,3,9"
    })
    void compactingOneEditIsThePapersAlgorithm(ParameterSet parameters, boolean insert, int i, int count) {
        TestKeys own = TestKeys.of(parameters);
        int n = parameters.rowSize();
        List<BigDecimal> list = random.ints(count, -99_999, 99_999)
                .mapToObj(BigDecimal::valueOf)
                .toList();
        Pack pack = own.server().packer().pack(Amounts.of(list, 0));
        long[] before = own.slots(pack.ciphertexts().get(0));
        Editor edits = new Editor(own.server());
        Pack edited = insert
                ? edits.insert(pack, new Operand.Encrypted(own.server().packer().scalar(Amount.of(-77, 0))), i)
                : edits.remove(pack, i);

        long[] expected = new long[2 * n];
        for (int row = 0; row < 2 * n; row += n) {
            System.arraycopy(before, row, expected, row, i);
            if (insert) {
                System.arraycopy(before, row + i, expected, row + i + 1, n - 2 - i);
                expected[row + i] = -77;
            } else {
                System.arraycopy(before, row + i + 1, expected, row + i, n - 2 - i);
            }
            expected[row + n - 1] = before[row + n - 1] + (insert ? -77 : -before[row + i]);
        }
        assertThat(own.slots(new Compactor(own.server())
                        .compact(edited)
                        .ciphertexts()
                        .get(0)))
                .isEqualTo(expected);
    }

    @Test
    void compactionMovesValuesAndSumsAcrossSegments() {
        List<BigDecimal> list = Samples.numbers(random, 3 * 4095);
        Pack pack = editAtRandom(packer.pack(Amounts.of(list, 0)), list, 30);
        for (int i = 0; i < 700; i++) {
            list.remove(4000);
            pack = editor.remove(pack, 4000);
        }
        Pack compacted = compactor.compact(pack);
        check(compacted, list);
        assertThat(compacted.slotMap()).isEqualTo(Pack.orderedMap(ParameterSet.DEFAULT, list.size()));
    }

    @Test
    void aCompactedPackStillTakesEditsButNoSecondCompactionUntilRefreshed() {
        List<BigDecimal> list = Samples.numbers(random, 200);
        Pack once = compactor.compact(editAtRandom(packer.pack(Amounts.of(list, 0)), list, 10));
        assertThat(compactor.compact(once)).isEqualTo(once);
        Pack edited = editAtRandom(once, list, 60);
        check(edited, list);
        assertThatThrownBy(() -> compactor.compact(edited)).hasMessageContainingAll("noise budget", "REFRESH");

        Pack refreshed = keys.owner().refresh(edited, keys.owner().packer());
        assertThat(refreshed.deadSlots()).isZero();
        check(compactor.compact(editAtRandom(refreshed, list, 5)), list);
    }

    @Test
    void aDeleteThatCouldNotBeSummedIsRefused() {
        Pack pack = packer.pack(Amounts.of(Samples.numbers(random, 50), 0));
        var c = pack.ciphertexts().get(0);
        var spent = new Ciphertext(c.c0(), c.c1(), 0x1.8p111);
        Pack noisy = Pack.ordered(pack.keyId(), 0, 1, List.of(new Pack.Segment(50, spent)), null);
        assertThatThrownBy(() -> editor.remove(noisy, 3)).hasMessageContaining("noise budget is spent");
    }

    @Test
    void anEmptiedPackHasNoSegmentSumsToZeroAndTakesValues() {
        List<BigDecimal> list = Samples.numbers(random, 4097);
        Pack pack = packer.pack(Amounts.of(list, 0));
        while (!list.isEmpty()) {
            list.remove(0);
            pack = editor.remove(pack, 0);
            assertThat(pack.segments()).hasSize(list.size() > 2 ? 2 : Math.min(1, list.size()));
            if (list.size() <= 2) {
                check(pack, list);
            }
        }
        check(editor.insert(pack, operand(BigDecimal.TEN, true), 0), List.of(BigDecimal.TEN));
    }

    @Test
    void aKeyedPackBehavesAsASortedMap() {
        TreeMap<Long, BigDecimal> map = new TreeMap<>();
        long[] rowKeys = {Long.MAX_VALUE, 5, Long.MIN_VALUE, 4, -1};
        List<BigDecimal> first = Samples.numbers(random, rowKeys.length);
        for (int i = 0; i < rowKeys.length; i++) {
            map.put(rowKeys[i], first.get(i));
        }
        Pack pack = packer.packByKey(Amounts.of(first, 0), rowKeys);
        for (int i = 0; i < 300; i++) {
            long key = random.nextInt(-40, 40);
            if (map.containsKey(key) && random.nextBoolean()) {
                map.remove(key);
                pack = editor.delete(pack, key);
            } else {
                map.put(key, Samples.number(random));
                pack = editor.put(pack, key, operand(map.get(key), i % 9 == 0));
            }
        }
        for (Pack each : List.of(pack, compactor.compact(pack))) {
            check(each, new ArrayList<>(map.values()));
            long[] chosen = random.longs(50, -50, 50).distinct().toArray();
            chosen[0] = Long.MAX_VALUE;
            List<BigDecimal> expected = Arrays.stream(chosen)
                    .filter(map::containsKey)
                    .mapToObj(map::get)
                    .toList();
            Total total = new Summation(keys.server())
                    .addWhere(each, RowKeys.of(chosen, chosen.length))
                    .total();
            assertThat(keys.owner().sum(total)).isEqualTo(Samples.sum(expected));
            assertThat(total.count()).isEqualTo(expected.size());
        }
    }

    @Test
    void badEditsNameTheirCause() {
        Pack pack = packer.pack(Amounts.of(Samples.numbers(random, 3), 0));
        Operand one = operand(BigDecimal.ONE, false);
        assertThatThrownBy(() -> editor.remove(pack, 3)).hasMessage("index 3 is out of range for a pack of 3 values");
        assertThatThrownBy(() -> editor.insert(pack, one, 4)).hasMessageContaining("out of range");
        assertThatThrownBy(() -> editor.insert(pack, one, -1)).hasMessageContaining("out of range");
        assertThatThrownBy(() -> editor.put(pack, 1, one)).hasMessageContaining("no row keys");
        assertThatThrownBy(() -> editor.insert(pack, operand(new BigDecimal("1.5"), false), 0))
                .hasMessageContaining("lose digits");
        assertThatThrownBy(() -> editor.insert(pack, operand(new BigDecimal("1.5"), true), 0))
                .hasMessageContaining("scale 1");
        assertThatThrownBy(() -> packer.packByKey(Amounts.of(Samples.numbers(random, 2), 0), new long[] {8, 8}))
                .hasMessageContaining("row key 8 occurs more than once");
    }

    @Test
    void aPackInTooManyPiecesIsNotCompacted() {
        Pack whole = packer.pack(Amounts.of(Collections.nCopies(5 * 4095, BigDecimal.ONE), 0));
        Runs.Builder backwards = new Runs.Builder();
        for (int index = (1 << 14); index >= 0; index--) {
            backwards.add(whole.slotMap().get(index), 1);
        }
        Pack scattered = new Pack(whole.keyId(), 0, 1, whole.segments(), backwards.build(), null);
        assertThatThrownBy(() -> compactor.compact(scattered)).hasMessageContaining("16385 pieces, and at most 16384");
    }
}
