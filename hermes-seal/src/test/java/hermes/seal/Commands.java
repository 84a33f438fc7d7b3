package hermes.seal;

import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import picocli.CommandLine;

/** Runs {@code hermes seal} in this JVM. */
final class Commands {
    private Commands() {}

    record Output(String out, String err) {}

    /** Gives standard output, or throws what the command threw. */
    static String seal(String input, Object... arguments) {
        return run(input, arguments).out();
    }

    static synchronized Output run(String input, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        CommandLine command =
                new CommandLine(new SealCommand()).setOut(new PrintWriter(out)).setErr(new PrintWriter(err));
        InputStream original = System.in;
        System.setIn(Oracle.stream(input));
        try {
            String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
            new CommandLine.RunLast().execute(command.parseArgs(words));
            return new Output(out.toString(), err.toString());
        } catch (CommandLine.ExecutionException e) {
            throw (RuntimeException) e.getCause();
        } finally {
            System.setIn(original);
        }
    }
}
