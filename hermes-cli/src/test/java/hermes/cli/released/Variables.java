package hermes.cli.released;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The environment variables that the sources read. A mention in a help text or a message does not count. */
public final class Variables {
    private static final Pattern READ =
            Pattern.compile("(?:(?:getenv|getOrDefault|environment|read_variable)\\(\\s*\"|\\$\\{(?:env:)?)"
                    + "((?:HERMES|MYSQL|JAVA)_[A-Z_]+)");

    private Variables() {}

    public static Promises in(Path checkout) throws IOException {
        Promises promises = Promises.none();
        List<Path> sources;
        try (Stream<Path> modules = Files.list(checkout)) {
            sources = modules.map(module -> module.resolve("src/main"))
                    .filter(Files::isDirectory)
                    .toList();
        }
        for (Path folder : sources) {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    READ.matcher(Files.readString(file, StandardCharsets.ISO_8859_1))
                            .results()
                            .forEach(read -> promises.add(read.group(1) + " is read by " + reader(file)));
                }
            }
        }
        return promises;
    }

    private static String reader(Path file) {
        return file.toString().endsWith(".c")
                ? "the shim"
                : file.toString().endsWith(".java") ? "a command" : "the launcher";
    }
}
