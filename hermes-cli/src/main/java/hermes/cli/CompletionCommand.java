package hermes.cli;

import hermes.cli.console.Subcommand;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        header = "Print a completion script for bash and zsh.",
        description = "To try it: source <(hermes completion)")
final class CompletionCommand extends Subcommand {
    @Override
    protected void run() {
        out().println(AutoComplete.bash("hermes", new Main().commandLine()));
    }
}
