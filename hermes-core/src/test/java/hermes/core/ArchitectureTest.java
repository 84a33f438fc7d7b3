package hermes.core;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import hermes.core.bfv.Evaluator;
import hermes.core.bfv.SecretKey;
import hermes.core.cell.CellKey;
import hermes.core.cell.CellSummation;
import hermes.core.pack.Arithmetic;
import hermes.core.pack.Compactor;
import hermes.core.pack.Editor;
import hermes.core.pack.Summation;
import hermes.core.pack.Unpacker;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("hermes");

    @Test
    void eachLayerUsesOnlyThoseBeforeIt() {
        List<String> layers = List.of("..ring..", "..bfv..", "..pack..", "..cell..", "..format..", "..keys..");
        for (int i = 0; i + 1 < layers.size(); i++) {
            noClasses()
                    .that()
                    .resideInAPackage(layers.get(i))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(layers.subList(i + 1, layers.size()).toArray(String[]::new))
                    .check(CLASSES);
        }
    }

    @Test
    void onlyKeyFoldersTouchFiles() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..keys..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "java.sql..", "java.net..")
                .check(CLASSES);
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                Editor.class,
                Compactor.class,
                Summation.class,
                Arithmetic.class,
                Evaluator.class,
                CellSummation.class
            })
    void noEditOrSumCanReachASecretKey(Class<?> keyless) {
        assertThat(reachableFrom(keyless)).doesNotContain(SecretKey.class.getName(), CellKey.class.getName());
    }

    @Test
    void theSameSearchFindsTheSecretKeyWhereItIs() {
        assertThat(reachableFrom(Unpacker.class)).contains(SecretKey.class.getName());
    }

    private static List<String> reachableFrom(Class<?> start) {
        return CLASSES.get(start).getTransitiveDependenciesFromSelf().stream()
                .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                .map(JavaClass::getName)
                .toList();
    }
}
