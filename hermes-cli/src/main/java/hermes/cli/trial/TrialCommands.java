package hermes.cli.trial;

import hermes.bench.BenchCommand;
import hermes.cli.console.CommandGroup;

/** The commands of this package, in the order of the help. */
public final class TrialCommands {
    public static final CommandGroup GROUP =
            CommandGroup.of("Try it out", DemoCommand.class, SandboxCommand.class, BenchCommand.class);

    private TrialCommands() {}
}
