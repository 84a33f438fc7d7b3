package hermes.client;

import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each command works for an account with just the privileges that the manual lists, and fails for one with none. */
class PrivilegesTest {
    private static final String ACCOUNT = "least@'127.0.0.1'";
    private static final List<String> PLACES =
            List.of("least", "least_hermes_packs", "hermes_tables", "hermes_columns", "*");

    @ParameterizedTest
    @EnumSource(Engine.class)
    void theManualsTableIsEnough(Engine engine) throws IOException, SQLException {
        Sandbox sandbox = Servers.of(engine);
        MysqlDataSource source = (MysqlDataSource) sandbox.dataSource();
        source.setUser("least");
        Keys next = Servers.nextKeys(sandbox);
        Hermes limited = Hermes.of(source, Keys.open(sandbox.keys()), next);
        Hermes owner = Hermes.of(sandbox.dataSource(), Keys.open(sandbox.keys()), next);
        Servers.staff(owner, "least", 3);
        sql(sandbox, "CREATE TABLE least_plain AS SELECT 1 AS v");
        String manual = Files.readString(Path.of(System.getProperty("hermes.checkout"), "docs/tables.md"));
        List<String> rows = manual.split("## Privileges")[1]
                .split("\n## ")[0]
                .lines()
                .filter(line -> line.startsWith("| `"))
                .toList();
        assertThat(rows).hasSize(8);
        for (String row : rows) {
            String[] cells = row.split("\\|", -1);
            List<String> commands = List.of(cells[1].strip().replace("`", "").split(", "));
            sql(sandbox, "DROP USER IF EXISTS " + ACCOUNT);
            sql(
                    sandbox,
                    "CREATE USER " + ACCOUNT + " IDENTIFIED BY '"
                            + sandbox.database().password() + "'");
            for (String table : commands.get(0).startsWith("load") ? PLACES.subList(2, 4) : PLACES.subList(0, 4)) {
                sql(sandbox, "GRANT SELECT ON hermes." + table + " TO " + ACCOUNT);
            }
            if (!commands.contains("sum")) {
                assertThatThrownBy(() -> run(limited, commands.get(0), next), row)
                        .hasMessageFindingMatch("denied|no table least_plain");
            }
            for (int i = 0; i < PLACES.size(); i++) {
                if (!cells[i + 2].isBlank()) {
                    sql(sandbox, "GRANT " + cells[i + 2] + " ON hermes." + PLACES.get(i) + " TO " + ACCOUNT);
                }
            }
            for (String command : commands) {
                run(limited, command, next);
            }
        }
        assertThat(Servers.total(owner.table("least"), "pay")).isEqualTo("3");
        assertThat(Servers.total(owner.table("least_copy"), "v")).isEqualTo("1");
    }

    private static void run(Hermes hermes, String command, Keys next) throws SQLException {
        EncryptedTable table = hermes.table("least");
        switch (command) {
            case "sum" ->
                assertThat(table.sum(SumQuery.of().where("id > 1").groupBy("team")))
                        .hasSize(2);
            case "export" -> assertThat(Servers.exported(table)).hasSize(3);
            case "verify" -> assertThat(table.verify(rows -> {})).isEmpty();
            case "insert" -> table.insert(Map.of("id", 4, "pay", 4));
            case "load --append" -> {
                hermes.load("least").append().rows(Servers.STAFF, Servers.staffRows(5, 5));
                hermes.load("least").append().rows(Servers.STAFF, Servers.staffRows(6, 6));
            }
            case "update" -> table.update(1, Map.of("pay", 9, "team", "new"));
            case "delete" -> table.delete(2);
            case "refresh" -> table.refresh(rows -> {});
            case "rekey" -> table.rekey(next, rows -> {});
            case "drop" -> table.drop();
            case "load" -> Servers.staff(hermes, "least", 2);
            case "load --from-table" -> hermes.load("least_copy").fromTable("least_plain", List.of("v"), Map.of());
            default -> throw new AssertionError("no test runs " + command);
        }
    }
}
