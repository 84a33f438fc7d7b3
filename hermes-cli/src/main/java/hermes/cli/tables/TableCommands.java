package hermes.cli.tables;

import hermes.cli.console.CommandGroup;

/** The commands of this package, in the order of the help. */
public final class TableCommands {
    public static final CommandGroup GROUP = CommandGroup.of(
            "Encrypted tables",
            ProtectCommands.Protect.class,
            ProtectCommands.Unprotect.class,
            LoadCommand.class,
            SumCommand.class,
            EditCommands.Insert.class,
            EditCommands.Update.class,
            EditCommands.Delete.class,
            ExportCommand.class,
            UpkeepCommands.Verify.class,
            UpkeepCommands.Refresh.class,
            UpkeepCommands.Rekey.class,
            ConvertCommand.class,
            UpkeepCommands.Drop.class);

    private TableCommands() {}
}
