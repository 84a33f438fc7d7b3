package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.keys.KeyFolder;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.ParameterSet;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeysTest {
    @TempDir
    static Path folder;

    @BeforeAll
    static void generate() {
        new KeyFolder(folder.resolve("a")).create(KeyMaterial.generate(ParameterSet.DEFAULT), null);
        new KeyFolder(folder.resolve("b")).create(KeyMaterial.generate(ParameterSet.DEFAULT), "open".toCharArray());
    }

    @Test
    void aWriterEncryptsAndOnlyTheOwnerDecrypts() {
        Keys owner = Keys.open(folder.resolve("a"));
        Keys writer = Keys.open(folder.resolve("a/public"));
        byte[] pack = writer.encryptPack(List.of(new BigDecimal("1.5"), new BigDecimal("-4")), 2);
        assertThat(owner.decryptValues(pack)).containsExactly(new BigDecimal("1.50"), new BigDecimal("-4.00"));
        assertThat(owner.refresh(pack).length).isLessThan(pack.length * 51 / 100);
        assertThat(owner.decryptLong(writer.encryptFactor(Long.MIN_VALUE))).isEqualTo(Long.MIN_VALUE);
        assertThatThrownBy(() -> owner.decryptLong(pack)).hasMessageContaining("no long");
        assertThatThrownBy(() -> writer.decrypt(pack)).hasMessageContaining("needs the secret key");
    }

    @Test
    void threadsShareOneKeySet() {
        Keys owner = Keys.open(folder.resolve("a"));
        assertThat(IntStream.range(0, 200)
                        .parallel()
                        .map(i -> (int) owner.decryptLong(owner.encryptScalar(i)))
                        .toArray())
                .isEqualTo(IntStream.range(0, 200).toArray());
    }

    @Test
    void aWrongKeyOrPassphraseIsNamed() throws IOException {
        Path locked = folder.resolve("b");
        byte[] scalar = Keys.openPublic(folder.resolve("a")).encryptScalar(1);
        assertThatThrownBy(() -> Keys.open(locked, "open"::toCharArray).decrypt(scalar))
                .hasMessageContaining("under another key");
        assertThatThrownBy(() -> Keys.open(locked)).hasMessageContaining("under a passphrase");
        assertThatThrownBy(() -> Keys.open(locked, "shut"::toCharArray)).hasMessageContaining("passphrase is wrong");
        assertThatThrownBy(() -> Keys.open(folder.resolve("none"))).hasMessageContaining("hermes keygen");

        Path mixed = Files.createDirectory(folder.resolve("mixed"));
        Files.copy(locked.resolve("public/public.key"), mixed.resolve("public.key"));
        Files.copy(folder.resolve("a/secret.key"), mixed.resolve("secret.key"), StandardCopyOption.COPY_ATTRIBUTES);
        assertThatThrownBy(() -> Keys.open(mixed)).hasMessageContaining("is the wrong key");
    }
}
