package hermes.core.cell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.TestKeys;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.Amount;
import hermes.core.pack.ParameterSet;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CellTest {
    static final BigInteger LEAST = BigInteger.TWO.pow(63).negate();
    static final BigInteger MOST = BigInteger.TWO.pow(64).subtract(BigInteger.ONE);

    private final CellKey key = key(ParameterSet.DEFAULT);
    private final CellDecryptor owner = new CellDecryptor(key);

    static CellKey key(ParameterSet parameters) {
        KeyMaterial material = TestKeys.of(parameters).material();
        return new CellKey(material.id(), material.secretKey());
    }

    static ReferenceCells reference(ParameterSet parameters) throws GeneralSecurityException {
        return new ReferenceCells(TestKeys.of(parameters).material().secretKey().reveal());
    }

    /** Two thirds are at the ends of the range. */
    static BigInteger value(Random random) {
        return switch (random.nextInt(6)) {
            case 0, 1 -> LEAST;
            case 2, 3 -> MOST;
            case 4 -> BigInteger.valueOf(random.nextLong() >> random.nextInt(64));
            default -> new BigInteger(64, random);
        };
    }

    @ParameterizedTest
    @EnumSource(ParameterSet.class)
    void cellsAreAsTheirDefinitionSays(ParameterSet parameters) throws GeneralSecurityException {
        ReferenceCells reference = reference(parameters);
        CellEncryptor writer = new CellEncryptor(key(parameters));
        CellDecryptor reader = new CellDecryptor(key(parameters));
        Random random = new Random(1);
        Set<BigInteger> noises = new HashSet<>();
        for (int i = 0; i < 3 * CellScheme.DEGREE; i++) {
            Amount amount = Amount.of(new BigDecimal(value(random), i < 2 * CellScheme.DEGREE ? 2 : i % 31));
            byte[] cell = writer.encrypt(amount).bytes();
            assertThat(reader.read(Cell.of(cell)).toBigDecimal()).isEqualTo(amount.toBigDecimal());
            if (i % 431 == 0 || i % CellScheme.DEGREE == CellScheme.DEGREE - 1) {
                noises.add(reference.phase(cell).subtract(amount.unscaled().shiftLeft(57)));
            }
        }
        assertThat(noises).hasSizeGreaterThan(5).allMatch(noise -> noise.abs().compareTo(BigInteger.valueOf(21)) <= 0);
        assertThat(TestKeys.of(parameters).material().id().toString())
                .startsWith(writer.encrypt(Amount.of(0, 0)).key().toString());
    }

    @Test
    void theReferencesCellsReadAtTheEndsOfEveryRange() throws GeneralSecurityException {
        ReferenceCells reference = reference(ParameterSet.DEFAULT);
        byte[] seed = "twelve bytes".getBytes(StandardCharsets.US_ASCII);
        for (BigInteger value : List.of(LEAST, BigInteger.ONE.negate(), BigInteger.ZERO, LEAST.negate(), MOST)) {
            for (int noise : List.of(-21, 0, 21)) {
                for (int index : List.of(0, 1, 8191)) {
                    Cell cell = Cell.of(reference.cell(key.tag(), seed, index, 30, value, noise));
                    assertThat(owner.read(cell).toBigDecimal()).isEqualTo(new BigDecimal(value, 30));
                }
            }
        }
        for (byte[] beyond : List.of(
                reference.cell(key.tag(), seed, 2, 0, MOST.add(BigInteger.ONE), 0),
                reference.cell(key.tag(), seed, 3, 0, LEAST.subtract(BigInteger.ONE), 0),
                reference.cell(key.tag(), seed, 4, 0, BigInteger.ONE, -22))) {
            assertThatThrownBy(() -> owner.read(Cell.of(beyond))).hasMessageContaining("does not decrypt");
        }
    }

    @Test
    void aCellWithAnyBitChangedIsRefusedBeforeItIsDecrypted() {
        byte[] cell = new CellEncryptor(key).encrypt(Amount.of(7, 2)).bytes();
        for (int bit = 0; bit < Byte.SIZE * Cell.BYTES; bit++) {
            byte[] changed = cell.clone();
            changed[bit / 8] ^= (byte) (1 << bit % 8);
            assertThatThrownBy(() -> owner.read(Cell.of(changed)))
                    .hasMessageContaining(
                            bit < 8 ? "no Hermes cell" : bit < 32 ? "under another key" : "MAC does not match");
        }
        assertThatThrownBy(() -> Cell.of(Arrays.copyOf(cell, 47))).hasMessageContaining("cut short");
        assertThat(owner.read(Cell.of(cell))).isEqualTo(Amount.of(7, 2));
    }

    @Test
    void noPositionIsUsedTwiceByThreadsOrByWriters() {
        List<CellEncryptor> writers = List.of(new CellEncryptor(key), new CellEncryptor(key));
        Map<Seed, Set<Integer>> used = IntStream.range(0, 12 * CellScheme.DEGREE)
                .parallel()
                .mapToObj(i -> writers.get(i % 2).encrypt(Amount.of(i, 0)))
                .collect(Collectors.groupingBy(Cell::seed, Collectors.mapping(Cell::index, Collectors.toSet())));
        assertThat(used)
                .hasSize(12)
                .allSatisfy((seed, indexes) -> assertThat(indexes).hasSize(CellScheme.DEGREE));
    }

    @Test
    void theKeyDerivationIsThatOfRfc5869() {
        // Its third test case, which has no salt and no info.
        byte[] secret = new byte[22];
        Arrays.fill(secret, (byte) 0x0b);
        assertThat(HexFormat.of().formatHex(new Hkdf(secret).key("")))
                .isEqualTo("8da4e775a563c18f715f802a063c5a31b8a11f5c5ee1879ec3454e5f3c738d2d");
    }
}
