package hermes.cli.sql;

import hermes.sandbox.SqlScript;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.Reference;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** Statements from a terminal, with line editing. Its history is in memory alone, since statements hold amounts. */
final class Prompt implements Closeable {
    private final Terminal terminal;
    private final LineReader editor;
    private final BufferedReader plain = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    private final SqlScript script = new SqlScript(new Lines());

    Prompt() throws IOException {
        terminal = TerminalBuilder.builder()
                .provider("exec")
                .dumb(true)
                .encoding(StandardCharsets.UTF_8)
                .graphemeCluster(false)
                // Between prompts, Ctrl-C ends the command as it does any other.
                .nativeSignals(false)
                .build();
        if (terminal.getColumns() == 0) {
            // As on a serial line, or under some test drivers. The editor would show nothing at all.
            terminal.setSize(Size.of(80, 24));
        }
        // A backslash, an exclamation mark and a tab are SQL's, and must arrive as they were typed.
        editor = LineReaderBuilder.builder()
                .terminal(terminal)
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.HISTORY_IGNORE_SPACE, false)
                .option(LineReader.Option.HISTORY_REDUCE_BLANKS, false)
                .build();
        Objects.requireNonNull(editor.getKeyMaps().get(LineReader.MAIN))
                .bind(new Reference(LineReader.SELF_INSERT), "\t");
    }

    /** The next statement, or null after Ctrl-D. Ctrl-C drops what has been typed of one. */
    @Nullable
    String next() throws IOException {
        while (true) {
            try {
                return script.next();
            } catch (UserInterruptException dropped) {
                script.discard();
            }
        }
    }

    /** Null after Ctrl-D. A terminal that cannot move its cursor edits and echoes the line itself. */
    private @Nullable String readLine(String prompt) throws IOException {
        if (terminal.getType().startsWith(Terminal.TYPE_DUMB)) {
            terminal.writer().append(prompt).flush();
            return plain.readLine();
        }
        try {
            return editor.readLine(prompt);
        } catch (EndOfFileException left) {
            return null;
        }
    }

    @Override
    public void close() throws IOException {
        terminal.close();
    }

    /** Prompts for a line whenever the last is used up. */
    private final class Lines extends Reader {
        private Reader line = Reader.nullReader();
        private boolean ended;

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int count = line.read(buffer, offset, length);
            if (count >= 0 || ended) {
                return count;
            }
            String typed = readLine(script.isUnfinished() ? "     -> " : "hermes> ");
            ended = typed == null;
            line = new StringReader(ended ? "" : typed + "\n");
            return line.read(buffer, offset, length);
        }

        @Override
        public void close() {}
    }
}
