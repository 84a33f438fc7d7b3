package hermes.cli;

import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> GROUPS = List.of("trial", "tables", "sql", "keys", "server");

    @Test
    void groupsOfCommandsShareOnlyTheConsoleAndTheOptions() {
        LayeredArchitecture layers = layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("console")
                .definedBy("hermes.cli.console")
                .layer("options")
                .definedBy("hermes.cli.options")
                .layer("main")
                .definedBy("hermes.cli")
                .whereLayer("console")
                .mayNotAccessAnyLayer()
                .whereLayer("options")
                .mayOnlyAccessLayers("console");
        for (String group : GROUPS) {
            layers = layers.layer(group)
                    .definedBy("hermes.cli." + group)
                    .whereLayer(group)
                    .mayOnlyAccessLayers("console", "options");
        }
        layers.check(new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("hermes.cli"));
    }

    @Test
    void theHelpListsTheCommandsUnderTheirGroups() {
        assertThat(new Main().commandLine().getUsageMessage())
                .containsSubsequence("Try it out:", "demo", "Encrypted tables:", "load", "drop", "SQL:", "sql")
                .containsSubsequence("Keys and ciphertexts:", "keygen", "seal", "host:", "serve", "completion");
    }

    @Test
    void eachGroupIsOnePackage() {
        assertThat(Main.GROUPS.stream()
                        .flatMap(group -> group.commands().stream()
                                .map(Class::getPackageName)
                                .filter(name -> name.startsWith("hermes.cli."))
                                .distinct()))
                .containsExactlyElementsOf(
                        GROUPS.stream().map(group -> "hermes.cli." + group).toList());
    }
}
