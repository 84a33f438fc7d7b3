package hermes.seal;

import hermes.HermesException;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.KeyMaterial;
import hermes.core.keys.Passphrase;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code hermes seal import-keys}. */
@Command(name = "import-keys", description = "Make a Hermes key folder from SEAL's keys, and print the key id.")
final class ImportKeysCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(
            index = "0",
            paramLabel = "SEAL_DIR",
            description = "Has parameters.seal, public.seal, relin.seal, galois.seal, and perhaps secret.seal.")
    private Path source;

    @Parameters(index = "1", paramLabel = "DIR", description = "The new key folder.")
    private Path target;

    @Option(names = "--passphrase", description = "Put the imported secret key under a passphrase.")
    private boolean protect;

    @Override
    public void run() {
        KeyFolder folder = new KeyFolder(target);
        folder.requireNoKeys();
        KeyMaterial keys = new SealFolder(source).read();
        if (protect && keys.secretKey() == null) {
            throw HermesException.of("%s holds no secret key to put under a passphrase", source);
        }
        folder.create(keys, protect ? Passphrase.choose() : null);
        PrintWriter notes = spec.commandLine().getErr();
        if (keys.secretKey() == null) {
            notes.println("Without secret.seal nothing shows that these keys belong together, and an edit with a"
                    + " stray key destroys a pack. To check them, import them once where the secret key is.");
        } else {
            notes.println("The secret key is in " + folder.secretFile() + "; give a server only "
                    + folder.publicFolder() + ".");
        }
        notes.flush();
        Lines.print(spec, keys.id().toString());
    }
}
