package hermes.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.THROWABLE;

import hermes.HermesException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Writes a file and loads it, with the column {@code pay} to be encrypted. */
abstract class FileFixture {
    @TempDir
    Path folder;

    Set<String> secrets = Set.of("Pay");
    final Map<String, CsvColumn> known = new HashMap<>();

    static CsvOptions options(String... flags) {
        return CommandLine.populateCommand(new CsvOptions(), flags);
    }

    Path write(byte[] bytes) {
        try {
            return Files.write(folder.resolve("file.csv"), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    CsvFile inspect(byte[] bytes, String... flags) {
        return CsvFile.inspect(write(bytes), options(flags), secrets, known);
    }

    CsvFile inspect(String text, String... flags) {
        return inspect(text.getBytes(UTF_8), flags);
    }

    static List<List<Object>> rows(CsvFile file) {
        List<List<Object>> all = new ArrayList<>();
        try (CsvRows rows = file.open()) {
            for (Object[] row = rows.next(); row != null; row = rows.next()) {
                all.add(Arrays.asList(row));
            }
        }
        return all;
    }

    List<Object> lastColumn(String text, String... flags) {
        return rows(inspect(text, flags)).stream()
                .map(row -> row.get(row.size() - 1))
                .toList();
    }

    AbstractThrowableAssert<?, ?> refusal(byte[] bytes, String... flags) {
        return assertThatThrownBy(() -> inspect(bytes, flags))
                .isInstanceOf(HermesException.class)
                .extracting(e -> new Exception(e.getMessage().replace(folder.toString(), "")), THROWABLE);
    }

    AbstractThrowableAssert<?, ?> refusal(String text, String... flags) {
        return refusal(text.getBytes(UTF_8), flags);
    }
}
