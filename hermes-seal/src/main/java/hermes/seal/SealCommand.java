package hermes.seal;

import picocli.CommandLine.Command;

/** {@code hermes seal}, which only groups its subcommands. */
@Command(
        name = "seal",
        description = "Exchange keys and ciphertexts with Microsoft SEAL.",
        subcommands = {ImportKeysCommand.class, ExportKeysCommand.class, WrapCommand.class, UnwrapCommand.class})
public final class SealCommand {}
