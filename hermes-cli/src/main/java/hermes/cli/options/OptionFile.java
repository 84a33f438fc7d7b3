package hermes.cli.options;

import hermes.HermesException;
import hermes.core.keys.KeyFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a MySQL option file as the mysql client does: the last value in its groups wins. */
final class OptionFile {
    private static final Set<String> GROUPS = Set.of("client", "client-server", "client-mariadb", "mysql", "hermes");
    private static final Pattern OPTION =
            Pattern.compile("(?:loose[-_])?(?:(skip|disable)[-_]|enable[-_])?([\\w-]+)\\s*(?:=\\s*(.*?))?\\s*");
    private static final Pattern ESCAPE = Pattern.compile("\\\\([btnrs\\\\'\"])");
    private static final int MAX_DEPTH = 10;

    private OptionFile() {}

    /** The options by name, in lower case and with dashes. {@code skip-ssl} is read as {@code ssl=0}. */
    static Map<String, String> read(Path file) {
        Map<String, String> options = new HashMap<>();
        try {
            read(file, options, 0);
        } catch (IOException e) {
            String unread = e instanceof FileSystemException named ? named.getFile() : file.toString();
            throw new HermesException("cannot read the option file " + unread + ": " + KeyFile.reason(e), e);
        }
        return options;
    }

    private static void read(Path file, Map<String, String> options, int depth) throws IOException {
        if (depth > MAX_DEPTH) {
            throw HermesException.of("%s includes itself", file);
        }
        boolean wanted = false;
        String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8).replace("\uFEFF", "");
        for (String line : text.lines().map(OptionFile::withoutComment).toList()) {
            Matcher option = OPTION.matcher(line);
            if (line.startsWith("!includedir")) {
                try (Stream<Path> files = Files.list(file.resolveSibling(
                        line.substring("!includedir".length()).strip()))) {
                    for (Path included : files.filter(each -> each.toString().endsWith(".cnf"))
                            .sorted()
                            .toList()) {
                        read(included, options, depth + 1);
                    }
                }
            } else if (line.startsWith("!include")) {
                read(file.resolveSibling(line.substring("!include".length()).strip()), options, depth + 1);
            } else if (line.startsWith("[") && line.endsWith("]")) {
                wanted = GROUPS.contains(
                        line.substring(1, line.length() - 1).strip().toLowerCase(Locale.ROOT));
            } else if (wanted && option.matches()) {
                options.put(
                        option.group(2).toLowerCase(Locale.ROOT).replace('_', '-'),
                        option.group(1) != null ? "0" : option.group(3) == null ? "" : value(option.group(3)));
            }
        }
    }

    private static String withoutComment(String line) {
        char quote = 0;
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (c == '#' && quote == 0) {
                return line.substring(0, i).strip();
            }
            if ((c == '"' || c == '\'') && (quote == 0 || (quote == c && line.charAt(i - 1) != '\\'))) {
                quote = quote == 0 ? c : 0;
            }
        }
        return line.strip();
    }

    private static String value(String text) {
        String bare = text.matches("\".*\"|'.*'") ? text.substring(1, text.length() - 1) : text;
        return ESCAPE.matcher(bare)
                .replaceAll(escape -> Matcher.quoteReplacement(
                        String.valueOf("\b\t\n\r \\'\"".charAt("btnrs\\'\"".indexOf(escape.group(1))))));
    }
}
