package hermes.cli;

import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
        name = "completion",
        header = "Print a completion script for bash and zsh.",
        description = "To try it: source <(hermes completion)")
final class CompletionCommand extends Subcommand {
    @Override
    void run() {
        out().println(AutoComplete.bash("hermes", new CommandLine(new Main())));
    }
}
