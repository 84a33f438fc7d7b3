package hermes.cli.server;

import hermes.cli.console.CommandGroup;
import hermes.server.ServeCommand;

/** The commands of this package, in the order of the help. */
public final class ServerCommands {
    public static final CommandGroup GROUP = CommandGroup.of(
            "On the database's host",
            ServeCommand.class,
            InstallCommands.Install.class,
            InstallCommands.Uninstall.class,
            DoctorCommand.class,
            StatusCommand.class);

    private ServerCommands() {}
}
