package hermes.cli;

import hermes.HermesException;
import hermes.bench.BenchCommand;
import hermes.core.Release;
import hermes.core.keys.KeyFile;
import hermes.seal.SealCommand;
import hermes.server.ServeCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.sql.SQLException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The root command. Results go to standard output, progress and errors to standard error. */
@Command(
        name = "hermes",
        description = "Exact sums and edits over encrypted columns in MySQL.",
        synopsisSubcommandLabel = "COMMAND",
        footer = "%nExit status: 0, 1 for a failure, 2 for a wrong call.",
        subcommands = {
            DemoCommand.class,
            SandboxCommand.class,
            SqlCommand.class,
            KeygenCommand.class,
            EncryptCommand.class,
            DecryptCommand.class,
            LoadCommand.class,
            SumCommand.class,
            EditCommands.Insert.class,
            EditCommands.Update.class,
            EditCommands.Delete.class,
            ExportCommand.class,
            UpkeepCommands.Verify.class,
            UpkeepCommands.Refresh.class,
            UpkeepCommands.Rekey.class,
            UpkeepCommands.Drop.class,
            ServeCommand.class,
            InstallCommands.Install.class,
            InstallCommands.Uninstall.class,
            DoctorCommand.class,
            StatusCommand.class,
            CompletionCommand.class,
            SealCommand.class,
            BenchCommand.class,
        })
public final class Main {
    private static final int FAILURE = 1;
    private static final int WRONG_CALL = 2;
    private static final int NO_SUCH_FUNCTION = 1305;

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
        CommandLine command = new CommandLine(main)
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
        command.getErr().println(command.getCommandSpec().qualifiedName() + ": " + describe(e));
        if (debug) {
            e.printStackTrace(command.getErr());
        }
        return FAILURE;
    }

    static String describe(Throwable e) {
        if (e instanceof SQLException sql) {
            String message = String.valueOf(sql.getMessage());
            if (String.valueOf(sql.getSQLState()).startsWith("08")) {
                Throwable root = e;
                while (root.getCause() != null) {
                    root = root.getCause();
                }
                return "cannot reach the database, or lost the connection: "
                        + String.valueOf(root.getMessage()).lines().findFirst().orElse("");
            }
            boolean missing = sql.getErrorCode() == NO_SUCH_FUNCTION && message.contains("HERMES_");
            return message + (missing ? "; hermes install adds the functions to a server" : "");
        }
        if (e instanceof UncheckedIOException && e.getCause() != null) {
            return describe(e.getCause());
        }
        if (e instanceof IOException io) {
            return (io instanceof FileSystemException file ? file.getFile() + ": " : "") + KeyFile.reason(io);
        }
        return e instanceof HermesException
                ? String.valueOf(e.getMessage())
                : "an internal error (--debug shows more): " + e;
    }
}
