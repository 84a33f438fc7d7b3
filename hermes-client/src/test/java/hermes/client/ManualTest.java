package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
    @Test
    void theJavaExampleCompilesRunsAndPrintsWhatTheManualSays(@TempDir Path folder) throws Exception {
        String manual = Files.readString(Path.of(System.getProperty("hermes.checkout"), "docs/client.md"));
        Matcher example = Pattern.compile("```java\n(.*?)```.*?```text\n(.*?)```", Pattern.DOTALL)
                .matcher(manual);
        assertThat(example.find()).isTrue();
        Path source = Files.writeString(folder.resolve("Payroll.java"), example.group(1));
        Sandbox sandbox = Servers.of(Engine.MYSQL);
        String url = "jdbc:mysql://127.0.0.1:" + sandbox.database().port() + "/hermes?user=hermes&password="
                + sandbox.database().password();
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString(),
                        url,
                        sandbox.keys().toString())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEqualTo(example.group(2));
        assertThat(java.waitFor()).isZero();
    }
}
