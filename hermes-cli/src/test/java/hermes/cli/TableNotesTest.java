package hermes.cli;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.cli.Shell.Outcome;
import hermes.client.catalogue.Lease;
import hermes.client.inventory.Relation;
import hermes.client.inventory.ServerInventory;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What the table commands tell their user, on servers that ignore the case of tables' names. */
@ParameterizedClass
@EnumSource(Engine.class)
class TableNotesTest {
    private static final String SORTED = "is sorted by pay";

    @TempDir
    static Path scratch;

    private static Sandbox sandbox;

    @Parameter
    Engine engine;

    @BeforeParameterizedClassInvocation
    static void start(Engine engine) throws IOException, SQLException {
        sandbox = Sandbox.throwaway()
                .engine(engine)
                .serviceOptions("--no-warm-up")
                .serviceJvmOptions("-XX:-UseFMA")
                .mysqldOptions("--lower-case-table-names=1", "--innodb-flush-log-at-trx-commit=0")
                .start();
    }

    @AfterParameterizedClassInvocation
    static void stop() throws IOException {
        sandbox.close();
    }

    private static Outcome run(String... words) {
        List<String> all = new ArrayList<>(List.of(words));
        if (!words[0].equals("sql")) {
            all.addAll(List.of("--keys", sandbox.keys().toString()));
        }
        if (!words[0].equals("encrypt")) {
            all.addAll(
                    List.of("--defaults-file", sandbox.database().clientFile().toString()));
        }
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(new PrintWriter(out, true), new PrintWriter(err, true), all.toArray(String[]::new));
        return new Outcome(status, out.toString(), err.toString());
    }

    private static Outcome hermes(String line) {
        return run(line.split(" "));
    }

    /** What a command that must succeed says beside its result. */
    private static String notes(String line) {
        Outcome outcome = hermes(line);
        outcome.succeeded();
        return outcome.err();
    }

    private static String sql(String statements) {
        return run("sql", "-N", "-e", statements).succeeded();
    }

    private static Path file(String text) throws IOException {
        return Files.writeString(Files.createTempFile(scratch, "rows", ".csv"), text);
    }

    private static Path file(IntStream pay) throws IOException {
        Iterator<Integer> values = pay.iterator();
        StringBuilder text = new StringBuilder("id,pay\n");
        for (int id = 1; values.hasNext(); id++) {
            text.append(id).append(',').append(values.next()).append('\n');
        }
        return file(text.toString());
    }

    @Test
    void aTableIsFoundHoweverItsNameIsSpelled() throws IOException {
        notes("load " + file("id,pay\n1,5\n") + " --table Staff --key id --encrypt pay");
        assertThat(hermes("export --table staff --raw").succeeded()).isEqualTo("id,pay\n1,5\n");
        assertThat(hermes("load " + file("pay\n1\n") + " --table STAFF --encrypt pay")
                        .failed())
                .contains("--append");

        // Release 1.0.0 wrote the name as it was typed.
        sql("UPDATE hermes_tables SET table_name = 'Staff' WHERE table_name = 'staff';"
                + " UPDATE hermes_columns SET table_name = 'Staff' WHERE table_name = 'staff'");
        notes("load " + file("id,pay\n2,7\n") + " --table sTAFF --append");
        notes("insert --table staff id=3 pay=9");
        notes("update --table STAFF --key 1 pay=6");
        notes("refresh --table staff");
        assertThat(hermes("sum --table staff --format tsv").succeeded()).contains("22\t3");

        sql("INSERT INTO hermes_tables SELECT 'STAFF', version, key_column, row_column, key_id, NULL,"
                + " 1, 0 FROM hermes_tables WHERE table_name = 'Staff'");
        assertThat(hermes("sum --table staff").failed()).contains("one name to this server");
        notes("drop --table staff");
        assertThat(sql("SELECT * FROM hermes_tables WHERE LOWER(table_name) = 'staff'; SHOW TABLES LIKE 'staff%'"))
                .isEmpty();
    }

    @Test
    void aTableOfCellsTakesEveryCommand() throws IOException {
        notes("load " + file("id,pay,team\nb,5.50,x\na,7,y\n") + " --table Celled --key id --encrypt pay"
                + " --layout cells");
        notes("load " + file("id,pay,team\nc,1,x\n") + " --table celled --append");
        notes("insert --table CELLED id=d pay=0.25 team=y");
        notes("update --table celled --key a pay=8");
        notes("delete --table celled --key b");
        assertThat(notes("verify --table celled")).contains("pay has 3 seeds");
        notes("refresh --table celled");
        assertThat(notes("verify --table celled")).doesNotContain("Note");
        assertThat(hermes("export --table celled --raw").succeeded())
                .isEqualTo("id,pay,team\na,8.00,y\nc,1.00,x\nd,0.25,y\n");
        assertThat(hermes("sum --table celled --group-by team" + " --format tsv")
                        .succeeded())
                .contains("x\t1.00\t1", "y\t8.25\t2");
        assertThat(hermes("sum --table celled --show-sql").succeeded()).contains("HERMES_CELL_SUM(`hermes_pay`)");
        notes("drop --table celled");
        assertThat(sql("SELECT * FROM hermes_cells; SHOW TABLES LIKE 'celled%'"))
                .isEmpty();
    }

    @Test
    void aTableIsProtectedInPlaceAndComesBack() throws SQLException {
        sql("CREATE TABLE Wages (id INT PRIMARY KEY, Pay INT NOT NULL DEFAULT 3, KEY by_pay (Pay));"
                + " INSERT INTO wages VALUES (1, 5); CREATE VIEW Paid AS SELECT pay FROM WAGES;"
                + " CREATE TRIGGER Moves BEFORE UPDATE ON Wages FOR EACH ROW SET NEW.id = NEW.id + 10");
        String protect = "protect --table WAGES --encrypt pay";
        assertThat(hermes(protect).failed()).contains("LOSS index by_pay", "--accept-loss");
        assertThat(hermes(protect + " --accept-loss --dry-run").succeeded()).contains("view paid", "dry run");
        Lease.assumeNoProxy(true);
        try (ServerInventory inventory = new ServerInventory(
                sandbox.dataSource(), new KeyChain(List.of(KeySet.open(sandbox.keys(), () -> new char[0]))))) {
            assertThat(hermes(protect + " --accept-loss").succeeded())
                    .containsSubsequence("Plan", "Compared the values of 1 row", "Old plaintext remains", "backups");
            assertThat(inventory.find("HERMES", "wAges")).isInstanceOf(Relation.Table.class);
            assertThat(inventory.find("hermes", "PAID")).isInstanceOf(Relation.View.class);
            notes("insert --table wages id=2");
            assertThat(hermes("sum --table Wages --format tsv").succeeded()).contains("8\t2");
            assertThat(hermes("drop --table wages").failed()).contains("stays");
            notes("unprotect --table wAGES --column PAY");
        } finally {
            Lease.assumeNoProxy(false);
        }
        assertThat(sql("SELECT id, pay FROM wages JOIN paid USING (pay) ORDER BY id; DROP TABLE wages"))
                .isEqualTo("1\t5\n2\t3\n");
        notes("drop --table wages");
    }

    @Test
    void aTableIsConvertedUnderAnySpellingOfItsName() throws IOException {
        notes("load " + file("id,pay\n1,5\n2,3\n") + " --table Moved --key id --encrypt pay");
        assertThat(hermes("convert --table MOVED --layout cells --dry-run").succeeded())
                .contains("id becomes the primary key", "dry run");
        Lease.assumeNoProxy(true);
        try {
            for (String layout : List.of("cells", "packs")) {
                assertThat(hermes("convert --table mOved --layout " + layout).succeeded())
                        .containsSubsequence("Plan", "Compared the values of 2 rows", "has " + layout + ".");
                assertThat(hermes("sum --table moved --where id>1 --format tsv").succeeded())
                        .contains("3\t1");
            }
        } finally {
            Lease.assumeNoProxy(false);
        }
        notes("drop --table moved");
    }

    @Test
    void aFileThatIsSortedByAnEncryptedColumnIsNoticed() throws IOException {
        Random random = new Random(10);
        String append = " --table ranked --append";
        assertThat(notes("load " + file(random.ints(500, 0, 100)) + " --table ranked --encrypt pay"))
                .doesNotContain(SORTED);
        assertThat(notes("load " + file(IntStream.of(9, 7, 7, 4, 1)) + append))
                .containsOnlyOnce(SORTED)
                .contains("--shuffle");
        IntStream inTeams =
                IntStream.range(0, 30).flatMap(team -> random.ints(6, 0, 1000).sorted());
        assertThat(notes("load " + file(inTeams) + append)).containsOnlyOnce(SORTED);
        IntStream late = IntStream.range(0, 12_000).map(i -> Math.max(0, i - 11_000));
        assertThat(notes("load " + file(late) + append)).containsOnlyOnce(SORTED);
        assertThat(notes("insert --table ranked --file " + file(IntStream.range(0, 5))))
                .containsOnlyOnce(SORTED);
    }

    @Test
    void aShuffleKeepsEachRowWholeAndHidesItsPlace() throws IOException {
        Path sorted = file(IntStream.rangeClosed(1, 100));
        assertThat(notes("load " + sorted + " --table mixed --encrypt pay --shuffle"))
                .doesNotContain(SORTED);
        List<String> keys = hermes("insert --table mixed --shuffle --file " + sorted)
                .succeeded()
                .lines()
                .toList();
        List<String> rows =
                hermes("export --table mixed --raw").succeeded().lines().skip(1).toList();
        List<String> inOrder = Files.readAllLines(sorted).subList(1, 101);
        for (List<String> part : List.of(rows.subList(0, 100), rows.subList(100, 200))) {
            assertThat(part.stream().map(row -> row.split(",", 2)[1]).toList())
                    .containsExactlyInAnyOrderElementsOf(inOrder)
                    .isNotEqualTo(inOrder);
        }
        assertThat(rows)
                .containsAll(IntStream.range(0, 100)
                        .mapToObj(i -> keys.get(i) + "," + inOrder.get(i))
                        .toList());
    }

    @Test
    void anErasedValueAndOneInAnArgumentAreSaid() throws IOException {
        notes("load " + file("id,pay,team\n1,5,a\n2,6,b\n") + " --table said --key id --encrypt pay");
        assertThat(notes("update --table said --key 1 pay="))
                .contains("pay is now NULL", "\"pay=\"")
                .doesNotContain("history");
        assertThat(notes("update --table said --file " + file("id,pay\n1,7\n2,\n")))
                .contains("pay is now NULL in 1 row");
        assertThat(notes("update --table said --key 1 pay=8"))
                .contains("ps and in the shell's history", "--file")
                .doesNotContain("NULL");
        assertThat(notes("update --table said --key 1 team=c")).doesNotContain("Note");
        assertThat(notes("encrypt 1.5")).contains("history", "standard input", "decimals", "--scale");
        assertThat(notes("encrypt 1.5 --scale 2")).doesNotContain("decimals");
    }

    @Test
    void aCopySaysWhatItLacksAndPlainDeletesAreNoDamage() {
        sql("CREATE TABLE source (id INT AUTO_INCREMENT PRIMARY KEY, pay INT NOT NULL, monthly INT AS (pay DIV 12));"
                + " INSERT INTO source (pay) VALUES (12), (24)");
        String load = "load --from-table source --table copied --encrypt pay";
        assertThat(hermes(load).failed()).contains("--omit monthly");
        assertThat(notes(load + " --omit monthly"))
                .contains("the copy lacks", "AUTO_INCREMENT on id", "NOT NULL on pay");
        sql("DELETE FROM copied WHERE id = 1");
        assertThat(notes("verify --table copied")).contains("1 row was deleted", "hermes refresh");
    }

    @Test
    void aHeaderNeverGoesToTheOrdinaryLookAlikeOfAnEncryptedColumn() throws IOException {
        sql("CREATE TABLE spaced AS SELECT 5 AS `Base Pay`");
        run("load", "--from-table", "spaced", "--table", "alike", "--encrypt", "Base Pay")
                .succeeded();
        sql("ALTER TABLE alike ADD base_pay INT");
        assertThat(hermes("update --table alike --file " + file("row_id,Base Pay\n1,6\n"))
                        .failed())
                .contains("could mean");
        assertThat(sql("SELECT base_pay FROM alike")).isEqualTo("NULL\n");
    }
}
