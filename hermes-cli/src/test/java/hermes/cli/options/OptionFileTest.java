package hermes.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The reader against MariaDB's own, and where it differs on purpose. In the samples, DIR is the test's folder. */
class OptionFileTest {
    private final List<String> notes = new ArrayList<>();

    @TempDir
    Path folder;

    @BeforeEach
    void writeFilesToInclude() throws IOException {
        Files.createDirectories(folder.resolve("conf.d/folder.cnf"));
        write("conf.d/b.cnf", "[client]\nuser=b\n");
        write("conf.d/a.cnf", "[client]\nuser=a\nhost=a\n[mysqld]\n");
        write("conf.d/c.txt", "[client]\nuser=c\n");
        write("x#y.cnf", "[client]\nuser=hash\n");
        write("broken.cnf", "[client]\nhost=before\n!includedir DIR/none\nhost=after\n");
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace("DIR", folder.toString()));
    }

    private Map<String, String> read(Path file) {
        ClientOptions options = new ClientOptions();
        new OptionFile(options, notes::add).read(file);
        return options.values();
    }

    private static Map<String, String> readByMariadb(Path file) throws IOException, InterruptedException {
        Process process = new ProcessBuilder("my_print_defaults", "--defaults-file=" + file, "client", "mysql")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        Map<String, String> options = new HashMap<>();
        for (String option : ("\n" + new String(process.getInputStream().readAllBytes(), UTF_8)).split("\n--")) {
            String[] parts = option.split("=", 2);
            if (parts.length == 2) {
                options.put(parts[0], parts[1]);
            }
        }
        assertThat(process.waitFor()).isZero();
        options.remove("end");
        return options;
    }

    private void assertReadAlike(String text) throws IOException, InterruptedException {
        // The last option takes the output's final line break.
        Path file = write("my.cnf", text + "\n[client]\nend\n");
        Map<String, String> ours = new HashMap<>(read(file));
        ours.remove("end");
        assertThat(ours).isNotEmpty().isEqualTo(readByMariadb(file));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[mysqld] ; comment\nuser=mysql",
                "[mysqld] anything [client]\nuser=mysql",
                "[mysqld]\n  [MySQL ] ; comment\nuser=bob",
                "[mysqld]\n[client]]\nuser=bob",
                "[client#1]\nuser=bob",
                "[clients]\nuser=bob\n[cli]\nhost=h",
                "; user=bob\n  # user=bob\nhost = h ; kept # dropped\r\n",
                "password=\"a\\\\\" # comment",
                "password=a\\\"#b\"",
                "password=a\u2028b\u0085c",
                "!include DIR/none.cnf\nhost=h",
                "!include DIR/conf.d\nhost=h",
                "! include DIR/conf.d/a.cnf\nport=1",
                "!include DIR/x#y.cnf",
                "!include DIR/broken.cnf\nport=1",
                "!include DIR/my.cnf\nhost=h",
                "!includedir DIR/conf.d\nport=1",
                "[mysqld]\n!includedir\tDIR/conf.d/\nport=1",
                "!unknown directive\nhost=h"
            })
    void aFileIsReadAsMariadbReadsIt(String text) throws IOException, InterruptedException {
        assertReadAlike("[client]\nuser=ann\n" + text);
    }

    @Test
    void anyMixOfQuotesEscapesAndCommentsIsReadAsMariadbReadsIt() throws IOException, InterruptedException {
        Random random = new Random(1);
        String alphabet = "\"\"''\\\\\\## \t=;[]!snbxé";
        StringBuilder text = new StringBuilder("[client]\n");
        for (int line = 0; line < 5000; line++) {
            text.append("option").append(line).append('=');
            random.ints(random.nextInt(9), 0, alphabet.length()).forEach(i -> text.append(alphabet.charAt(i)));
            text.append('\n');
        }
        assertReadAlike(text.toString());
    }

    @Test
    void aRelativeIncludeIsSoughtBesideItsFileAndThenFromTheWorkingFolder() throws Exception {
        assertThat(read(write("my.cnf", "!include conf.d/b.cnf # comment"))).containsEntry("user", "b");
        Path relative = Path.of("").toAbsolutePath().relativize(folder.resolve("conf.d/a.cnf"));
        Path deep = Files.createDirectories(folder.resolve("d/".repeat(relative.getNameCount())));
        Path file = Files.writeString(deep.resolve("my.cnf"), "!include " + relative + "\n");
        assertThat(read(file)).containsEntry("user", "a");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            !includedir conf.d                    | b   |
            [mysqld]~pass=secret                  | ann |
            [ client ]~USER=bob                   | bob |
            [mariadb-client]~pager=less           | ann |
            !include none.cnf                     | ann | line 3: skipped DIR/none.cnf: no such file
            !include broken.cnf                   | ann | DIR/none: no such file
            !include my.cnf                       | ann | includes itself
            !include                              | ann | line 3: skipped a directive
            [mysqld~user=mysql                    | ann | line 3: the group's name lacks its ]
            pass=secret                           | ann | pass is not read; write password in full
            [mariadb-client]~user=secret          | ann | [mariadb-client] is not read
            """)
    void whatIsPassedOverIsNotedIfItMightMatter(String text, String user, String note) throws IOException {
        assertThat(read(write("my.cnf", "[client]\nuser=ann\n" + text.replace('~', '\n'))))
                .containsEntry("user", user);
        if (note == null) {
            assertThat(notes).isEmpty();
        } else {
            assertThat(notes)
                    .singleElement()
                    .asString()
                    .contains(note.replace("DIR", folder.toString()))
                    .doesNotContain("secret");
        }
    }

    @Test
    void filesThatTheMysqlClientRefusesAreReadWithANote() throws IOException {
        Path file = write("my.cnf", "\uFEFFhost=h\n[client]\nuser=ann");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-rw-rw-"));
        assertThat(read(file)).isEqualTo(Map.of("user", "ann"));
        assertThat(String.join("\n", notes)).contains("every user can write", "line 1: skipped an option");
    }

    @Test
    void theFileItselfAndItsFoldersMustExist() {
        assertThatThrownBy(() -> read(folder.resolve("none.cnf"))).hasMessageContaining("none.cnf: no such file");
        assertThatThrownBy(() -> read(folder.resolve("broken.cnf"))).hasMessageContaining("none: no such file");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            loose_skip_ssl           | ssl      | 0
            enable-ssl               | ssl      | ''
            ssl=1~skip-ssl=0         | ssl      | 1
            skip-ssl~disable-ssl=0   | ssl      |
            password=x~skip-password | password | ''
            """)
    void prefixesTurnAnOptionOnOrOff(String text, String name, String value) throws IOException {
        assertThat(read(write("my.cnf", "[client]\n" + text.replace('~', '\n'))).get(name))
                .isEqualTo(value);
    }
}
