package hermes.sql.clients;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Marks;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Backups with each server's own tools and their usual flags, taken and restored with no proxy on the way. */
class DumpTest {
    private static final String TABLES = """
            CREATE TABLE team (id INT PRIMARY KEY, title VARCHAR(20));
            CREATE TABLE staff (
              id INT AUTO_INCREMENT PRIMARY KEY, team INT, salary DECIMAL(12,2) NOT NULL, bonus INT DEFAULT 7,
              yearly DECIMAL(14,2) AS (salary * 12), CONSTRAINT paid CHECK (salary > 0),
              FOREIGN KEY (team) REFERENCES team (id));
            CREATE VIEW cost AS SELECT title, SUM(salary) AS total
              FROM staff JOIN team ON team = team.id GROUP BY title;
            CREATE VIEW dearest AS SELECT MAX(total) AS total FROM cost;
            INSERT INTO team VALUES (0, 'Zürich'), (1, 'Oslo');
            INSERT INTO staff (team, salary, bonus) VALUES
            """
            + IntStream.range(0, 200)
                    .mapToObj(
                            n -> "(%d, %d.25, %s)".formatted(n % 2, 91_827_000 + n, n % 3 == 0 ? null : 91_827_999 - n))
                    .collect(Collectors.joining(", "));

    /** It rolls back, and names the new row's key, so every copy gives the same answers. */
    private static final List<String> WORK = List.of(
            "BEGIN",
            "INSERT INTO staff (id, team, salary) VALUES (900, 1, 91827500)",
            "UPDATE staff SET salary = salary + 1 WHERE id < 5",
            "UPDATE staff SET salary = -1 WHERE id = 5",
            "SELECT * FROM staff ORDER BY id",
            "SELECT * FROM cost ORDER BY title",
            "SELECT * FROM dearest",
            "ROLLBACK");

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void aDumpHasNoPlaintextAndRestoresUnderItsOwnNameOrAnother(Engine engine) throws Exception {
        Twins twins = Twins.of(engine, "dumped", TABLES);
        Stage stage = twins.stage();
        Path older = dump(engine, "older");
        assertThat(Files.readString(older, ISO_8859_1)).contains(Marks.START);
        twins.protect("staff: salary, bonus");
        Path dump = dump(engine, "dump");
        assertThat(Files.readString(dump, ISO_8859_1)).contains("hermes_salary").doesNotContain(Marks.START);
        List<String> expected = work(twins.plain("mysql"));
        assertThat(expected).filteredOn(answer -> answer.startsWith("error")).hasSize(1);

        // The original goes first, so that a view which still read it would fail.
        stage.sql("DROP DATABASE dumped");
        restore(engine, dump, "copied");
        assertThat(work(Stage.connect(stage.proxyPort(false), "copied", "mysql")))
                .isEqualTo(expected);

        restore(engine, older, "dumped");
        stage.tap().take();
        try (Connection connection = twins.proxied("mysql")) {
            assertThat(Seen.of(connection, WORK.get(1))).contains("you have a record of it");
        }
        assertThat(Marks.sent(stage.tap().take())).isEmpty();

        restore(engine, dump, "dumped");
        assertThat(work(twins.proxied("mysql"))).isEqualTo(expected);
    }

    private static List<String> work(Connection connection) throws Exception {
        try (connection) {
            return WORK.stream().map(sql -> Seen.of(connection, sql)).toList();
        }
    }

    private Path dump(Engine engine, String name) throws Exception {
        Path file = folder.resolve(name + ".sql");
        String program = usesStockTools(engine) ? Programs.stockClient() + "dump" : "mariadb-dump";
        run(command(engine, program, "--single-transaction", "--routines", "--result-file=" + file, "dumped"));
        return file;
    }

    private void restore(Engine engine, Path dump, String database) throws Exception {
        Stage stage = Stage.of(engine);
        stage.sql("DROP DATABASE IF EXISTS " + database, "CREATE DATABASE " + database);
        String program = usesStockTools(engine) ? Programs.stockClient().toString() : "mariadb";
        run(command(engine, program, database).redirectInput(dump.toFile()));
        stage.inventory().forget();
    }

    private static boolean usesStockTools(Engine engine) {
        return engine == Engine.MYSQL && Client.wanted().anyMatch(Client.MYSQL::equals);
    }

    private static ProcessBuilder command(Engine engine, String program, String... arguments) throws Exception {
        Stream<String> login = Stream.of(
                program, "--no-defaults", "-h127.0.0.1", "-P" + Stage.of(engine).port(), "-u" + Stage.APP.user());
        ProcessBuilder command =
                new ProcessBuilder(Stream.concat(login, Stream.of(arguments)).toList()).redirectErrorStream(true);
        command.environment().put("MYSQL_PWD", Stage.APP.password());
        return command;
    }

    private static void run(ProcessBuilder command) throws Exception {
        Process process = command.start();
        String said = new String(process.getInputStream().readAllBytes(), ISO_8859_1);
        assertThat(process.waitFor()).as(said).isZero();
        assertThat(said).isEmpty();
    }
}
