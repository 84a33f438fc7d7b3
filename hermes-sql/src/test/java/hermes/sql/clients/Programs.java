package hermes.sql.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Stage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The flows of the clients that are programs of their own. They go without TLS, which would blind the tap. */
final class Programs {
    private static final String PROMPT = "ready>";

    private Programs() {}

    static void mysql2(Endpoint at, Transcript seen) throws Exception {
        seen.printed(script(at, "node", "flow.js"));
    }

    static void pyMySql(Endpoint at, Transcript seen) throws Exception {
        seen.printed(script(at, "/usr/bin/python3", "flow.py"));
    }

    static void pdo(Endpoint at, Transcript seen, String prepares) throws Exception {
        seen.printed(script(at, "php", "flow.php", prepares));
    }

    /** Gives what it printed. */
    static String django(Endpoint at, String task) throws Exception {
        return output(
                start("/usr/bin/python3", "-B", "-m", "shop", Integer.toString(at.port()), at.database(), task), "");
    }

    static void mariadb(Endpoint at, Transcript seen) throws Exception {
        session(at, seen, "mariadb", " --skip-ssl");
    }

    static void mysql(Endpoint at, Transcript seen) throws Exception {
        session(at, seen, stockClient().toString(), " --ssl-mode=DISABLED --get-server-public-key");
    }

    /** MySQL's own client comes with the server of conda-forge, and not with that from Maven. */
    static Path stockClient() throws IOException, SQLException {
        return Stage.of(Engine.MYSQL)
                .sandbox()
                .database()
                .stockClient()
                .orElseThrow(() -> new AssertionError(
                        "this MySQL has no client: install micromamba, set HERMES_MYSQLD to a server that has"
                                + " one beside it, or test with -Dhermes.clients.without=MYSQL"));
    }

    private static void session(Endpoint at, Transcript seen, String program, String ownFlags) throws Exception {
        String flags = login(at) + ownFlags
                + " --table -vv --force --unbuffered --show-warnings --local-infile --binary-as-hex";
        String[] command =
                Stream.concat(Stream.of(program), Stream.of(flags.split(" "))).toArray(String[]::new);
        String session = Files.readString(Books.SCRIPTS.resolve("session.sql"));
        String output = output(start(command), session);
        assertThat(output).contains("Rows matched: 2  Changed: 1", "Records: 2  Deleted: 0", "| 91827013.00 |");
        assertThat(output.lines().filter(line -> line.startsWith("ERROR")))
                .as(output)
                .hasSize(3);
        seen.printed(output.replaceAll(" \\([0-9.]+ sec\\)", "").replaceAll("(?m)^-{14}\n(.*)\n-{14}$", "# $1"));
        if (at.proxied()) {
            String refused = "UPDATE account SET visits = balance + 91827018;\n";
            assertThat(output(start(command), refused)).contains("ERROR 1235");
        }
    }

    /** On a terminal, which script provides, the client asks for each table's fields and completes their names. */
    static void mariadbOnATerminal(Endpoint at, Transcript seen) throws Exception {
        Process process = start(
                "script",
                "-qec",
                "mariadb " + login(at) + " --skip-ssl --auto-rehash --prompt='" + PROMPT + "'",
                "/dev/null");
        try (InputStream screen = process.getInputStream();
                OutputStream keys = process.getOutputStream()) {
            until(screen, PROMPT);
            for (String typed : List.of(
                    "SELECT bala\t, account.cred\t FROM account WHERE poin\t > 91827006 ORDER BY id;\n",
                    "SELECT SUM(posting.am\t) FROM posting;\n")) {
                keys.write(typed.getBytes(UTF_8));
                keys.flush();
                String answer = until(screen, " in set", "ERROR") + until(screen, PROMPT);
                assertThat(answer).contains(" in set");
                answer.lines().filter(line -> line.startsWith("|")).forEach(seen::note);
            }
            keys.write("quit\n".getBytes(UTF_8));
            keys.flush();
            assertThat(process.waitFor()).isZero();
        } finally {
            process.destroy();
        }
    }

    private static String until(InputStream screen, String... ends) throws IOException {
        StringBuilder text = new StringBuilder();
        while (Stream.of(ends).noneMatch(text.toString()::endsWith)) {
            int next = screen.read();
            assertThat(next).as("what follows %s", text).isNotNegative();
            text.append((char) next);
        }
        return text.toString();
    }

    private static String login(Endpoint at) {
        return "--no-defaults --default-character-set=utf8mb4 -h127.0.0.1 -P%d -u%s %s"
                .formatted(at.port(), Stage.APP.user(), at.database());
    }

    private static String script(Endpoint at, String interpreter, String name, String... more) throws Exception {
        String way = at.proxied() ? "proxied" : "plain";
        Stream<String> command = Stream.of(interpreter, name, Integer.toString(at.port()), at.database(), way);
        return output(start(Stream.concat(command, Stream.of(more)).toArray(String[]::new)), "");
    }

    private static Process start(String... command) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(Books.SCRIPTS.toFile()).redirectErrorStream(true);
        builder.environment()
                .putAll(Map.of(
                        "MYSQL_PWD",
                        Stage.APP.password(),
                        "MYSQL_HISTFILE",
                        "/dev/null",
                        "LC_ALL",
                        "C.UTF-8",
                        "TERM",
                        "dumb",
                        "SHELL",
                        "/bin/sh"));
        return builder.start();
    }

    private static String output(Process process, String input) throws Exception {
        try {
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(UTF_8));
            }
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(output).isZero();
            return output;
        } finally {
            process.destroy();
        }
    }
}
