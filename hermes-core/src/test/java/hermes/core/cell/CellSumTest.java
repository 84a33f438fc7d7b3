package hermes.core.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.format.CellFormat;
import hermes.core.pack.Amount;
import hermes.core.pack.ParameterSet;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CellSumTest {
    private final CellKey key = CellTest.key(ParameterSet.DEFAULT);
    private final CellEncryptor writer = new CellEncryptor(key);
    private final CellDecryptor owner = new CellDecryptor(key);
    private final Random random = new Random(2);

    private Cell cell(BigDecimal value) {
        return writer.encrypt(Amount.of(value));
    }

    private static CellTotal stored(CellSummation sum) {
        return (CellTotal) CellFormat.read(ByteBuffer.wrap(CellFormat.write(sum.total())));
    }

    private BigDecimal read(CellValue value) {
        return CellDecryptor.sum(value, tag -> owner);
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "3, 216", "1000, 64", "32768, 1", "40000, 1", "70000, 32"})
    void aSumIsThatOfBigDecimalAndNoLargerThanItsCells(int count, int weightBits) {
        CellSummation sum = new CellSummation();
        BigDecimal expected = BigDecimal.ZERO;
        for (int i = 0; i < count; i++) {
            BigDecimal value = new BigDecimal(CellTest.value(random), 2);
            BigDecimal weight = new BigDecimal(new BigInteger(weightBits, random), 3)
                    .multiply(BigDecimal.valueOf(random.nextBoolean() ? 1 : -1));
            sum.add(cell(value), weight);
            expected = expected.add(value.multiply(weight));
            if (i == count / 2) {
                assertThat(read(stored(sum))).isEqualTo(expected);
            }
        }
        assertThat(read(stored(sum))).isEqualTo(expected);
        assertThat(stored(sum).count()).isEqualTo(count);
        assertThat(CellFormat.write(sum.total()).length).isLessThan(Math.max(1000, count * Cell.BYTES));
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 50_000})
    void aListedOrFoldedPartIsAsItsDefinitionSays(int count) throws GeneralSecurityException {
        CellSummation sum = new CellSummation();
        BigInteger expected = BigInteger.ZERO;
        for (int i = 0; i < count; i++) {
            BigInteger value = CellTest.value(random);
            int weight = random.nextInt(-1000, 1000);
            sum.add(cell(new BigDecimal(value)), BigDecimal.valueOf(weight));
            expected = expected.add(value.multiply(BigInteger.valueOf(weight)));
        }
        CellTotal.Part part = stored(sum).parts().get(0);
        assertThat(part.folded() != null).isEqualTo(count > CellTotal.MAX_LISTED);
        BigInteger noise = CellTest.reference(ParameterSet.DEFAULT).phase(part).subtract(expected.shiftLeft(57));
        assertThat(noise.abs()).isLessThanOrEqualTo(BigInteger.valueOf(21 * part.weight()));
    }

    @ParameterizedTest
    @CsvSource({"true, 21, 1", "true, 21, -1", "false, -21, 1", "true, -21, 1"})
    void theWorstValueAndNoiseAreExactAtTheFullWeightAndBeyond(boolean most, int noise, int sign)
            throws GeneralSecurityException {
        BigInteger value = most ? CellTest.MOST : CellTest.LEAST;
        Cell worst =
                Cell.of(CellTest.reference(ParameterSet.DEFAULT).cell(key.tag(), new byte[12], 5, 0, value, noise));
        for (int copies : List.of(1, 1 << 16)) {
            CellSummation sum = new CellSummation();
            for (int i = 0; i < copies; i++) {
                sum.add(worst, BigDecimal.valueOf(sign));
            }
            BigInteger weight = BigInteger.valueOf(copies);
            while (weight.bitLength() < 55) {
                CellSummation doubled = new CellSummation();
                doubled.add(stored(sum), BigDecimal.ONE);
                doubled.add(stored(sum), BigDecimal.ONE);
                sum = doubled;
                weight = weight.shiftLeft(1);
                assertThat(stored(sum).parts())
                        .hasSize(Math.max(1, weight.shiftRight(51).intValue()));
                assertThat(read(stored(sum)))
                        .isEqualTo(new BigDecimal(value.multiply(weight).multiply(BigInteger.valueOf(sign))));
            }
            CellSummation scaled = new CellSummation();
            scaled.add(stored(sum), new BigDecimal("-0.37"));
            assertThat(read(stored(scaled))).isEqualTo(read(stored(sum)).multiply(new BigDecimal("-0.37")));
        }
    }

    @Test
    void heavyPositionsAreFoldedExactly() {
        CellSummation one = new CellSummation();
        one.add(cell(new BigDecimal(CellTest.MOST)), BigDecimal.valueOf((1 << 25) + 1));
        CellSummation sum = one;
        for (int i = 0; i < 25; i++) {
            CellSummation doubled = new CellSummation();
            doubled.add(stored(sum), BigDecimal.valueOf(i < 20 ? 2 : 1));
            doubled.add(stored(sum), BigDecimal.valueOf(i < 20 ? 0 : 1));
            sum = doubled;
        }
        for (int i = 0; i < CellTotal.MAX_LISTED; i++) {
            sum.add(cell(BigDecimal.ONE), BigDecimal.ONE);
        }
        assertThat(stored(sum).parts())
                .singleElement()
                .matches(part -> part.folded() != null && part.weight() > 1L << 50);
        assertThat(read(stored(sum)))
                .isEqualTo(read(stored(one))
                        .multiply(BigDecimal.valueOf(1 << 25))
                        .add(BigDecimal.valueOf(CellTotal.MAX_LISTED)));
    }

    @Test
    void scalesKeysListsAndTotalsMix() {
        CellKey other = CellTest.key(ParameterSet.LARGE);
        Map<KeyTag, CellDecryptor> owners = Map.of(key.tag(), owner, other.tag(), new CellDecryptor(other));
        CellList list = new CellList(List.of(
                new CellList.Term(cell(new BigDecimal("1.5")), new BigDecimal("-2.25")),
                new CellList.Term(new CellEncryptor(other).encrypt(Amount.of(7, 0)), new BigDecimal("1E+2"))));
        assertThat(CellDecryptor.sum(list, owners::get)).isEqualTo(new BigDecimal("696.625"));
        CellSummation inner = new CellSummation();
        inner.add(list, BigDecimal.TEN);
        inner.add(cell(new BigDecimal("9.00000")), BigDecimal.ZERO);
        CellSummation outer = new CellSummation();
        outer.add(stored(inner), new BigDecimal("100000000000000000000.5"));
        assertThat(stored(outer).count()).isEqualTo(3);
        assertThat(CellDecryptor.sum(stored(outer), owners::get))
                .isEqualTo(new BigDecimal("696625000000000000003483.125000"));
        assertThatThrownBy(() -> read(stored(outer))).hasMessageContaining("under another key");
    }

    @Test
    void manyWeightedTotalsShareFewParts() {
        CellSummation outer = new CellSummation();
        BigDecimal expected = BigDecimal.ZERO;
        for (int group = 0; group < 2000; group++) {
            CellSummation inner = new CellSummation();
            for (int i = 0; i < 100; i++) {
                inner.add(cell(BigDecimal.valueOf(i)), BigDecimal.valueOf(random.nextInt(100_000_000), 2));
            }
            BigDecimal weight = BigDecimal.valueOf(random.nextInt(1_000_000), 4);
            outer.add(inner.total(), weight);
            expected = expected.add(read(inner.total()).multiply(weight));
        }
        assertThat(stored(outer).parts()).hasSizeLessThan(12);
        assertThat(read(stored(outer))).isEqualTo(expected);
    }

    @Test
    void aLongListIsNotCopiedForEachPlaceOfALargeWeight() {
        CellSummation inner = new CellSummation();
        for (int i = 0; i < CellTotal.MAX_LISTED; i++) {
            inner.add(cell(BigDecimal.ONE), BigDecimal.ONE);
        }
        BigDecimal weight = new BigDecimal(BigInteger.TWO.pow(200).subtract(BigInteger.ONE));
        CellSummation outer = new CellSummation();
        outer.add(stored(inner), weight);
        assertThat(stored(outer).parts()).allMatch(part -> part.listed().isEmpty());
        assertThat(read(stored(outer))).isEqualTo(weight.multiply(BigDecimal.valueOf(CellTotal.MAX_LISTED)));
    }

    @Test
    void cellsInAnyOrderTakeBoundedMemory() {
        List<Cell> cells = new ArrayList<>();
        for (int seed = 0; seed < 300; seed++) {
            cells.add(new CellEncryptor(key).encrypt(Amount.of(seed, 0)));
        }
        CellSummation sum = new CellSummation();
        long most = 0;
        for (int round = 0; round < 9000; round++) {
            cells.forEach(cell -> sum.add(cell, BigDecimal.ONE));
            most = Math.max(most, sum.footprint());
        }
        assertThat(most).isLessThan(17 << 20);
        assertThat(read(stored(sum))).isEqualTo(BigDecimal.valueOf(9000L * 299 * 150));
    }

    @Test
    void whatIsPastALimitIsRefused() {
        Cell cell = cell(BigDecimal.ONE);
        for (String weight : List.of("1E+81", "1E-39", "1E+999999999")) {
            assertThatThrownBy(() -> new CellSummation().add(cell, new BigDecimal(weight)))
                    .hasMessageContaining("at most 81 digits");
        }
        CellSummation sum = new CellSummation();
        assertThatThrownBy(() -> IntStream.range(0, 38)
                        .forEach(scale -> sum.add(
                                cell, new BigDecimal(BigInteger.TWO.pow(200).subtract(BigInteger.ONE), scale))))
                .hasMessageContaining("more than 128 parts");
        assertThatThrownBy(sum::total).hasMessageContaining("a term was refused");
    }

    @Test
    void afterATotalWithADamagedCellOnlyCellsAreRead() {
        Cell sound = cell(BigDecimal.TEN);
        CellSummation honest = new CellSummation();
        honest.add(sound, BigDecimal.ONE);
        for (int bit = Byte.SIZE * 4; bit < Byte.SIZE * 40; bit++) {
            byte[] bytes = sound.bytes();
            bytes[bit / 8] ^= (byte) (1 << bit % 8);
            CellSummation sum = new CellSummation();
            sum.add(Cell.of(bytes), BigDecimal.ONE);
            CellDecryptor reader = new CellDecryptor(key);
            assertThatThrownBy(() -> CellDecryptor.sum(stored(sum), tag -> reader))
                    .hasMessageContaining("does not decrypt");
            assertThatThrownBy(() -> CellDecryptor.sum(stored(honest), tag -> reader))
                    .hasMessageContaining("have stopped decrypting");
            assertThat(reader.read(sound)).isEqualTo(Amount.of(10, 0));
        }
    }
}
