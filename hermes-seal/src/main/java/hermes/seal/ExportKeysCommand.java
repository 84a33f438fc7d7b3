package hermes.seal;

import hermes.core.bfv.SecretKey;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.KeyMaterial;
import hermes.core.keys.Passphrase;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code hermes seal export-keys}. */
@Command(name = "export-keys", description = "Write a Hermes key set in SEAL's format, and print the key id.")
final class ExportKeysCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "DIR", description = "The key folder.")
    private Path source;

    @Parameters(index = "1", paramLabel = "SEAL_DIR", description = "The folder for SEAL's files.")
    private Path target;

    @Option(names = "--secret", description = "Write the secret key too, with mode 0600 and no passphrase.")
    private boolean secret;

    @Override
    public void run() {
        SealFolder folder = new SealFolder(target);
        folder.requireNoKeys();
        KeyFolder owner = new KeyFolder(source);
        KeyMaterial keys = owner.readPublicMaterial();
        SecretKey secretKey = secret ? owner.readSecretKey(keys.id(), () -> Passphrase.ask(owner.secretFile())) : null;
        folder.create(new KeyMaterial(keys.id(), secretKey, keys.publicKey(), keys.evaluationKeys()));
        Lines.print(spec, keys.id().toString());
    }
}
