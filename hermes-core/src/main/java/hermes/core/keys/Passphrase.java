package hermes.core.keys;

import hermes.HermesException;
import java.io.Console;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where commands get a passphrase: the first line of the file that HERMES_PASSPHRASE_FILE names, else
 * HERMES_PASSPHRASE, else the terminal. There is no flag for it, since other users can see arguments.
 */
public final class Passphrase {
    private Passphrase() {}

    /** The passphrase of an existing key. */
    public static char[] ask(Path keyFile) {
        char[] given = fromEnvironment();
        return given != null ? given : prompt("Passphrase for " + keyFile + ": ");
    }

    /** A passphrase for a new key, typed twice if it is typed. */
    public static char[] choose() {
        char[] given = fromEnvironment();
        if (given != null) {
            return given;
        }
        char[] typed = prompt("New passphrase: ");
        if (!Arrays.equals(typed, prompt("The same again: "))) {
            throw new HermesException("the two passphrases differ");
        }
        return typed;
    }

    private static char @Nullable [] fromEnvironment() {
        String file = System.getenv("HERMES_PASSPHRASE_FILE");
        if (file != null) {
            String text = KeyFile.read(
                    Path.of(file), bytes -> StandardCharsets.UTF_8.decode(bytes).toString());
            return decoded(
                    text.replace("\uFEFF", "").lines().findFirst().orElse("").toCharArray());
        }
        String passphrase = System.getenv("HERMES_PASSPHRASE");
        return passphrase == null ? null : decoded(passphrase.toCharArray());
    }

    @SuppressWarnings("SystemConsoleNull") // It is null without a terminal on Java 17, and again from Java 25.
    private static char[] prompt(String text) {
        Console console = System.console();
        char[] typed = console == null ? null : console.readPassword("%s", text);
        if (typed == null) {
            throw new HermesException("a passphrase is needed, and there is no terminal to ask on;"
                    + " set HERMES_PASSPHRASE_FILE or HERMES_PASSPHRASE");
        }
        return decoded(typed);
    }

    /** Bytes that the locale cannot decode all become one character: the key would open under no other locale. */
    private static char[] decoded(char[] passphrase) {
        if (new String(passphrase).contains("\uFFFD")) {
            throw new HermesException("the passphrase has characters that this locale cannot read;"
                    + " put it in a UTF-8 file and set HERMES_PASSPHRASE_FILE");
        }
        return passphrase;
    }
}
