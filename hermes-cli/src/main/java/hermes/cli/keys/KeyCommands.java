package hermes.cli.keys;

import hermes.cli.console.CommandGroup;
import hermes.seal.SealCommand;

/** The commands of this package, in the order of the help. */
public final class KeyCommands {
    public static final CommandGroup GROUP = CommandGroup.of(
            "Keys and ciphertexts", KeygenCommand.class, EncryptCommand.class, DecryptCommand.class, SealCommand.class);

    private KeyCommands() {}
}
