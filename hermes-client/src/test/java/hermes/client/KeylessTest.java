package hermes.client;

import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeylessTest {
    private static final long[] MARKED = {
        7_311_894_402_551_677L, 5_902_771_348_119_263L, 8_455_120_937_664_091L, 6_178_233_590_847_412L
    };
    private static final long SENT_IN_THE_CLEAR = 4_620_981_755_302_849L;

    @Test
    void theServerNeverHoldsAValueOrTheSecretKey() throws IOException, SQLException {
        try (Sandbox sandbox = Sandbox.throwaway()
                .engine(Engine.MYSQL)
                .serviceOptions("--no-warm-up")
                .serviceJvmOptions("-XX:-UseFMA")
                .mysqldOptions("--general-log=1", "--general-log-file=general.log", "--innodb-redo-log-capacity=32M")
                .start()) {
            Keys owner = Keys.open(sandbox.keys());
            Keys writer = Keys.openPublic(sandbox.keys().resolve("public"));
            Hermes hermes = Hermes.of(sandbox.dataSource(), owner);
            sql(sandbox, "CREATE TABLE p (c LONGBLOB)");
            sql(
                    sandbox,
                    "INSERT INTO p VALUES (?), (?)",
                    owner.encryptPack(MARKED[0], MARKED[1]),
                    writer.encryptPack(MARKED[2], 1));
            sql(sandbox, "UPDATE p SET c = HERMES_PACK_ADD(c, ?, 0)", (Object) writer.encryptScalar(MARKED[3]));
            sql(sandbox, "UPDATE p SET c = HERMES_PACK_COMPACT(HERMES_PACK_RMV(c, 2))");
            long sum = MARKED[0] + MARKED[2] + 2 * MARKED[3];
            assertThat(hermes.decrypt("SELECT HERMES_PACK_GLOBAL_SUM(c) FROM p"))
                    .contains(BigDecimal.valueOf(sum));
            assertThatThrownBy(() -> sql(sandbox, "UPDATE p SET c = HERMES_PACK_ADD(c, ?, 9)", (Object)
                            writer.encryptScalar(MARKED[3])))
                    .hasMessageContaining("out of range");

            hermes.load("t")
                    .rows(
                            List.of(new Column.Encrypted("v", 0)),
                            List.of(List.of(MARKED[0])).iterator());
            EncryptedTable table = hermes.table("t");
            table.insert(Map.of("v", MARKED[1]));
            table.update(1, Map.of("v", MARKED[2]));
            table.refresh(rows -> {});
            assertThatThrownBy(() -> table.sum(SumQuery.of().where("v > " + MARKED[3])))
                    .hasMessageContaining("it is encrypted");
            assertThat(table.sum(SumQuery.of()).get(0).sums().get("v").sum())
                    .isEqualTo(BigDecimal.valueOf(MARKED[1] + MARKED[2]));

            sql(sandbox, "CREATE TABLE clear (v BIGINT)");
            sql(sandbox, "INSERT INTO clear VALUES (?)", SENT_IN_THE_CLEAR);
            sandbox.database().close();

            List<String> secrets = new ArrayList<>(keyForms(sandbox.keys().resolve("secret.key")));
            Stream.concat(Arrays.stream(MARKED).boxed(), Stream.of(sum))
                    .forEach(value -> secrets.addAll(numberForms(value)));
            assertThat(filesWith(sandbox, secrets)).containsExactly("secret.key");
            assertThat(filesWith(sandbox, numberForms(SENT_IN_THE_CLEAR)))
                    .contains("general.log", "clear.ibd")
                    .anyMatch(name -> name.startsWith("binlog."));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SUM_BFV",
                "DEC_SINGULAR",
                "DEC_SINGULAR_BFV",
                "DEC_VECTOR_SUMMABLE",
                "DEC_VECTOR",
                "DEC_SUM",
                "PACK_REFRESH"
            })
    void aFunctionThatNeedsTheSecretKeyNamesTheRemedy(String function) throws IOException, SQLException {
        Sandbox sandbox = Servers.of(Engine.MYSQL);
        assertThatThrownBy(() -> sql(
                        sandbox, "SELECT HERMES_" + function + "(c) FROM (SELECT HERMES_PACK_CONVERT(1) AS c) AS p"))
                .hasMessageContainingAll("HERMES_" + function, "no secret key", "hermes decrypt");
    }

    /** As text, and as the low seven bytes in both orders: InnoDB flips the top bit of an integer. */
    private static List<String> numberForms(long value) {
        byte[] big = Arrays.copyOfRange(ByteBuffer.allocate(8).putLong(value).array(), 1, 8);
        byte[] little = Arrays.copyOf(
                ByteBuffer.allocate(8)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putLong(value)
                        .array(),
                7);
        return List.of(Long.toString(value), latin1(big), latin1(little));
    }

    /** A stretch of the key's coefficients: raw, in hexadecimal, and in base64 at each alignment. */
    private static List<String> keyForms(Path file) throws IOException {
        byte[] key = Arrays.copyOfRange(Files.readAllBytes(file), 100, 220);
        String hex = HexFormat.of().formatHex(key);
        List<String> forms = new ArrayList<>(List.of(latin1(key), hex, hex.toUpperCase(Locale.ROOT)));
        for (int shift = 0; shift < 3; shift++) {
            forms.add(Base64.getEncoder().encodeToString(Arrays.copyOfRange(key, shift, shift + 117)));
        }
        return forms;
    }

    /** Searches all in the sandbox's folder: data, binary log, general log, both servers' logs, and the keys. */
    private static Set<String> filesWith(Sandbox sandbox, List<String> needles) throws IOException {
        Set<String> names = new TreeSet<>();
        try (Stream<Path> files = Files.walk(sandbox.folder())) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String contents = latin1(Files.readAllBytes(file));
                if (needles.stream().anyMatch(contents::contains)) {
                    names.add(file.getFileName().toString());
                }
            }
        }
        return names;
    }

    private static String latin1(byte[] bytes) {
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }
}
