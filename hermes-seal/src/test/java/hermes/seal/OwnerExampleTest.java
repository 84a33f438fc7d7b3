package hermes.seal;

import static hermes.seal.Commands.seal;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.core.format.ValueFormat;
import hermes.core.keys.KeyFolder;
import hermes.core.pack.Amount;
import hermes.core.pack.Arithmetic;
import hermes.core.pack.Compactor;
import hermes.core.pack.Editor;
import hermes.core.pack.Factor;
import hermes.core.pack.Pack;
import hermes.core.pack.ParameterSet;
import hermes.core.pack.PublicKeys;
import hermes.core.pack.Scalar;
import hermes.core.pack.Summation;
import hermes.core.pack.Total;
import hermes.core.pack.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Node example: SEAL makes the keys, encrypts and decrypts, and Hermes evaluates with no secret key. */
class OwnerExampleTest {
    private static final BigInteger SMALLEST = BigInteger.valueOf(Long.MIN_VALUE);
    private static final BigInteger LARGEST = BigInteger.TWO.pow(64).subtract(BigInteger.ONE);

    @TempDir
    static Path folder;

    private static Path sealKeys;
    private static Path serverKeys;
    private static PublicKeys server;

    private record Result(int status, String out, String err) {}

    @BeforeAll
    static void makeKeys() throws Exception {
        sealKeys = folder.resolve("seal");
        owner("", "keygen", sealKeys);
        seal("", "import-keys", sealKeys, folder.resolve("keys"));
        serverKeys = folder.resolve("keys/public");
        server = new KeyFolder(serverKeys).readPublicKeys();
    }

    @Test
    void editsAndSumsComeBackExact() throws Exception {
        Random random = new Random(1);
        List<BigInteger> column = new ArrayList<>(List.of(SMALLEST, LARGEST, BigInteger.ZERO, BigInteger.valueOf(-7)));
        Stream.generate(() -> new BigInteger(64, random)).limit(5000).forEach(column::add);
        Pack pack = (Pack)
                wrap(column, "pack", "--scale", 2, "--count", column.size()).get(0);
        Scalar smallest =
                (Scalar) wrap(List.of(SMALLEST), "scalar", "--scale", 2).get(0);

        Editor editor = new Editor(server);
        pack = editor.insert(pack, new Editor.Operand.Encrypted(smallest), 3);
        column.add(3, SMALLEST);
        pack = editor.insert(pack, new Editor.Operand.Plain(Amount.of(5, 2)), 4500);
        column.add(4500, BigInteger.valueOf(5));
        pack = editor.remove(pack, 10);
        column.remove(10);
        Scalar finer = server.packer().scalar(Amount.of(-1, 4));
        Total total = new Summation(server).add(pack).add(finer).total();
        assertThat(total.parts()).hasSize(3);

        List<BigDecimal> values =
                column.stream().map(value -> new BigDecimal(value, 2)).toList();
        String listed = values.stream().map(BigDecimal::toPlainString).collect(Collectors.joining(","));
        BigDecimal sum = values.stream().reduce(new BigDecimal("-0.0001"), BigDecimal::add);
        Value compact = new Compactor(server).compact(pack);
        Value nothing = new Summation(server)
                .add(wrap(List.of(), "pack", "--count", 0).get(0))
                .total();
        assertThat(owner(unwrap(total, pack, compact, finer, nothing) + "null\n", "decrypt", sealKeys)
                        .lines())
                .containsExactly(sum.toPlainString(), listed, listed, "-0.0001", "0", "NULL");
    }

    @Test
    void productsAndTheirSumsComeBackExact() throws Exception {
        List<Value> factors = wrap(List.of(SMALLEST, LARGEST), "factor");
        Factor product = new Arithmetic(server).multiply((Factor) factors.get(0), (Factor) factors.get(1));
        Total total = new Summation(server)
                .add(product)
                .add(product)
                .add(factors.get(1))
                .total();
        BigInteger exact = SMALLEST.multiply(LARGEST);
        assertThat(owner(unwrap(product, total), "decrypt", sealKeys).lines())
                .containsExactly(exact.toString(), exact.add(exact).add(LARGEST).toString());
    }

    @Test
    void aWrongKeyOrCountIsAnErrorAndNoNumber() throws Exception {
        List<BigInteger> column = List.of(BigInteger.ONE, BigInteger.TWO);
        Value miscounted = wrap(column, "pack", "--count", 1).get(0);
        Value total = new Summation(server).add(miscounted).total();
        Path otherKeys = Oracle.withSealKeys(ParameterSet.DEFAULT).folder();
        for (Result result :
                List.of(node(unwrap(miscounted), "decrypt", sealKeys), node(unwrap(total), "decrypt", otherKeys))) {
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.out()).isEmpty();
            assertThat(result.err()).contains("does not decrypt");
        }
    }

    @Test
    void theOwnerRefusesToLoseAKeyOrADigit() throws Exception {
        assertThat(node("", "keygen", sealKeys).err()).contains("EEXIST");
        assertThat(node("1\n" + LARGEST.add(BigInteger.ONE), "encrypt", sealKeys))
                .isEqualTo(new Result(1, "", "line 2 is no 64-bit integer\n"));
    }

    private static List<Value> wrap(List<BigInteger> numbers, String kind, Object... options) throws Exception {
        String input = numbers.stream().map(number -> number + "\n").collect(Collectors.joining());
        Object[] arguments = Stream.concat(Stream.of("wrap", kind, "--keys", serverKeys), Stream.of(options))
                .toArray();
        return seal(owner(input, "encrypt", sealKeys, kind), arguments)
                .lines()
                .map(line ->
                        ValueFormat.read(ByteBuffer.wrap(Base64.getDecoder().decode(line))))
                .toList();
    }

    private static String unwrap(Value... values) {
        return seal(
                Stream.of(values)
                        .map(value -> Base64.getEncoder().encodeToString(ValueFormat.write(value)))
                        .collect(Collectors.joining("\n")),
                "unwrap");
    }

    private static String owner(String input, Object... arguments) throws Exception {
        Result result = node(input, arguments);
        assertThat(result.status()).as(result.err()).isZero();
        return result.out();
    }

    private static Result node(String input, Object... arguments) throws Exception {
        List<String> command = new ArrayList<>(
                List.of("node", Oracle.EXAMPLE.resolve("owner.js").toString()));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        Process process = new ProcessBuilder(command)
                .redirectInput(Files.writeString(folder.resolve("in"), input).toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("owner.js ends").isTrue();
            return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
        } finally {
            process.destroy();
        }
    }
}
