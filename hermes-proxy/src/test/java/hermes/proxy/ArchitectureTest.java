package hermes.proxy;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("hermes.proxy");

    @Test
    void eachLayerUsesOnlyThoseBeforeIt() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("handler")
                .definedBy("hermes.proxy.handler")
                .layer("settings")
                .definedBy("hermes.proxy.settings")
                .layer("wire")
                .definedBy("hermes.proxy.wire")
                .layer("login")
                .definedBy("hermes.proxy.login")
                .layer("session")
                .definedBy("hermes.proxy.session")
                .layer("server")
                .definedBy("hermes.proxy")
                .whereLayer("handler")
                .mayNotAccessAnyLayer()
                .whereLayer("settings")
                .mayNotAccessAnyLayer()
                .whereLayer("wire")
                .mayOnlyAccessLayers("handler")
                .whereLayer("login")
                .mayOnlyAccessLayers("handler", "settings", "wire")
                .whereLayer("session")
                .mayOnlyAccessLayers("handler", "settings", "wire", "login")
                .check(CLASSES);
    }

    @Test
    void theHandlersInterfaceKnowsNoSockets() {
        classes()
                .that()
                .resideInAPackage("hermes.proxy.handler")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "hermes.proxy.handler",
                        "java.lang..",
                        "java.util",
                        "java.math",
                        "java.io",
                        "java.nio.charset",
                        "org.jspecify..",
                        "")
                .check(CLASSES);
    }

    @Test
    void theModuleNeedsOnlyJavaAndNoDriver() {
        assertThat(CLASSES.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
                .allMatch(dependency -> dependency
                        .getTargetClass()
                        .getBaseComponentType()
                        .getPackageName()
                        .matches("|javax?\\.(?!sql).*|org\\.jspecify.*|hermes|hermes\\.proxy.*"));
    }
}
