package hermes.seal;

import static hermes.seal.Commands.seal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.HermesException;
import hermes.core.format.ValueFormat;
import hermes.core.keys.KeyFolder;
import hermes.core.pack.Amounts;
import hermes.core.pack.Pack;
import hermes.core.pack.ParameterSet;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.ParameterException;

class SealCommandTest {
    private static final Oracle SEAL = Oracle.withSealKeys(ParameterSet.DEFAULT);
    private static final List<String> PUBLIC_FILES =
            List.of(SealFolder.PARAMETERS, SealFolder.PUBLIC, SealFolder.RELIN, SealFolder.GALOIS);

    @TempDir
    static Path owner;

    @TempDir
    Path scratch;

    private static String keyId;

    @BeforeAll
    static void importKeys() {
        keyId = seal("", "import-keys", SEAL.folder(), owner).strip();
    }

    @Test
    void exportGivesBackSealsFilesAndTheSecretKeyOnlyWhenAsked() throws IOException {
        Path open = scratch.resolve("open");
        assertThat(seal("", "export-keys", owner, open)).isEqualToIgnoringNewLines(keyId);
        assertThat(open.toFile().list()).containsExactlyInAnyOrderElementsOf(PUBLIC_FILES);
        for (String name : PUBLIC_FILES) {
            assertThat(Files.mismatch(open.resolve(name), SEAL.folder().resolve(name)))
                    .as(name)
                    .isEqualTo(-1);
        }
        seal("", "export-keys", "--secret", owner, scratch);
        Path secret = scratch.resolve(SealFolder.SECRET);
        assertThat(secret).hasBinaryContent(SEAL.file(SealFolder.SECRET));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(secret)))
                .isEqualTo("rw-------");
    }

    @Test
    void importWithoutTheSecretKeyGivesTheSameIdAndWarns() throws IOException {
        Path keys = scratch.resolve("keys");
        Commands.Output output = Commands.run("", "import-keys", copied(PUBLIC_FILES), keys);
        assertThat(output.out()).isEqualToIgnoringNewLines(keyId);
        assertThat(output.err()).contains("nothing shows that these keys belong together");
        assertThat(new KeyFolder(keys).secretFile()).doesNotExist();
        assertFails("secret.key: no such file", "", "export-keys", "--secret", keys, scratch.resolve("out"));
    }

    @Test
    void keysAreNeverOverwritten() {
        assertFails("never overwrites", "", "import-keys", SEAL.folder(), owner);
        assertFails("never overwrites", "", "export-keys", owner, SEAL.folder());
    }

    @ParameterizedTest
    @ValueSource(strings = {SealFolder.PUBLIC, SealFolder.RELIN, SealFolder.GALOIS})
    void importFindsOneWrongBitInAKey(String name) throws IOException {
        Path folder = copied(PUBLIC_FILES);
        Files.copy(SEAL.folder().resolve(SealFolder.SECRET), folder.resolve(SealFolder.SECRET));
        byte[] bytes = SEAL.file(name);
        // The first residue of the first polynomial; in the Galois keys, one empty place comes before it.
        bytes[
                Map.of(SealFolder.PUBLIC, 113, SealFolder.RELIN, 177, SealFolder.GALOIS, 185)
                        .get(name)] ^= 1;
        Files.write(folder.resolve(name), bytes);
        assertFails(name + " is damaged, or was not made from", "", "import-keys", folder, scratch.resolve("keys"));
        assertThat(scratch.resolve("keys")).doesNotExist();
    }

    @Test
    void importNeedsEveryRotationAndEveryFile() {
        Path few = Oracle.withSealKeys(ParameterSet.LARGE).folder();
        assertFails("lacks a rotation", "", "import-keys", few, scratch);
        assertFails("parameters.seal: no such file", "", "import-keys", scratch, scratch);
    }

    @Test
    void wrapNeedsAsManyCiphertextsAsTheCountSays() {
        String zero = SEAL.encrypt("encrypt", 0) + "\n";
        assertFails("standard input has 1", zero, "wrap", "pack", "--keys", owner, "--count", 4096);
        assertFails("line 2: --count 4095 needs 1", zero + zero, "wrap", "pack", "--keys", owner, "--count", 4095);
        assertThat(Commands.run(zero, "wrap", "pack", "--keys", owner, "--count", 30)
                        .err())
                .contains("--count is too large");
        assertFails("a pack holds from 0", zero, "wrap", "pack", "--keys", owner, "--count", Integer.MAX_VALUE);
        assertThatThrownBy(() -> seal(zero, "wrap", "pack", "--keys", owner)).isInstanceOf(ParameterException.class);
        assertThatThrownBy(() -> seal(zero, "wrap", "total", "--keys", owner)).isInstanceOf(ParameterException.class);
    }

    @Test
    void wrapChecksLayoutAndNoiseWhenItHasTheSecretKey() {
        long[] slots = new long[8192];
        slots[0] = 5;
        slots[4096] = 5;
        String five = SEAL.encrypt("encryptSymmetric", slots);
        assertThat(seal(seal(five, "wrap", "scalar", "--keys", owner, "--scale", 3), "unwrap"))
                .startsWith("{\"kind\":\"scalar\",\"keyId\":\"" + keyId + "\",\"parameters\":\"default\",\"scale\":3,");
        assertFails("does not decrypt as a pack", five, "wrap", "pack", "--keys", owner, "--count", 1);
        assertFails("does not decrypt as a factor", five, "wrap", "factor", "--keys", owner);
        assertFails("not fresh", SEAL.text("multiply", five, five), "wrap", "scalar", "--keys", owner);
    }

    @Test
    void unwrapTakesWhatTheMysqlClientPrintsAndKeepsRowKeysExact() {
        Pack pack = new KeyFolder(owner)
                .readPublicKeys()
                .packer()
                .packByKey(Amounts.of(List.of(BigDecimal.ONE), 0), new long[] {Long.MAX_VALUE});
        String escaped =
                Base64.getMimeEncoder().encodeToString(ValueFormat.write(pack)).replace("\r\n", "\\n");
        List<String> lines = seal("NULL\r\n\n" + escaped, "unwrap").lines().toList();
        assertThat(lines).hasSize(2).startsWith("null");
        assertThat(lines.get(1)).contains("\"rowKeys\":[{\"first\":\"9223372036854775807\",\"length\":1}]");
        assertFails("line 2: this is no Hermes ciphertext", "NULL\n42\n", "unwrap");
    }

    private Path copied(List<String> names) throws IOException {
        Path folder = Files.createDirectory(scratch.resolve("seal"));
        for (String name : names) {
            Files.copy(SEAL.folder().resolve(name), folder.resolve(name));
        }
        return folder;
    }

    private static void assertFails(String message, String input, Object... arguments) {
        assertThatThrownBy(() -> seal(input, arguments))
                .isInstanceOf(HermesException.class)
                .hasMessageContaining(message);
    }
}
