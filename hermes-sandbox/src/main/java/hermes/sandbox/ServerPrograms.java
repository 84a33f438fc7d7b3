package hermes.sandbox;

import hermes.HermesException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the server programs. MySQL is the one that HERMES_MYSQLD names, else that of the first {@link MysqlSource}
 * which is in the cache or can be fetched, else an installed one.
 */
final class ServerPrograms {
    static final ServerPrograms HERE = new ServerPrograms(System.getenv());

    private final Map<String, String> variables;
    private final Path cache;

    ServerPrograms(Map<String, String> variables) {
        this.variables = variables;
        String named = environment("HERMES_CACHE");
        String home = variables.getOrDefault("HOME", System.getProperty("user.home"));
        cache = (named != null ? Path.of(named) : Path.of(home, ".cache", "hermes"))
                .toAbsolutePath()
                .normalize();
    }

    boolean canFindMysql() {
        return environment("HERMES_MYSQLD") != null
                || Stream.of(MysqlSource.values())
                        .anyMatch(source -> isCached(source) || toolFor(source).isPresent())
                || installedMysql().isPresent();
    }

    boolean canFindMariadb() {
        return onPath("mariadbd").isPresent();
    }

    Path mysqld(Consumer<String> progress) throws IOException {
        String named = environment("HERMES_MYSQLD");
        if (named != null) {
            return Path.of(named).toRealPath();
        }
        HermesException failure = new HermesException("there is no MySQL to run: install MySQL or MariaDB, or set"
                + " HERMES_MYSQLD; to fetch one, Hermes needs micromamba or Maven, and a writable home"
                + " or HERMES_CACHE");
        for (MysqlSource source : MysqlSource.values()) {
            Optional<Path> tool = toolFor(source);
            if (!isCached(source) && tool.isPresent()) {
                progress.accept("Fetching MySQL 8.0.31 " + source.origin() + " into " + source.folderIn(cache));
                try {
                    source.fetchInto(cache, tool.get());
                } catch (HermesException e) {
                    progress.accept(e.getMessage() + "\nLooking for another MySQL");
                    failure = e;
                }
            }
            if (isCached(source)) {
                return source.folderIn(cache).resolve("bin/mysqld");
            }
        }
        Optional<Path> installed = installedMysql();
        if (installed.isEmpty()) {
            throw failure;
        }
        return installed.get();
    }

    Path mariadb(String program) {
        return onPath(program)
                .orElseThrow(() ->
                        HermesException.of("%s is not installed; install the package mariadb-server-core", program));
    }

    private @Nullable String environment(String name) {
        return variables.get(name);
    }

    private boolean isCached(MysqlSource source) {
        return Files.exists(source.folderIn(cache));
    }

    /** Only if this user can also write the cache. */
    private Optional<Path> toolFor(MysqlSource source) {
        Path nearest = cache;
        while (nearest != null && !Files.exists(nearest)) {
            nearest = nearest.getParent();
        }
        return nearest != null && Files.isWritable(nearest) ? onPath(source.tool()) : Optional.empty();
    }

    private Optional<Path> installedMysql() {
        // MariaDB installs a link of this name to its own server.
        return onPath("mysqld").filter(program -> !Files.exists(program.resolveSibling("mariadbd")));
    }

    private Optional<Path> onPath(String program) {
        return Arrays.stream((environment("PATH") + ":/usr/sbin:/usr/local/sbin").split(":"))
                .map(folder -> Path.of(folder, program).toAbsolutePath())
                .filter(Files::isExecutable)
                .findFirst();
    }
}
