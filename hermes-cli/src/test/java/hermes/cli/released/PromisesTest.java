package hermes.cli.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** The check of the releases tells a break from an addition. Each case is one edit of a sample. */
class PromisesTest {
    private static final String API = """
            public class Sample extends RuntimeException {
                public Sample(int a) {}
                public static long count(java.util.List<String> a, int... b) throws java.io.IOException { return 0; }
                public void run() {}
                public interface Listener { void hear(); }
                public sealed interface Shape {}
                public record Dot(int x, int y) implements Shape {}
            }""";
    private static final String COMMAND = """
            import picocli.CommandLine.*;
            @Command(subcommands = Sample.Wrap.class)
            public class Sample {
                enum Format { CSV, JSON }
                @Command(name = "wrap")
                static class Wrap {
                    @Option(names = {"-f", "--format"}) Format format;
                    @Option(names = "--table", required = true) String table;
                    @Option(names = "--raw") boolean raw;
                    @Option(names = "--rows") int rows;
                    @Option(names = "--only", split = ",") String[] only;
                    @Parameters(arity = "0..1") String file;
                }
            }""";

    @TempDir
    Path folder;

    private Promises offered(String source) throws IOException, ReflectiveOperationException {
        Path classes = Files.createTempDirectory(folder, "classes");
        Path file = Files.writeString(classes.resolve("Sample.java"), source);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", file.toString()))
                .isZero();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
            Class<?> sample = loader.loadClass("Sample");
            return source.contains("picocli")
                    ? Commands.of(new CommandLine(sample.getConstructor().newInstance()), List.of())
                    : JavaApi.of(List.of(sample));
        }
    }

    private void assertVerdict(String source, String from, String to, String verdict) throws Exception {
        assertThat(source).contains(from);
        List<String> broken = offered(source.replace(from, to))
                .broken(List.copyOf(offered(source).lines()));
        assertThat(broken.isEmpty() ? "keeps" : "breaks").as(broken.toString()).isEqualTo(verdict);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            public void run() {}       | public void run() {} public void stop() {}    | keeps
            void hear();               | void hear(); default void rest() {}           | keeps
            void hear();               | default void hear() {}                        | keeps
            extends RuntimeException   | extends IllegalStateException                 | keeps
            run()                      | run() throws IllegalStateException            | keeps
            public void run            | void run                                      | breaks
            public void run            | public final void run                         | breaks
            public class               | public final class                            | breaks
            public class               | public abstract class                         | breaks
            extends RuntimeException   | extends Exception                             | breaks
            Sample(int a)              | Sample(long a)                                | breaks
            static long                | long                                          | breaks
            static long                | static int                                    | breaks
            List<String>               | List<Long>                                    | breaks
            int... b                   | int[] b                                       | breaks
            throws java.io.IOException | ''                                            | breaks
            run()                      | run() throws Exception                        | breaks
            void hear();               | void hear(); void rest();                     | breaks
            int x, int y               | int y, int x                                  | breaks
            interface Shape {}         | interface Shape {} record Bar() implements Shape {} | breaks
            """)
    void anEditOfTheJavaApi(String from, String to, String verdict) throws Exception {
        assertVerdict(API, from, to, verdict);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            int rows;         | int rows; @Option(names = "--new") int n;                  | keeps
            CSV, JSON         | CSV, JSON, TSV                                             | keeps
            required = true   | required = false                                           | keeps
            int rows          | long rows                                                  | keeps
            name = "wrap"     | name = "pack", aliases = "wrap"                            | keeps
            name = "wrap"     | name = "pack"                                              | breaks
            int rows;         | int rows; @Option(names = "--new", required = true) int n; | breaks
            "-f",             | ''                                                         | breaks
            CSV, JSON         | CSV                                                        | breaks
            boolean raw       | String raw                                                 | breaks
            int rows          | boolean rows                                               | breaks
            String table      | int table                                                  | breaks
            split = ","       | split = ":"                                                | breaks
            arity = "0..1"    | arity = "1"                                                | breaks
            """)
    void anEditOfACommand(String from, String to, String verdict) throws Exception {
        assertVerdict(COMMAND, from, to, verdict);
    }
}
