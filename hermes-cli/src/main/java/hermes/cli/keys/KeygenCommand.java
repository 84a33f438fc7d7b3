package hermes.cli.keys;

import hermes.cli.console.Subcommand;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.KeyMaterial;
import hermes.core.keys.Passphrase;
import hermes.core.pack.ParameterSet;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "keygen",
        header = "Make a key set.",
        description = "DIR/secret.key stays with the owner; DIR/public goes to the server and to writers. No"
                + " key is ever overwritten.")
final class KeygenCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = "The folder for the keys.")
    private Path folder;

    @Option(
            names = "--passphrase",
            description = "Put the secret key under a passphrase, from HERMES_PASSPHRASE_FILE,"
                    + " HERMES_PASSPHRASE or the terminal.")
    private boolean passphrase;

    @Option(
            names = "--parameters",
            paramLabel = "SET",
            description = "${COMPLETION-CANDIDATES}. Large allows deeper products, at twice the size a value.")
    private ParameterSet parameters = ParameterSet.DEFAULT;

    @Override
    protected void run() {
        KeyFolder keys = new KeyFolder(folder);
        keys.requireNoKeys();
        char[] chosen = passphrase ? Passphrase.choose() : null;
        KeyMaterial material = KeyMaterial.generate(parameters);
        keys.create(material, chosen);
        err().println("Keep " + keys.secretFile() + " to yourself, and back it up: without it the data is lost.");
        err().println("Give " + keys.publicFolder() + " to the server and to writers.");
        out().println(material.id());
    }
}
