package hermes.client;

import static hermes.client.Servers.sql;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The server loses, alters or brings back what says which columns are encrypted. No value may then reach it in the
 * clear.
 */
@ParameterizedClass
@EnumSource(Engine.class)
class CellCatalogueTest {
    private static final AtomicInteger TABLES = new AtomicInteger();
    private static final List<Column> OPEN_PAY = List.of(
            new Column.Plain("id", "INT"),
            new Column.Plain("pay", "INT"),
            new Column.Encrypted("bonus", 0),
            new Column.Plain("team", "VARCHAR(9)"));

    private final Sandbox sandbox;
    private final Hermes hermes;
    private final String name = "declared" + TABLES.incrementAndGet();
    private final EncryptedTable table;

    CellCatalogueTest(Engine engine) throws IOException, SQLException {
        sandbox = Servers.of(engine);
        hermes = Hermes.of(sandbox.dataSource(), Keys.open(sandbox.keys()), Servers.nextKeys(sandbox));
        table = hermes.table(name);
    }

    /** In the statements, $T is the table and $IS finds its catalogue row. */
    private void run(String statements) throws SQLException {
        for (String statement : statements.split("; ")) {
            sql(sandbox, statement.replace("$IS", "table_name = '$T'").replace("$T", name));
        }
    }

    private void load(List<Column> columns) throws SQLException {
        hermes.load(name).key("id").cells().rows(columns, Servers.staffRows(1, 2));
    }

    private void assertRefused(String error) {
        assertThatThrownBy(() -> table.update(1, Map.of("pay", 90817))).hasMessageContaining(error);
        assertThatThrownBy(() -> table.insert(Map.of("id", 5, "pay", 90817))).hasMessageContaining(error);
        assertThatThrownBy(() -> table.sum(SumQuery.of().where("pay > 90817"))).hasMessageContaining(error);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            DELETE FROM hermes_cells WHERE $IS                                               | has no entry
            UPDATE hermes_cells SET entry = REPLACE(entry, 'column pay', 'column x') WHERE $IS| not one that the owner
            UPDATE hermes_cells SET mac = REVERSE(mac) WHERE $IS                             | not one that the owner
            ALTER TABLE $T ADD Pay INT                                                       | ordinary column pay
            ALTER TABLE $T DROP hermes_pay, ADD pay INT                                      | ordinary column pay
            ALTER TABLE $T MODIFY hermes_pay BLOB                                            | lacks the column
            ALTER TABLE $T ADD hermes_extra BINARY(48)                                       | does not know its column
            """)
    void aLostOrAlteredEntryOrTableIsRefused(String statements, String error) throws SQLException {
        load(Servers.STAFF);
        run(statements);
        assertRefused(error);
    }

    @Test
    void anotherTablesEntryIsRefused() throws SQLException {
        hermes.load(name + "_b").key("id").cells().rows(OPEN_PAY, Servers.staffRows(1, 2));
        run("RENAME TABLE $T_b TO $T; UPDATE hermes_cells SET table_name = '$T' WHERE table_name = '$T_b'");
        assertRefused("not one that the owner");
    }

    @Test
    void anOlderEntryWithAnOpenColumnIsRefusedUntilTheOwnerSaysSo() throws IOException, SQLException {
        load(OPEN_PAY);
        run("CREATE TABLE $T_rows AS SELECT * FROM $T; CREATE TABLE $T_entry AS SELECT * FROM hermes_cells WHERE $IS");
        table.drop();
        load(Servers.STAFF);
        run("DROP TABLE $T; RENAME TABLE $T_rows TO $T; REPLACE INTO hermes_cells SELECT * FROM $T_entry");
        assertRefused("says that the column pay is not encrypted");
        for (int set = 0; set < 2; set++) {
            Files.delete(Path.of(table.verify(rows -> {}).get(0).replaceFirst(".*, delete ", "")));
        }
        assertThat(Servers.total(table, "bonus")).isEqualTo("30");
    }

    @Test
    void aPackedTableInItsPlaceIsRefusedUnlessTheOwnerMadeIt() throws SQLException {
        load(Servers.STAFF);
        hermes.load(name + "_p").key("id").rows(OPEN_PAY, Servers.staffRows(1, 2));
        run("DROP TABLE $T; DELETE FROM hermes_cells WHERE $IS; RENAME TABLE $T_p TO $T,"
                + " $T_p_hermes_packs TO $T_hermes_packs; "
                + "UPDATE hermes_tables SET table_name = '$T' WHERE table_name = '$T_p'; UPDATE"
                + " hermes_columns SET table_name = '$T' WHERE table_name = '$T_p'");
        assertRefused("says that the column pay is not encrypted");
        run("DROP TABLE $T, $T_hermes_packs");
        hermes.load(name).key("id").rows(OPEN_PAY, Servers.staffRows(1, 2));
        assertThat(Servers.total(table, "bonus")).isEqualTo("30");
    }

    @Test
    void aNewerEntryFromAnotherDatabaseOpensNoColumn() throws SQLException {
        load(Servers.STAFF);
        run("CREATE DATABASE $T");
        MysqlDataSource staging = (MysqlDataSource) sandbox.dataSource();
        staging.setUrl(staging.getUrl().replace("/hermes?", "/" + name + "?"));
        Hermes.of(staging, Keys.open(sandbox.keys()))
                .load(name)
                .key("id")
                .cells()
                .rows(OPEN_PAY, Servers.staffRows(1, 2));
        run("DROP TABLE $T; CREATE TABLE $T LIKE $T.$T; REPLACE INTO hermes_cells SELECT * FROM"
                + " $T.hermes_cells; ALTER TABLE $T DROP pay");
        assertThat(table.columns()).hasSize(3);
        run("ALTER TABLE $T ADD pay INT");
        assertRefused("says that the column pay is not encrypted");
    }

    @Test
    void aFailedLoadOrDropLeavesTheEntry() throws SQLException {
        load(Servers.STAFF);
        run("RENAME TABLE $T TO $T_away");
        for (Load load : List.of(hermes.load(name), hermes.load(name).cells())) {
            assertThatThrownBy(() -> load.key("id")
                            .progress(rows -> assertThatThrownBy(table::drop).hasMessageContaining("is running"))
                            .rows(
                                    Servers.STAFF,
                                    Collections.nCopies(2, List.of(1, 1, 1, "")).iterator()))
                    .hasMessageContaining("must be unique");
        }
        run("RENAME TABLE $T_away TO $T; ALTER TABLE $T MODIFY hermes_pay BLOB, MODIFY hermes_bonus BLOB");
        assertThatThrownBy(table::drop).hasMessageContaining("no column of cells");
        run("ALTER TABLE $T MODIFY hermes_pay BINARY(48), MODIFY hermes_bonus BINARY(48)");
        assertThat(Servers.total(table, "pay")).isEqualTo("3");
    }

    @Test
    void aPackedTableWorksBesideAStaleEntryAndUnderTheCallersTableLocks() throws SQLException {
        load(Servers.STAFF);
        run("CREATE TABLE $T_entry AS SELECT * FROM hermes_cells WHERE $IS; DROP TABLE $T");
        Servers.staff(hermes, name, 3);
        run("REPLACE INTO hermes_cells SELECT * FROM $T_entry");
        assertThat(Servers.total(table, "pay")).isEqualTo("6");
        try (Connection connection = sandbox.dataSource().getConnection()) {
            connection.setAutoCommit(false);
            sql(
                    connection,
                    "LOCK TABLES %1$s WRITE, %1$s_hermes_packs WRITE, hermes_tables WRITE, hermes_columns WRITE"
                            .formatted(name));
            table.using(connection).update(1, Map.of("pay", 5));
            assertThat(table.using(connection).get(1).orElseThrow()).containsEntry("pay", new BigDecimal(5));
        }
    }

    @Test
    void aCellUnderAKeyThatTheTableHasLeftIsNamedAndARefreshMovesIt() throws SQLException {
        load(Servers.STAFF);
        run("CREATE TABLE $T_rows AS SELECT * FROM $T WHERE id = 2");
        table.rekey(Servers.nextKeys(sandbox), rows -> {});
        run("REPLACE INTO $T SELECT * FROM $T_rows");
        assertThat(table.verify(rows -> {}))
                .hasSize(2)
                .allMatch(problem -> problem.contains("which the table has left"));
        table.refresh(rows -> {});
        assertThat(table.verify(rows -> {})).isEmpty();
    }

    @Test
    void aBackupFromBeforeARekeyIsReadAndTakesNoNewValue() throws SQLException {
        load(Servers.STAFF);
        run("CREATE TABLE $T_rows AS SELECT * FROM $T; CREATE TABLE $T_entry AS SELECT * FROM hermes_cells WHERE $IS");
        table.rekey(Servers.nextKeys(sandbox), rows -> {});
        run("REPLACE INTO $T SELECT * FROM $T_rows; REPLACE INTO hermes_cells SELECT * FROM $T_entry");
        assertThat(table.verify(rows -> {})).isEmpty();
        assertThatThrownBy(() -> table.update(1, Map.of("pay", 1))).hasMessageContaining("new values go under key");
    }

    @Test
    void aDropSparesAPlainTableThatHasTakenTheName() throws SQLException {
        load(Servers.STAFF);
        run("DROP TABLE $T; CREATE TABLE $T AS SELECT 7 AS pay");
        table.drop();
        assertThat(sql(sandbox, "SELECT pay FROM " + name)).containsExactly(List.of("7"));
    }
}
