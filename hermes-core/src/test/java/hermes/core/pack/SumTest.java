package hermes.core.pack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.TestKeys;
import hermes.core.bfv.Ciphertext;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SumTest {
    private final TestKeys keys = TestKeys.of(ParameterSet.DEFAULT);
    private final Packer packer = keys.server().packer();
    private final Arithmetic arithmetic = new Arithmetic(keys.server());
    private final Random random = new Random(11);

    /** The last two are the extremes of row 1. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "9223372036854775807",
                "-9223372036854775808",
                "18446744073709551615",
                "2147483647",
                "-2147483648"
            })
    void aBillionExtremeValuesSumExactlyInSeveralParts(BigDecimal extreme) {
        Value total = new Summation(keys.server())
                .add(packer.pack(Amounts.of(Collections.nCopies(4096, extreme), 0)))
                .total();
        for (int i = 0; i < 18; i++) {
            total = arithmetic.add(total, total);
        }
        assertThat(total.count()).isEqualTo(1L << 30);
        assertThat(total.ciphertexts()).hasSize(16);
        assertThat(keys.owner().sum(total)).isEqualTo(extreme.multiply(BigDecimal.valueOf(1L << 30)));
    }

    @Test
    void aSumOpensAPartWhenNoiseWouldRunOut() {
        Ciphertext c = packer.scalar(Amount.of(5, 0)).ciphertext();
        Scalar noisy = new Scalar(packer.keyId(), 0, new Ciphertext(c.c0(), c.c1(), 0x1.8p110));
        Summation sum = new Summation(keys.server());
        IntStream.range(0, 5).forEach(i -> sum.add(noisy));
        assertThat(sum.total().parts()).hasSize(3);
        assertThat(keys.owner().sum(sum.total())).isEqualTo("25");
    }

    @ParameterizedTest
    @EnumSource(ParameterSet.class)
    void packsScalarsAndTotalsOfAnyScaleMix(ParameterSet parameters) {
        TestKeys own = TestKeys.of(parameters);
        List<BigDecimal> numbers = Samples.numbers(random, 9000);
        PlainSum plain = new PlainSum();
        numbers.forEach(number -> plain.add(Amount.of(number)));
        plain.add(Amount.of(-5, 3));
        Total total = new Summation(own.server())
                .add(own.owner().packer().pack(Amounts.of(numbers, 0)))
                .add(own.server().packer().total(plain))
                .add(own.server().packer().scalar(Amount.of(125, 2)))
                .total();
        assertThat(own.owner().sum(total))
                .isEqualTo(Samples.sum(numbers).multiply(BigDecimal.valueOf(2)).add(new BigDecimal("1.245")));
        assertThat(total.count()).isEqualTo(18_002);
    }

    @Test
    void packsAddValueByValueWhateverTheirSlotMaps() {
        List<BigDecimal> a = Samples.numbers(random, 6);
        List<BigDecimal> b = Samples.numbers(random, 5);
        Pack edited = new Editor(keys.server()).remove(packer.pack(Amounts.of(a, 0)), 2);
        a.remove(2);
        Pack sum = (Pack) arithmetic.add(arithmetic.add(edited, edited), packer.pack(Amounts.of(b, 0)));
        assertThat(keys.owner().values(sum))
                .isEqualTo(IntStream.range(0, 5)
                        .mapToObj(i -> a.get(i).add(a.get(i)).add(b.get(i)))
                        .toList());
    }

    @Test
    void addingPacksIsRefusedBeforeItCouldWrap() {
        Value pack = packer.pack(Amounts.of(Collections.nCopies(4095, Samples.MAX_UNSIGNED), 0));
        for (int i = 0; i < 14; i++) {
            pack = arithmetic.add(pack, pack);
        }
        Value heavy = pack;
        assertThat(keys.owner().sum(new Summation(keys.server()).add(heavy).total()))
                .isEqualTo(Samples.MAX_UNSIGNED.multiply(BigDecimal.valueOf(4095L << 14)));
        assertThatThrownBy(() -> arithmetic.add(heavy, heavy)).hasMessageContaining("might not be exact");
    }

    @Test
    void productsAndTheirSumsAreExact() {
        List<BigDecimal> extremes = List.of(Samples.MAX, Samples.MIN, Samples.MAX_UNSIGNED, BigDecimal.ZERO);
        Summation sum = new Summation(keys.server());
        BigDecimal expected = BigDecimal.ZERO;
        for (int i = 0; i < 60; i++) {
            BigDecimal a = i < 16 ? extremes.get(i / 4) : Samples.number(random);
            BigDecimal b = i < 16 ? extremes.get(i % 4) : Samples.number(random);
            Factor product = arithmetic.multiply(packer.factor(Amount.of(a)), packer.factor(Amount.of(b)));
            assertThat(keys.owner().sum(product)).isEqualTo(a.multiply(b));
            sum.add(product);
            expected = expected.add(a.multiply(b));
        }
        Value total = sum.total();
        for (int i = 0; i < 12; i++) {
            total = arithmetic.add(total, total);
        }
        assertThat(keys.owner().sum(total)).isEqualTo(expected.multiply(BigDecimal.valueOf(4096)));
    }

    @Test
    void aSecondProductIsTooDeepByDefault() {
        Factor x = packer.factor(Amount.of(15, 1));
        Factor square = arithmetic.multiply(x, x);
        assertThat(keys.owner().sum(square)).isEqualTo("2.25");
        assertThatThrownBy(() -> arithmetic.multiply(square, x)).hasMessageContaining("too deep");
    }

    @Test
    void theLargeSetMultipliesFourValuesAndNoMore() {
        TestKeys large = TestKeys.of(ParameterSet.LARGE);
        Arithmetic deep = new Arithmetic(large.server());
        Factor x = large.server().packer().factor(Amount.of(Samples.MAX_UNSIGNED));
        Factor fourth = deep.multiply(deep.multiply(deep.multiply(x, x), x), x);
        for (int i = 0; i < 6; i++) {
            fourth = (Factor) deep.add(fourth, fourth);
        }
        Factor full = fourth;
        assertThat(large.owner().sum(full))
                .isEqualTo(Samples.MAX_UNSIGNED.pow(4).multiply(BigDecimal.valueOf(64)));
        assertThatThrownBy(() -> deep.add(full, full)).hasMessageContaining("might not be exact");
        assertThatThrownBy(() -> deep.multiply(full, x)).hasMessageContaining("too deep");
    }

    @Test
    void decryptionChecksTheAuxiliarySlotAgainstThePayload() {
        Ciphertext noSum = packer.scalar(Amount.of(5, 0)).ciphertext();
        Pack pack = Pack.ordered(packer.keyId(), 0, 1, List.of(new Pack.Segment(1, noSum)), null);
        assertThatThrownBy(() -> keys.owner().values(pack))
                .hasMessage(Ciphertext.undecryptable().getMessage());
    }

    @Test
    void amountsKeepEveryDigitOrAreRefused() {
        assertThat(Amount.of(new BigDecimal("12.500"), 1).toBigDecimal()).isEqualTo("12.5");
        assertThat(Amount.of(new BigDecimal("1E+19")).toBigDecimal()).isEqualTo("10000000000000000000");
        for (String tooLarge : List.of("18446744073709551616", "-9223372036854775809", "1E+999999999")) {
            assertThatThrownBy(() -> Amount.of(new BigDecimal(tooLarge))).hasMessageContaining("too large");
        }
        assertThatThrownBy(() -> Amount.of(new BigDecimal("1E-999999999"), 2)).hasMessageContaining("lose digits");
        assertThatThrownBy(() -> new Amount(5, true, 0)).isInstanceOf(IllegalArgumentException.class);
        Ciphertext any = packer.factor(Amount.of(3, 0)).ciphertext();
        assertThatThrownBy(() -> new Factor(packer.keyId(), 128, 1, 1, any)).hasMessageContaining("scale");
        Amounts mixed = new Amounts(0);
        mixed.add(Amount.of(-3, 0));
        mixed.add(Amount.of(125, 2));
        assertThat(keys.owner().values(packer.pack(mixed)))
                .containsExactly(new BigDecimal("-3.00"), new BigDecimal("1.25"));
    }
}
