package hermes.client;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("hermes.client");

    /** The records of the API, which hold no behaviour and which the layers below fill in. */
    private static final DescribedPredicate<JavaClass> VALUES = belongToAnyOf(Column.class, Group.class);

    @Test
    void eachLayerUsesOnlyThoseBeforeIt() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .ensureAllClassesAreContainedInArchitecture()
                .layer("values")
                .definedBy(VALUES)
                .layer("jdbc")
                .definedBy("hermes.client.jdbc")
                .layer("keys")
                .definedBy("hermes.client.keys")
                .layer("catalogue")
                .definedBy("hermes.client.catalogue")
                .layer("layout")
                .definedBy("hermes.client.layout")
                .layer("source")
                .definedBy("hermes.client.source")
                .layer("packs")
                .definedBy("hermes.client.packs..")
                .layer("cells")
                .definedBy("hermes.client.cells")
                .layer("inventory")
                .definedBy("hermes.client.inventory")
                .layer("definition")
                .definedBy("hermes.client.definition")
                .layer("plan")
                .definedBy("hermes.client.plan")
                .layer("protect")
                .definedBy("hermes.client.protect")
                .layer("tables")
                .definedBy("hermes.client.tables")
                .layer("convert")
                .definedBy("hermes.client.convert")
                .layer("api")
                .definedBy(resideInAPackage("hermes.client").and(DescribedPredicate.not(VALUES)))
                .whereLayer("values")
                .mayNotAccessAnyLayer()
                .whereLayer("jdbc")
                .mayNotAccessAnyLayer()
                .whereLayer("keys")
                .mayNotAccessAnyLayer()
                .whereLayer("catalogue")
                .mayOnlyAccessLayers("values", "jdbc", "keys")
                .whereLayer("layout")
                .mayOnlyAccessLayers("values", "jdbc", "keys", "catalogue")
                .whereLayer("source")
                .mayOnlyAccessLayers("values", "jdbc", "catalogue", "layout")
                .whereLayer("cells")
                .mayOnlyAccessLayers("values", "jdbc", "keys", "catalogue", "layout")
                .whereLayer("inventory")
                .mayOnlyAccessLayers("values", "jdbc", "keys", "catalogue", "layout")
                .whereLayer("definition")
                .mayOnlyAccessLayers("jdbc", "catalogue", "layout", "inventory")
                .whereLayer("plan")
                .mayOnlyBeAccessedByLayers("protect", "convert")
                .whereLayer("protect")
                .mayOnlyBeAccessedByLayers("convert")
                .whereLayer("convert")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("tables")
                .mayOnlyBeAccessedByLayers("api", "convert")
                .whereLayer("cells")
                .mayOnlyBeAccessedByLayers("tables")
                .whereLayer("packs")
                .mayOnlyBeAccessedByLayers("tables", "convert")
                .whereLayer("packs")
                .mayOnlyAccessLayers("values", "jdbc", "keys", "catalogue", "layout", "source")
                .check(CLASSES);
    }

    @Test
    void onlyJdbcRunsStatements() {
        noClasses()
                .that()
                .resideOutsideOfPackage("hermes.client.jdbc")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(Statement.class)
                .check(CLASSES);
    }

    @Test
    void theApiIsTheseClassesAndShowsNothingInternal() {
        List<JavaClass> api = CLASSES.stream()
                .filter(type -> type.isTopLevelClass() && type.getPackageName().equals("hermes.client"))
                .filter(type -> !type.getSimpleName().equals("package-info"))
                .toList();
        assertThat(api)
                .allMatch(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .map(JavaClass::getSimpleName)
                .containsExactlyInAnyOrder("Hermes", "Keys", "EncryptedTable", "Load", "Column", "SumQuery", "Group");
        assertThat(api.stream()
                        .flatMap(type -> type.getCodeUnits().stream())
                        .filter(unit -> unit.getModifiers().contains(JavaModifier.PUBLIC))
                        .flatMap(unit -> unit.getAllInvolvedRawTypes().stream()))
                .noneMatch(type -> type.getPackageName().matches("hermes\\.(core.*|client\\..*)"));
    }

    @Test
    void theLibraryNeedsOnlyJavaAndTheEngine() {
        assertThat(CLASSES.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
                .allMatch(dependency -> dependency
                        .getTargetClass()
                        .getBaseComponentType()
                        .getPackageName()
                        .matches("|java\\..*|javax\\.(sql|crypto.*)|org\\.jspecify.*|hermes|hermes\\.(client|core).*"));
    }
}
