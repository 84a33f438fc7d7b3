package hermes.cli.sql;

import hermes.cli.console.CommandGroup;

/** The commands of this package, in the order of the help. */
public final class SqlCommands {
    public static final CommandGroup GROUP = CommandGroup.of("SQL", SqlCommand.class, ProxyCommand.class);

    private SqlCommands() {}
}
