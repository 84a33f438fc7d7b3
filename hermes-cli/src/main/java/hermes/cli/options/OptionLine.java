package hermes.cli.options;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A line of an option file that sets an option, less its comment, quotes and escapes.
 *
 * @param value null if the line has no {@code =}
 */
record OptionLine(String name, @Nullable String value) {
    private static final Pattern OPTION = Pattern.compile("([\\w-]+)\\s*(?:=\\s*(.*))?", Pattern.DOTALL);
    private static final Pattern ESCAPE = Pattern.compile("\\\\([btnrs\\\\'\"])");

    static Optional<OptionLine> parse(String line) {
        Matcher option = OPTION.matcher(withoutComment(line));
        if (!option.matches()) {
            return Optional.empty();
        }
        return Optional.of(new OptionLine(option.group(1), option.group(2) == null ? null : plain(option.group(2))));
    }

    /** Cuts at the first # outside quotes. A backslash hides a quote only between quotes. */
    static String withoutComment(String line) {
        char quote = 0;
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (quote == 0 && c == '#') {
                return line.substring(0, i).strip();
            } else if (quote == 0 && (c == '"' || c == '\'')) {
                quote = c;
            } else if (quote != 0 && c == '\\') {
                i++;
            } else if (c == quote) {
                quote = 0;
            }
        }
        return line.strip();
    }

    private static String plain(String text) {
        String bare = text.matches("(?s)\".*\"|'.*'") ? text.substring(1, text.length() - 1) : text;
        return ESCAPE.matcher(bare)
                .replaceAll(escape -> Matcher.quoteReplacement(
                        String.valueOf("\b\t\n\r \\'\"".charAt("btnrs\\'\"".indexOf(escape.group(1))))));
    }

    /** The value may be a password. */
    @Override
    public String toString() {
        return name;
    }
}
