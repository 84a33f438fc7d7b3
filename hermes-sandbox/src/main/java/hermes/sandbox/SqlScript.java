package hermes.sandbox;

import hermes.HermesException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Splits SQL text into statements as the mysql client does: at the delimiter, outside quotes and comments. */
public final class SqlScript {
    private static final Pattern DELIMITER = Pattern.compile("(?i)\\s*delimiter\\s+(\\S+)\\s*");

    private final BufferedReader in;
    private final StringBuilder statement = new StringBuilder();
    private String line = "";
    private int position;
    private String delimiter = ";";
    /** What ends the quotation or comment that is open, or nothing. */
    private String closer = "";

    private boolean hasCode;

    public SqlScript(Reader in) {
        this.in = new BufferedReader(in);
    }

    /** The next statement, or null at the end. It reads no further than that statement's line. */
    public @Nullable String next() throws IOException {
        while (position < line.length() || readLine()) {
            if (closer.isEmpty() && line.startsWith(delimiter, position)) {
                position += delimiter.length();
                if (hasCode) {
                    return take();
                }
            } else {
                int end = closer.isEmpty() ? scanCode() : scanEnclosed();
                statement.append(line, position, end);
                position = end;
            }
        }
        if (!closer.isEmpty()) {
            throw HermesException.of("the SQL ends inside a quotation or comment: %s is missing", closer);
        }
        return hasCode ? take() : null;
    }

    /** Whether a statement, quotation or comment has begun and not ended. */
    public boolean isUnfinished() {
        return hasCode || !closer.isEmpty();
    }

    /** Forgets the statement that has begun. */
    public void discard() {
        take();
        closer = "";
        position = line.length();
    }

    /** Reads a line with its own ending, which inside a quotation is data. */
    private boolean readLine() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int c = in.read(); c >= 0; c = c == '\n' ? -1 : in.read()) {
            text.append((char) c);
        }
        line = text.toString();
        position = statement.isEmpty() && line.startsWith("\uFEFF") ? 1 : 0;
        Matcher command = DELIMITER.matcher(line);
        if (!hasCode && closer.isEmpty() && command.matches()) {
            delimiter = command.group(1);
            return readLine();
        }
        return position < line.length();
    }

    private int scanCode() {
        char c = line.charAt(position);
        boolean dashes =
                line.startsWith("--", position) && (position + 2 == line.length() || line.charAt(position + 2) <= ' ');
        if (c == '#' || dashes) {
            statement.append('\n');
            position = line.length();
            return position;
        }
        if (line.startsWith("/*", position)) {
            closer = "*/";
            hasCode |= line.startsWith("/*!", position) || line.startsWith("/*M!", position);
            return position + 2;
        }
        if (c == '\'' || c == '"' || c == '`') {
            closer = String.valueOf(c);
        }
        hasCode |= !Character.isWhitespace(c);
        return position + 1;
    }

    private int scanEnclosed() {
        if (line.startsWith(closer, position)) {
            int end = position + closer.length();
            closer = "";
            return end;
        }
        boolean escape = line.charAt(position) == '\\' && (closer.equals("'") || closer.equals("\""));
        return Math.min(line.length(), position + (escape ? 2 : 1));
    }

    private String take() {
        String sql = statement.toString().strip();
        statement.setLength(0);
        hasCode = false;
        return sql;
    }
}
