package hermes.cli;

import hermes.HermesException;
import hermes.cli.console.CommandGroup;
import hermes.cli.console.Failures;
import hermes.cli.console.Output;
import hermes.cli.keys.KeyCommands;
import hermes.cli.server.ServerCommands;
import hermes.cli.sql.SqlCommands;
import hermes.cli.tables.TableCommands;
import hermes.cli.trial.TrialCommands;
import hermes.core.Release;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The root command. Results go to standard output, progress and errors to standard error. */
@Command(
        name = "hermes",
        description = "Exact sums and edits over encrypted columns in MySQL.",
        synopsisSubcommandLabel = "COMMAND",
        footer = "%nExit status: 0, 1 for a failure, 2 for a wrong call.")
public final class Main {
    private static final int FAILURE = 1;
    private static final int WRONG_CALL = 2;

    static final List<CommandGroup> GROUPS = List.of(
            TrialCommands.GROUP,
            TableCommands.GROUP,
            SqlCommands.GROUP,
            KeyCommands.GROUP,
            ServerCommands.GROUP,
            CommandGroup.of("The shell", CompletionCommand.class));

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    @Option(names = "--debug", scope = ScopeType.INHERIT, description = "Show the stack trace of a failure.")
    private boolean debug;

    public static void main(String[] arguments) {
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);
        PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
        System.exit(run(out, err, arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        Main main = new Main();
        CommandLine command = main.commandLine()
                .setOut(out)
                .setErr(err)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setParameterExceptionHandler((e, given) -> wrongCall(e))
                .setExecutionExceptionHandler((e, failed, parsed) -> main.fail(e, failed));
        command.getCommandSpec().version("hermes " + Release.VERSION);
        int status;
        try {
            status = command.execute(arguments);
        } catch (OutOfMemoryError e) {
            status = main.fail(new HermesException("out of memory; set HERMES_JAVA_OPTS=-Xmx2g, or more", e), command);
        }
        // A full disk must not pass for a whole export.
        return out.checkError() && status == 0 ? main.fail(Output.unwritable(), command) : status;
    }

    /** The whole tree of commands. */
    CommandLine commandLine() {
        CommandLine root = new CommandLine(this);
        GROUPS.forEach(group -> group.commands().forEach(root::addSubcommand));
        Map<String, IHelpSectionRenderer> sections = root.getHelpSectionMap();
        sections.remove(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING);
        sections.put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, help -> listByGroup());
        return root;
    }

    private static String listByGroup() {
        StringBuilder list = new StringBuilder();
        for (CommandGroup group : GROUPS) {
            list.append("\n").append(group.heading()).append(":\n");
            for (Class<?> type : group.commands()) {
                Command command = type.getAnnotation(Command.class);
                String[] summary = command.header().length > 0 ? command.header() : command.description();
                list.append("  %-11s %s\n".formatted(command.name(), summary[0]));
            }
        }
        return list.toString();
    }

    private static int wrongCall(ParameterException e) {
        CommandLine command = e.getCommandLine();
        String name = command.getCommandSpec().qualifiedName();
        if (command.getSubcommands().isEmpty() || e instanceof UnmatchedArgumentException) {
            command.getErr().println(name + ": " + e.getMessage());
            UnmatchedArgumentException.printSuggestions(e, command.getErr());
            command.getErr().println("Try '" + name + " --help'.");
        } else {
            command.usage(command.getErr());
        }
        return WRONG_CALL;
    }

    private int fail(Exception e, CommandLine command) {
        command.getOut().flush();
        command.getErr().println(command.getCommandSpec().qualifiedName() + ": " + Failures.describe(e));
        if (debug) {
            e.printStackTrace(command.getErr());
        }
        return FAILURE;
    }
}
