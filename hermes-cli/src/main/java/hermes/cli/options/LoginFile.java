package hermes.cli.options;

import hermes.HermesException;
import hermes.core.keys.KeyFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

/**
 * The option file that mysql_config_editor writes: 4 unused bytes, 20 bytes that fold into an AES key, and then each
 * line encrypted on its own, after its length.
 */
record LoginFile(Path path) {
    private static final int STORED_KEY_BYTES = 20;
    private static final int KEY_BYTES = 16;

    /** Where the mysql client looks for it. */
    static LoginFile usual() {
        String named = System.getenv().getOrDefault("MYSQL_TEST_LOGIN_FILE", "");
        String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
        return new LoginFile(named.isEmpty() ? Path.of(home, ".mylogin.cnf") : Path.of(named));
    }

    /** Adds the client's usual groups, and that of the login path. */
    void read(String loginPath, ClientOptions options, Consumer<String> notes) {
        if (!new OptionFile(options, notes).read(path, text(), loginPath)) {
            throw HermesException.of(
                    "%s has no login path %s; mysql_config_editor print --all lists them", path, loginPath);
        }
    }

    /** The names of the options to which this file gives other values, when the mysql client reads it unasked. */
    List<String> wouldChange(ClientOptions options) {
        ClientOptions own = new ClientOptions();
        try {
            new OptionFile(own, note -> {}).read(path, text(), "client");
        } catch (HermesException unusable) {
            // The mysql client takes nothing from a file that is missing, exposed or not a login file, either.
            return List.of();
        }
        return own.values().entrySet().stream()
                .filter(option -> !option.getValue().equals(options.values().get(option.getKey())))
                .map(Map.Entry::getKey)
                .sorted()
                .toList();
    }

    private String text() {
        try {
            if (Files.exists(path) && !Files.isRegularFile(path)) {
                throw HermesException.of("cannot read the login file %s: not a regular file", path);
            }
            if (!PosixFilePermissions.toString(Files.getPosixFilePermissions(path))
                    .endsWith("-------")) {
                throw HermesException.of("the login file %s must be its owner's alone; run chmod 600 on it", path);
            }
            return decrypted(ByteBuffer.wrap(Files.readAllBytes(path)).order(ByteOrder.LITTLE_ENDIAN));
        } catch (IOException e) {
            throw new HermesException("cannot read the login file " + path + ": " + KeyFile.reason(e), e);
        } catch (GeneralSecurityException | BufferUnderflowException e) {
            throw new HermesException("the login file " + path + " is damaged, or not from mysql_config_editor", e);
        }
    }

    @SuppressWarnings("InsecureCryptoUsage") // The format is MySQL's. With the key in the file, it only obscures.
    private static String decrypted(ByteBuffer file) throws GeneralSecurityException {
        file.getInt();
        byte[] key = new byte[KEY_BYTES];
        for (int i = 0; i < STORED_KEY_BYTES; i++) {
            key[i % KEY_BYTES] ^= file.get();
        }
        Cipher aes = Cipher.getInstance("AES/ECB/PKCS5Padding");
        aes.init(Cipher.DECRYPT_MODE, new SecretKeySpec(key, "AES"));
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        while (file.hasRemaining()) {
            int length = file.getInt();
            if (length <= 0 || length > file.remaining()) {
                throw new BufferUnderflowException();
            }
            byte[] line = new byte[length];
            file.get(line);
            text.writeBytes(aes.doFinal(line));
        }
        return text.toString(StandardCharsets.UTF_8);
    }
}
