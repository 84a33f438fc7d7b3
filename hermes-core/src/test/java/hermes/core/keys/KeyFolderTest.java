package hermes.core.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.TestKeys;
import hermes.core.bfv.SecretKey;
import hermes.core.pack.Amount;
import hermes.core.pack.ParameterSet;
import hermes.core.pack.Unpacker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyFolderTest {
    private final KeyMaterial material = TestKeys.of(ParameterSet.DEFAULT).material();

    @TempDir
    Path directory;

    private KeyFolder create(String name, String passphrase) {
        KeyFolder folder = new KeyFolder(directory.resolve(name));
        folder.create(material, passphrase == null ? null : passphrase.toCharArray());
        return folder;
    }

    private static SecretKey secret(KeyFolder folder, String passphrase) {
        return KeyFolder.readSecretKey(folder.secretFile(), () -> passphrase.toCharArray())
                .key();
    }

    @Test
    void theSecretKeyIsPrivateAndApartFromWhatGoesToTheServer() throws IOException {
        KeyFolder folder = create("keys", null);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.secretFile())))
                .isEqualTo("rw-------");
        try (Stream<Path> files = Files.list(folder.publicFolder())) {
            assertThat(files.map(file -> file.getFileName().toString()))
                    .containsExactlyInAnyOrder("public.key", "evaluation.key");
        }
        var scalar =
                new KeyFolder(folder.publicFolder()).readPublicKeys().packer().scalar(Amount.of(42, 0));
        assertThat(new Unpacker(material.id(), secret(folder, null)).sum(scalar))
                .isEqualTo("42");
    }

    @Test
    void keysAreNeverOverwritten() throws IOException {
        KeyFolder folder = create("keys", null);
        byte[] before = Files.readAllBytes(folder.secretFile());
        assertThatThrownBy(() -> create("keys", "other")).hasMessageContaining("never overwrites");
        assertThat(folder.secretFile()).hasBinaryContent(before);
    }

    @Test
    void aPassphraseOpensTheKeyInEitherUnicodeFormAndAnotherDoesNot() {
        KeyFolder folder = create("keys", "caf\u00e9");
        assertThat(secret(folder, "cafe\u0301").reveal())
                .isEqualTo(material.secretKey().reveal());
        assertThatThrownBy(() -> secret(folder, "cafe")).hasMessageContainingAll("secret.key", "passphrase is wrong");
    }

    @Test
    void aSecretKeyThatOthersCanReadIsRefused() throws IOException {
        KeyFolder folder = create("keys", null);
        Files.setPosixFilePermissions(folder.secretFile(), PosixFilePermissions.fromString("rw-r-----"));
        assertThatThrownBy(() -> secret(folder, null)).hasMessageContaining("chmod 600");
    }

    @Test
    void aDamagedMisplacedOrForeignFileIsNamed() throws IOException {
        KeyFolder folder = create("keys", null);
        byte[] bytes = Files.readAllBytes(folder.secretFile());
        bytes[100] ^= 1;
        Files.write(folder.secretFile(), bytes);
        assertThatThrownBy(() -> secret(folder, null)).hasMessageContainingAll("secret.key", "damaged");

        KeyFolder other = new KeyFolder(directory.resolve("other"));
        other.create(KeyMaterial.generate(ParameterSet.DEFAULT), null);
        Path evaluation = folder.publicFolder().resolve("evaluation.key");
        Files.copy(other.publicFolder().resolve("evaluation.key"), evaluation, StandardCopyOption.REPLACE_EXISTING);
        assertThatThrownBy(folder::readPublicKeys).hasMessageContaining("belongs to key");
        Files.copy(other.secretFile(), evaluation, StandardCopyOption.REPLACE_EXISTING);
        assertThatThrownBy(folder::readPublicKeys).hasMessageContainingAll("evaluation.key", "wrong kind");
    }
}
