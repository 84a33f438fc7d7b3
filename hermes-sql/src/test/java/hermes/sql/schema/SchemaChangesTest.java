package hermes.sql.schema;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Firm;
import hermes.sql.twin.NoOtherProxy;
import hermes.sql.twin.Script;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Twins;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the scripts of src/test/sql/changes, each of which changes the schemas of its own twins. */
@ParameterizedClass
@MethodSource("hermes.sql.twin.Chosen#engines")
@ExtendWith(NoOtherProxy.class)
class SchemaChangesTest {
    private static final String DRIVER = "mysql?useAffectedRows=true&jdbcCompliantTruncation=false";

    private final Engine engine;

    SchemaChangesTest(Engine engine) {
        this.engine = engine;
    }

    @Test
    void columnsChangeAsOnThePlainTwin() throws Exception {
        run("columns");
    }

    @Test
    void tablesAreRenamedAndDroppedAsOnThePlainTwin() throws Exception {
        run("names");
    }

    @Test
    void aSessionsSurroundingsMisleadNoStatement(@TempDir Path folder) throws Exception {
        Twins twins = run("surroundings");
        Path file = Files.writeString(folder.resolve("rows.tsv"), "20\tt\n21\tu\n");
        new Script("", engine, DRIVER + "&allowLoadLocalInfile=true", false)
                .runOn(twins, List.of("LOAD DATA LOCAL INFILE '" + file + "' INTO TABLE names", "SELECT * FROM staff"));
    }

    @Test
    void viewsAreMadeAsOnThePlainTwinAndUnprotectRestoresThem() throws Exception {
        Twins twins = run("views");
        twins.stage().protection(twins.database()).unprotect("staff", List.of(), line -> {});
        twins.stage().protection(twins.database()).unprotect("loan", List.of(), line -> {});
        try (Connection direct = twins.direct();
                Connection plain = twins.plain("mysql")) {
            for (String sql : List.of(
                    "SELECT * FROM rich",
                    "SELECT * FROM debts",
                    "SELECT * FROM seated",
                    "SELECT table_name, check_option, security_type, definer FROM information_schema.views"
                            + " WHERE table_schema = DATABASE()")) {
                assertThat(Seen.of(direct, sql)).isEqualTo(Seen.of(plain, sql)).doesNotStartWith("error");
            }
        }
    }

    private Twins run(String script) throws Exception {
        Twins twins = Twins.of(
                engine,
                "changed_" + script,
                Files.readString(Firm.script("changes/tables")),
                "staff: salary, bonus",
                "loan: owed, paid",
                "tip: amount");
        new Script("changes/" + script, engine, DRIVER, false).runOn(twins);
        return twins;
    }
}
