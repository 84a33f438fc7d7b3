package hermes.sql;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("hermes.sql");

    private static final List<String> ORDER = List.of(
            "parse", "value", "text", "layout", "term", "bind", "plan", "run", "finish", "write", "show", "schema",
            "route", "session", "serve");

    @Test
    void eachPackageUsesOnlyThoseBeforeIt() {
        for (int i = 0; i < ORDER.size(); i++) {
            String[] later = Stream.concat(
                            Stream.of("hermes.sql"),
                            ORDER.stream().skip(i + 1L).map(name -> "hermes.sql." + name + ".."))
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage("hermes.sql." + ORDER.get(i) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(CLASSES);
        }
    }

    @Test
    void onlyTheParserSeesItsLibrary() {
        noClasses()
                .that()
                .resideOutsideOfPackage("hermes.sql.parse..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.alibaba..")
                .check(CLASSES);
    }

    @Test
    void onlyOnePackageKnowsOfSockets() {
        noClasses()
                .that()
                .resideOutsideOfPackage("hermes.sql.serve")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.net..",
                        "java.nio.channels..",
                        "hermes.proxy",
                        "hermes.proxy.wire",
                        "hermes.proxy.session")
                .check(CLASSES);
    }

    @Test
    void aPlanIsMadeWithoutKeys() {
        noClasses()
                .that()
                .resideInAnyPackage("hermes.sql.term", "hermes.sql.bind", "hermes.sql.plan")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("hermes.client.keys", "hermes.core..")
                .check(CLASSES);
    }
}
