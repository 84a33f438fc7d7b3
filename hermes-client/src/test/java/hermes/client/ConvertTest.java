package hermes.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.client.catalogue.TableName;
import hermes.client.convert.Converter;
import hermes.client.inventory.Relation;
import hermes.client.keys.KeyChain;
import hermes.client.protect.Protection;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A table moves between packs and cells, and is then what a load into that layout would have made. */
@ParameterizedClass
@EnumSource(Engine.class)
class ConvertTest {
    private static final List<Column> COLUMNS = List.of(
            new Column.Encrypted("pay", 2),
            new Column.Plain("code", "VARCHAR(9) NOT NULL"),
            new Column.Encrypted("bonus", 0),
            new Column.Plain("team", "INT"));

    private final Site site;
    private final Hermes hermes;

    ConvertTest(Engine engine) throws IOException, SQLException {
        site = new Site(engine);
        hermes = Hermes.of(site.source, site.keys);
    }

    @AfterEach
    void close() throws SQLException {
        site.close();
    }

    static void convert(Site site, DataSource source, boolean toPacks, Consumer<String> report) throws SQLException {
        convert(site, source, toPacks, new Protection.Options(false, false, report, rows -> {}));
    }

    private static void convert(Site site, DataSource source, boolean toPacks, Protection.Options options)
            throws SQLException {
        Converter converter = new Converter(source, site.chain, new TableName("t"), options);
        if (toPacks) {
            converter.toPacks();
        } else {
            converter.toCells();
        }
    }

    @Test
    void everyValueIndexAndForeignKeyComesThroughBothWaysAndNoAmountIsSent() throws SQLException {
        load(4500);
        EncryptedTable table = site.table("t");
        table.update("c1", Map.of("pay", "184467440737095516.15", "bonus", Long.MIN_VALUE));
        site.run("""
                DELETE FROM t WHERE code LIKE 'c2_';
                ALTER TABLE t ADD INDEX by_team (team), ADD edited TIMESTAMP(6) NULL ON UPDATE NOW(6);
                CREATE TABLE notes (code VARCHAR(9), FOREIGN KEY (code) REFERENCES t (code)) CHARACTER SET utf8mb4;
                INSERT INTO notes VALUES ('c3');
                CREATE VIEW codes AS SELECT code FROM t""");
        List<String> rows = sorted();
        SumQuery query = SumQuery.of("pay", "bonus").where("code > 'c2'").groupBy("team");
        List<List<String>> sums = Servers.sums(table.sum(query));
        Tap tap = new Tap(site.source);
        for (boolean toPacks : List.of(false, true)) {
            convert(site, tap.source(), toPacks, site.report::add);
            assertThat(site.columns("t").contains("hermes_pack")).isEqualTo(toPacks);
            assertThat(site.columns("t_hermes_packs").isEmpty()).isEqualTo(!toPacks);
            assertThat(sorted()).isEqualTo(rows);
            assertThat(Servers.sums(table.sum(query))).isEqualTo(sums);
            assertThat(table.verify(done -> {})).isEmpty();
            assertThat(site.rows("SELECT COUNT(*) FROM t FORCE INDEX (by_team) NATURAL JOIN codes"))
                    .containsExactly("4490");
            assertThatThrownBy(() -> table.delete("c3")).hasMessageContaining("foreign key");
        }
        assertThat(tap.statements)
                .as("rows are locked by the primary key, since MySQL would scan all of the working index")
                .filteredOn(sql -> sql.endsWith("SKIP LOCKED"))
                .isNotEmpty()
                .allMatch(sql -> sql.contains("FORCE INDEX (`PRIMARY`)"));
        assertThat(site.report).contains("Compared the values of 4,490 rows.");
        assertThat(tap.statements.stream()
                        .filter(sql ->
                                sql.replaceAll("X'\\p{XDigit}{96,}+'", "").contains("9182700")))
                .isEmpty();
    }

    @Test
    void theDefinitionAndTheCataloguesAreThoseOfALoadAndNoNumberIsGivenTwice() throws SQLException {
        for (boolean keyed : List.of(true, false)) {
            for (int count : List.of(0, 3)) {
                List<List<String>> wanted = new ArrayList<>();
                for (Load load : List.of(hermes.load("t").cells(), hermes.load("t"))) {
                    (keyed ? load.key("code") : load).rows(COLUMNS, rows(count).iterator());
                    wanted.add(definitions());
                    if (wanted.size() == 1) {
                        site.table("t").drop();
                    }
                }
                long next = count + 1;
                for (int layout : List.of(0, 1)) {
                    convert(layout == 1);
                    assertThat(definitions()).isEqualTo(wanted.get(layout));
                    Object key = site.table("t").insert(Map.of("code", "new", "pay", 5));
                    assertThat(key).isEqualTo(keyed ? "new" : BigDecimal.valueOf(next++));
                    assertThat(site.table("t").get(key).orElseThrow()).containsEntry("pay", new BigDecimal("5.00"));
                    site.table("t").delete(key);
                }
                site.table("t").drop();
            }
        }
    }

    @Test
    void aProtectedTableLosesItsDeclarationsOnlyIfToldAndIsNeverDropped() throws SQLException {
        site.run("""
                CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, v DECIMAL(8,2) NOT NULL DEFAULT 1,
                  CONSTRAINT paid CHECK (v > 0));
                INSERT INTO t VALUES (2, 2.50), (7, 3), (9, 4);
                DELETE FROM t WHERE id = 9""");
        site.protect("t", "v");
        assertRefused(true, "--accept-loss", "its type decimal(8,2), NOT NULL, its default", "check paid");
        List<String> before = site.everything();
        convert(site, site.source, true, new Protection.Options(true, true, line -> {}, rows -> {}));
        assertThat(site.everything()).as("after a dry run").isEqualTo(before);

        convert(site, site.source, true, new Protection.Options(true, false, line -> {}, rows -> {}));
        assertThat(site.exported("t")).containsExactly("2 2.50", "7 3.00");
        assertThatThrownBy(site.table("t")::drop).hasMessageContaining("t stays");
        convert(false);
        assertThatThrownBy(site.table("t")::drop).hasMessageContaining("t stays");
        assertThatThrownBy(() -> site.run("INSERT INTO t VALUES (1, 5000)")).hasMessageContaining("hermes_cells_only");
        site.unprotect("t");
        site.run("INSERT INTO t (v) VALUES (5)");
        assertThat(site.rows("SELECT * FROM t")).containsExactly("2 2.50", "7 3.00", "10 5.00");
    }

    @Test
    void aViewComesThroughPacksAndAChangeOfKeys() throws SQLException {
        site.run("""
                CREATE TABLE t (id INT PRIMARY KEY, v DECIMAL(20,2));
                INSERT INTO t VALUES (1, 2.50), (2, 4);
                CREATE VIEW total AS SELECT SUM(v) AS v FROM t WHERE v > 1""");
        site.protect("t", "v");
        convert(true);
        assertThat(site.find("total")).isInstanceOf(Relation.View.class);

        Keys next = Servers.nextKeys(site.sandbox);
        Hermes.of(site.source, site.keys, next).table("t").rekey(next, rows -> {});
        KeyChain onlyNew = new KeyChain(List.of(next.set()));
        new Converter(
                        site.source,
                        onlyNew,
                        new TableName("t"),
                        new Protection.Options(false, false, line -> {}, rows -> {}))
                .toCells();
        new Protection(site.source, onlyNew, Site.REVIEWER).unprotect("t", List.of(), line -> {});
        assertThat(site.rows("SELECT * FROM total")).containsExactly("6.50");
    }

    @Test
    void anInterruptedCopyIsNotedAndStopsARekeyAndAnUnprotect() throws SQLException {
        load(3);
        Keys next = Servers.nextKeys(site.sandbox);
        EncryptedTable table = Hermes.of(site.source, site.keys, next).table("t");
        for (String leftover : List.of("hermes__next_1 BINARY(48)", "hermes__next_pack BIGINT")) {
            site.run("ALTER TABLE t ADD " + leftover + " INVISIBLE");
            assertThatThrownBy(() -> table.rekey(next, rows -> {})).hasMessageContaining("run hermes convert first");
            assertThatThrownBy(() -> site.unprotect("t")).hasMessageContaining("run hermes convert first");
            List<String> notes = new ArrayList<>();
            table.verify(rows -> {}, notes::add);
            assertThat(notes).anyMatch(note -> note.contains("run hermes convert"));
            convert(false);
        }
    }

    @Test
    void anUpsertMeetsTheKeyBeforeAnyOtherUniqueIndex() throws SQLException {
        site.run("""
                CREATE TABLE t (id INT PRIMARY KEY, a INT NOT NULL, b VARCHAR(9) NOT NULL, n INT, v DECIMAL(20,0),
                    UNIQUE KEY a (a) COMMENT 'it''s', UNIQUE KEY b (b(3), a DESC), UNIQUE KEY n (n));
                CREATE TABLE child (a INT, FOREIGN KEY (a) REFERENCES t (a));
                INSERT INTO t VALUES (1, 1, 'x', 1, 5), (2, 2, 'y', 2, 6)""");
        site.protect("t", "v");
        List<String> before = uniqueIndexes();
        convert(true);
        site.run("INSERT INTO t (hermes_row, hermes_pack, id, a, b) VALUES (9, 1, 1, 2, 'y')"
                + " ON DUPLICATE KEY UPDATE n = 7");
        assertThat(site.rows("SELECT id FROM t WHERE n = 7")).containsExactly("1");
        assertThat(uniqueIndexes()).first().asString().contains("hermes_key");
        assertThat(uniqueIndexes().stream().skip(1)).containsExactlyElementsOf(before);
        assertThatThrownBy(() -> site.run("INSERT INTO child VALUES (3)")).hasMessageContaining("foreign key");
    }

    private List<String> uniqueIndexes() throws SQLException {
        return site.rows("SHOW CREATE TABLE t")
                .get(0)
                .lines()
                .filter(line -> line.contains("UNIQUE"))
                .map(line -> line.replaceFirst(",$", ""))
                .toList();
    }

    @Test
    void aDropTakesAlongThePacksOfAnInterruptedCopyAlsoOnceTheTableIsGone() throws SQLException {
        hermes.load("t").key("code").cells().rows(COLUMNS, rows(2).iterator());
        for (int i = 0; i < 2; i++) {
            site.run("CREATE TABLE t_hermes_packs (pack INT) COMMENT 'hermes convert 1'");
            site.table("t").drop();
            assertThat(site.columns("t_hermes_packs")).isEmpty();
        }
    }

    @Test
    void whatPacksCannotHoldIsRefusedBeforeAnyChange() throws SQLException {
        site.run("""
                CREATE TABLE t (a INT, b INT, v DECIMAL(20,0), twice DECIMAL(21,0) AS (v * 2), hermes_row INT,
                  PRIMARY KEY (a, b))""");
        site.protect("t", "v");
        assertRefused(true, "primary key of one column", "generated column twice", "column hermes_row");
    }

    @Test
    void whatCellsCannotHoldIsRefusedBeforeAnyChange() throws SQLException {
        load(2);
        site.run("""
                ALTER TABLE t MODIFY code VARCHAR(9);
                UPDATE t SET code = NULL WHERE code = 'c1';
                ALTER TABLE t ADD INDEX by_pack (hermes_pack, team), ADD hermes_pay INT;
                CREATE TABLE child (parent BIGINT, CONSTRAINT held FOREIGN KEY (parent) REFERENCES t (hermes_row));
                CREATE VIEW everything AS SELECT * FROM t;
                CREATE TRIGGER edits BEFORE UPDATE ON t FOR EACH ROW SET NEW.team = 0""");
        assertRefused(
                false,
                "NULL in code",
                "by_pack",
                "column hermes_pay",
                "foreign key held",
                "everything",
                "trigger edits");
    }

    @Test
    void packsThatNoConversionHasLeftAreNeverDropped() throws SQLException {
        hermes.load("t").key("code").cells().rows(COLUMNS, rows(2).iterator());
        site.run("CREATE TABLE t_hermes_packs (only_copy INT)");
        assertRefused(true, "t_hermes_packs exists");
        convert(false);
        assertThat(site.columns("t_hermes_packs")).containsExactly("only_copy");
    }

    @Test
    void aDamagedTableStaysAsItIs() throws SQLException {
        load(5);
        site.run("UPDATE t SET hermes_row = 0 WHERE code = 'c1'");
        assertThatThrownBy(() -> convert(false)).hasMessageContaining("hermes verify");
        site.run("UPDATE t SET hermes_row = 1 WHERE code = 'c1'");
        assertThat(site.columns("t")).containsExactly("hermes_row", "hermes_pack", "code", "team");

        convert(false);
        site.run("UPDATE t SET hermes_pay = CONCAT(LEFT(hermes_pay, 40), 'forged!!') WHERE code = 'c2'");
        assertRefused(true, "column pay", "hermes verify");
    }

    @Test
    void whatChangesJustBeforeTheLockIsFoundUnderIt() throws SQLException {
        load(20);
        for (boolean toPacks : List.of(false, true)) {
            List<String> expected = new ArrayList<>();
            convert(site, site.source, toPacks, line -> {
                if (line.startsWith("Locking")) {
                    expected.addAll(edit(toPacks));
                }
            });
            assertThat(sorted()).isEqualTo(expected);
            assertThat(site.table("t").verify(done -> {})).isEmpty();
        }
        Consumer<String> altering = line -> {
            if (line.startsWith("Locking")) {
                site.runUnchecked("ALTER TABLE t ADD INDEX by_pack (hermes_pack, team)");
            }
        };
        assertThatThrownBy(() -> convert(site, site.source, false, altering))
                .hasMessageContaining("has changed since the plan");
    }

    /** It also spoils copies, which the users' own statements never see. */
    private List<String> edit(boolean toPacks) {
        try {
            EncryptedTable table = site.table("t");
            table.update("c4", Map.of("pay", toPacks ? 1 : 2));
            table.insert(Map.of("code", "a" + toPacks, "bonus", 3));
            table.delete(toPacks ? "c5" : "c6");
            site.run(toPacks ? "UPDATE t SET hermes__next_pack = 9" : "UPDATE t SET hermes__next_1 = hermes__next_2");
            return sorted();
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private void assertRefused(boolean toPacks, String... words) throws SQLException {
        List<String> before = state();
        assertThatThrownBy(() -> convert(toPacks)).hasMessageContainingAll(words);
        assertThat(state()).isEqualTo(before);
    }

    private List<String> state() throws SQLException {
        List<String> state = new ArrayList<>(definitions());
        state.addAll(site.rows("SELECT * FROM t"));
        return state;
    }

    private List<String> definitions() throws SQLException {
        List<String> all = new ArrayList<>();
        for (String name : site.rows("SHOW TABLES")) {
            if (name.matches("t|t_.*")) {
                all.add(site.rows("SHOW CREATE TABLE " + name).get(0).replaceAll(" AUTO_INCREMENT=\\d+", ""));
            } else if (name.startsWith("hermes_")) {
                site.rows("SELECT table_name FROM " + name).forEach(row -> all.add(name + " " + row));
            }
        }
        return all;
    }

    private void convert(boolean toPacks) throws SQLException {
        convert(site, site.source, toPacks, site.report::add);
    }

    private List<String> sorted() throws SQLException {
        return site.exported("t").stream().sorted().toList();
    }

    private void load(int count) throws SQLException {
        hermes.load("t").key("code").rows(COLUMNS, rows(count).iterator());
    }

    private static List<List<Object>> rows(int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> Arrays.<Object>asList(
                        "9182700" + i % 10 + "." + i % 100, "c" + i, i % 7 == 0 ? null : -918270000 - i % 100, i % 3))
                .toList();
    }
}
