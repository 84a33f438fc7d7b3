package hermes.cli.options;

import hermes.HermesException;
import hermes.cli.console.Failures;
import hermes.core.keys.KeyFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Walks the groups and includes of a MySQL option file as the mysql client does. It also reads some files that the
 * client refuses, since released commands did. A note never quotes a value, which might be a password.
 */
final class OptionFile {
    private static final Set<String> CLIENT_GROUPS =
            Set.of("client", "client-server", "client-mariadb", "mysql", "hermes");
    private static final List<String> LOGIN_OPTIONS =
            List.of("user", "password", "host", "port", "socket", "protocol", "database");
    private static final Pattern INCLUDE = Pattern.compile("!\\s*include(dir)?+\\s*+(.+)");
    private static final int MAX_DEPTH = 10;

    private final ClientOptions options;
    private final Consumer<String> notes;
    private final Set<String> wanted = new HashSet<>(CLIENT_GROUPS);
    private final Set<String> seen = new HashSet<>();
    private final Deque<Path> reading = new ArrayDeque<>();

    OptionFile(ClientOptions options, Consumer<String> notes) {
        this.options = options;
        this.notes = notes;
    }

    void read(Path file) {
        try {
            walk(file, text(file));
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Reads this text of the file, with one more group than usual. Tells whether it has that group. */
    boolean read(Path file, String text, String group) {
        String name = group.toLowerCase(Locale.ROOT);
        wanted.add(name);
        try {
            walk(file, text);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
        return seen.contains(name);
    }

    private static HermesException unreadable(Path file, IOException e) {
        String unread = e instanceof FileSystemException named ? named.getFile() : file.toString();
        String reason = e instanceof NotDirectoryException ? "not a folder" : KeyFile.reason(e);
        return new HermesException("cannot read the option file " + unread + ": " + reason, e);
    }

    private String text(Path file) throws IOException {
        String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8).replace("\uFEFF", "");
        if (Files.isRegularFile(file)
                && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_WRITE)) {
            notes.accept("every user can write " + file + ", so the mysql client ignores it; run chmod o-w on it");
        }
        return text;
    }

    private void walk(Path file, String text) throws IOException {
        reading.push(file.toAbsolutePath().normalize());
        try {
            String group = null;
            int number = 0;
            for (String line : text.lines().map(String::strip).toList()) {
                String place = file + ", line " + ++number + ": ";
                Consumer<String> note = what -> notes.accept(place + what);
                if (line.startsWith("!")) {
                    directive(file, line, note);
                } else if (line.startsWith("[")) {
                    group = group(line, note);
                    seen.add(group);
                } else {
                    option(group, line, note);
                }
            }
        } finally {
            reading.pop();
        }
    }

    /** Even a broken header ends the group before it, or the server's options would pass for the client's. */
    private static String group(String line, Consumer<String> note) {
        int end = line.indexOf(']');
        if (end < 0) {
            note.accept("the group's name lacks its ]");
        }
        String name = end < 0 ? OptionLine.withoutComment(line).substring(1) : line.substring(1, end);
        return name.strip().toLowerCase(Locale.ROOT);
    }

    private void option(@Nullable String group, String line, Consumer<String> note) {
        OptionLine.parse(line).ifPresent(option -> {
            String name = option.name();
            if (group == null) {
                note.accept("skipped an option that is in no group; put [client] above it");
            } else if (wanted.contains(group)) {
                options.set(name, option.value());
                if (name.endsWith("password") && option.value() != null && allCanRead(reading.getFirst())) {
                    options.expose(reading.getFirst());
                }
                // MariaDB's client completes names. To follow it would send a working call to another account.
                LOGIN_OPTIONS.stream()
                        .filter(whole -> whole.startsWith(name) && !whole.equals(name))
                        .findFirst()
                        .ifPresent(whole -> note.accept(name + " is not read; write " + whole + " in full"));
            } else if (group.equals("mariadb-client") && (LOGIN_OPTIONS.contains(name) || name.startsWith("ssl"))) {
                note.accept("[mariadb-client] is not read; put " + name + " under [client] or [hermes]");
            }
        });
    }

    private static boolean allCanRead(Path file) {
        try {
            boolean open = Files.getPosixFilePermissions(file).contains(PosixFilePermission.OTHERS_READ);
            for (Path folder = file.getParent(); open && folder != null; folder = folder.getParent()) {
                open = Files.getPosixFilePermissions(folder).contains(PosixFilePermission.OTHERS_EXECUTE);
            }
            return open;
        } catch (IOException gone) {
            return false;
        }
    }

    private void directive(Path file, String line, Consumer<String> note) throws IOException {
        Matcher include = INCLUDE.matcher(line);
        if (!include.matches() || line.indexOf('\0') >= 0) {
            note.accept("skipped a directive that is neither !include FILE nor !includedir FOLDER");
        } else if (include.group(1) == null) {
            include(locate(file, include.group(2)), note);
        } else {
            try (Stream<Path> files = Files.list(locate(file, include.group(2)))) {
                files.filter(each -> each.toString().endsWith(".cnf") && !Files.isDirectory(each))
                        .sorted()
                        .forEachOrdered(each -> include(each, note));
            }
        }
    }

    /** Beside the including file and less any comment, as released commands had it; else as the mysql client has it. */
    private static Path locate(Path file, String written) {
        Path beside = file.resolveSibling(OptionLine.withoutComment(written));
        String home = System.getenv("HOME");
        Path literal =
                written.startsWith("~/") && home != null ? Path.of(home, written.substring(2)) : Path.of(written);
        return !Files.exists(beside) && Files.exists(literal) ? literal : beside;
    }

    private void include(Path file, Consumer<String> note) {
        if (reading.contains(file.toAbsolutePath().normalize()) || reading.size() > MAX_DEPTH) {
            note.accept("skipped " + file + ": it includes itself, or lies over " + MAX_DEPTH + " includes deep");
            return;
        }
        String text;
        try {
            text = text(file);
        } catch (IOException e) {
            note.accept("skipped " + file + ": " + KeyFile.reason(e));
            return;
        }
        try {
            walk(file, text);
        } catch (IOException e) {
            note.accept("skipped the rest of " + file + ": " + Failures.describe(e));
        }
    }
}
