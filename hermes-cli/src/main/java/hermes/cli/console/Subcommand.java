package hermes.cli.console;

import java.io.IOException;
import java.io.PrintWriter;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A subcommand, which succeeds unless it throws. */
@Command(sortOptions = false, abbreviateSynopsis = true)
public abstract class Subcommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    protected abstract void run() throws IOException, SQLException, InterruptedException;

    @Override
    public final Integer call() throws IOException, SQLException, InterruptedException {
        run();
        return 0;
    }

    protected final PrintWriter out() {
        return spec.commandLine().getOut();
    }

    protected final PrintWriter err() {
        return spec.commandLine().getErr();
    }

    /** Tells the user something that is no failure, and no part of the result. */
    protected final void note(String text) {
        err().println("Note: " + text);
    }

    protected final ParameterException wrongCall(String message) {
        return new ParameterException(spec.commandLine(), message);
    }

    protected final boolean wasGiven(String option) {
        return spec.commandLine().getParseResult().hasMatchedOption(option);
    }

    /** For a call without a file: refuses the flags of the mixin "csv", which would be ignored, except these. */
    protected final void refuseFileFlags(String... kept) {
        for (OptionSpec option :
                Objects.requireNonNull(spec.mixins().get("csv")).options()) {
            if (wasGiven(option.longestName()) && !List.of(kept).contains(option.longestName())) {
                throw wrongCall(option.longestName() + " applies only to a file");
            }
        }
    }
}
