package hermes.server.function;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.Ticker;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import hermes.core.bfv.SecretKey;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.ParameterSet;
import hermes.server.function.FunctionTable.SqlFunction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class FunctionTableTest {
    private static final Collection<SqlFunction> FUNCTIONS = new FunctionTable(
                    new Keyring(
                            List.of(KeyMaterial.generate(ParameterSet.DEFAULT).publicKeys()), id -> null),
                    new HandleTable(1, Duration.ofSeconds(1), Ticker.systemTicker()),
                    List.of())
            .all();
    private static final String SHIM_TABLE = "hermes-udf-shim/src/main/c/functions.def";

    /** Each match of the pattern in a file of the checkout, rewritten. */
    private static List<String> found(String file, String pattern, String replacement) throws IOException {
        String text = Files.readString(Path.of(System.getProperty("hermes.checkout"), file));
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group().replaceFirst(pattern, replacement))
                .toList();
    }

    private static List<String> declared(Function<SqlFunction, String> describe) {
        return FUNCTIONS.stream().map(describe).toList();
    }

    @Test
    void theShimHasTheSameFunctions() throws IOException {
        assertThat(found(SHIM_TABLE, "(ROW|AGGREGATE)\\((\\w+), \\w+, (\\d), (\\d)\\)", "$1 $2 $3 $4"))
                .containsExactlyInAnyOrderElementsOf(declared(
                        f -> (f.aggregate() ? "AGGREGATE " : "ROW ") + f.name() + " " + f.least() + " " + f.most()));
    }

    @Test
    void theScriptsAndTheReferenceHaveTheSameFunctions() throws IOException {
        assertThat(found("sql/install.sql", "CREATE (AGGREGATE )?FUNCTION IF NOT EXISTS (\\w+)", "$1$2"))
                .containsExactlyInAnyOrderElementsOf(declared(f -> (f.aggregate() ? "AGGREGATE " : "") + f.name()));
        assertThat(found("sql/install.sql", "(\\w+) RETURNS INTEGER", "$1"))
                .containsExactlyInAnyOrderElementsOf(found(SHIM_TABLE, "(\\w+), INTEGER", "$1"));
        assertThat(found("sql/uninstall.sql", "DROP FUNCTION IF EXISTS (\\w+)", "$1"))
                .containsExactlyInAnyOrderElementsOf(declared(SqlFunction::name));
        assertThat(found("docs/sql.md", "(?m)^\\| `(HERMES_\\w+)\\(", "$1"))
                .containsExactlyInAnyOrderElementsOf(declared(SqlFunction::name));
    }

    @Test
    void onlyTheFunctionsThatDecryptCanReachASecretKey() {
        JavaClasses classes = new ClassFileImporter().importPackages("hermes.core", "hermes.server.function");
        assertThat(classes.stream()
                        .filter(type ->
                                type.getPackageName().equals("hermes.server.function") && type.isTopLevelClass())
                        .filter(type -> type.getTransitiveDependenciesFromSelf().stream()
                                .anyMatch(dependency ->
                                        dependency.getTargetClass().isEquivalentTo(SecretKey.class)))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder("Decryptions", "FunctionTable", "FunctionTableTest");
    }
}
