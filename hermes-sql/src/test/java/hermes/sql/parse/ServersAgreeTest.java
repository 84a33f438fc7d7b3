package hermes.sql.parse;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real servers say where tokens end, how operators and joins group, and what a column is called. */
class ServersAgreeTest {
    /** Multiplies the generated cases, for a longer run. */
    private static final int ROUNDS = Integer.getInteger("hermes.parser.rounds", 1);

    private static final Map<Engine, Oracle> ORACLES = new ConcurrentHashMap<>();
    private static final String ITEMS = """
            A; t.A; (A); +A; (t.a); - a; (a+1); +(a+1); + 1; (1); ((1.50)); +1.5e0; (1e3); 001; (001); (.5); -1; \
            (-1); - 1; -1.5; (18446744073709551615); null; (null); +null; true; (true); False; 'a' 'b'; '' 'b'; \
            ('a'); +'a'; ' a '; ''; '  '; 'a\nb'; '\n\ta'; 'a\\0b'; '\\0b'; N'a'; n'a' 'b'; _utf8mb4'a'; \
            _utf8mb4 'a' 'b'; _binary'a'; _utf8mb4 x'41'; (_utf8mb4 0x41); _utf8mb4 b'1000001'; x'41'; (x'41'); \
            0x41; (0x41); b'1'; (0b1); date '2020-01-01'; (date '2020-01-01'); @a; (@a); @@version; (@@version); \
            a  +  1; a /* c */ + 1; a/* c */+1; a + 1 /* c */; /* c */ a + 1; a + -- c\n 1; a + # c\n 1; \
            a + 1 -- c\n; a /*! + 1 */; a /*! + 1*/+2; a/*!+1*/+2; a/*!50000 +1*/ +2; a /*!50000 + 1 */ + 2; \
            a /*!99999 + 1 */ + 2; a/*!99999 + 1 */+ 2; a/*M! + 1 */+ 2; a/*M!999999 + 1 */+ 2; /*! a + */ 1; \
            a /*! + /* c */ 1 */ + 2; a +\n1; concat('LONG'); 'LONG'; concat('WIDE'); \
            concat('aWIDE'); 'WIDE'; 'aWIDE'; 1 AS `LONG`; \
            1 AS 'WIDE'; 1 AS ' a '; 1 AS ` a`; 1 AS ''; '😀a'; concat('😀'); count(*); COUNT( * ); (select 1); \
            (select a); (current_date); `a`+1; (sum(a)); not a; binary 'a'""";

    @BeforeAll
    static void start(@TempDir Path folder) {
        Arrays.stream(Engine.values()).parallel().forEach(engine -> {
            try {
                start(engine, folder);
            } catch (IOException | SQLException e) {
                throw new AssertionError(e);
            }
        });
    }

    private static void start(Engine engine, Path folder) throws IOException, SQLException {
        Oracle oracle = new Oracle(engine, folder);
        ORACLES.put(engine, oracle);
        oracle.run(
                "CREATE TABLE t (a INT, b INT, c INT, d DATE, s VARCHAR(20), j JSON)",
                "CREATE TABLE u (a INT, x INT)",
                "CREATE TABLE v (k INT)",
                "INSERT INTO v VALUES (NULL), (0), (1), (3)",
                "CREATE TABLE n AS SELECT x.k a, y.k b, z.k c FROM v x, v y, v z");
        for (int i = 0; i < 4; i++) {
            oracle.run("CREATE TABLE j%d AS SELECT %d k UNION SELECT %d".formatted(i, i % 3, (i + 1) % 3));
        }
    }

    @AfterAll
    static void stop() throws SQLException {
        for (Oracle oracle : ORACLES.values()) {
            oracle.close();
        }
    }

    @ParameterizedTest
    @EnumSource
    void anExpressionKeepsItsValueWithParenthesesAroundEveryNode(Engine engine) throws Exception {
        Texts texts = new Texts(1);
        int compared = 0;
        for (String mode : List.of("", "PIPES_AS_CONCAT", "HIGH_NOT_PRECEDENCE")) {
            Oracle oracle = ORACLES.get(engine).in(mode);
            for (int i = 0; i < 300 * ROUNDS; i++) {
                Source source = oracle.lex(texts.expression(1));
                Expr tree;
                try {
                    tree = Parser.expression(source);
                } catch (UnreadableException e) {
                    // MariaDB's grammar takes some chains, such as a LIKE b LIKE c, that MySQL's does not.
                    Oracle stricter = ORACLES.get(Engine.MYSQL).in(mode);
                    assertThat(e.getMessage().matches(".*(INTERVAL|assignment|!!).*")
                                    || !stricter.parses("SELECT " + source.text()))
                            .as("%s: %s", source.text(), e)
                            .isTrue();
                    continue;
                }
                String grouped = Trees.grouped(source, tree);
                List<String> bare = oracle.answer("SELECT a, b, c, " + source.text() + " FROM n");
                if (!bare.equals(Oracle.SYNTAX_ERROR)) {
                    assertThat(oracle.answer("SELECT a, b, c, " + grouped + " FROM n"))
                            .as("%s as %s in mode '%s'", source.text(), grouped, mode)
                            .isEqualTo(bare);
                    compared++;
                }
            }
        }
        assertThat(compared).isGreaterThan(500 * ROUNDS);
    }

    @ParameterizedTest
    @EnumSource
    void aJoinKeepsItsRowsWithParenthesesAroundEveryNode(Engine engine) throws Exception {
        Oracle oracle = ORACLES.get(engine).in("");
        Texts texts = new Texts(2);
        int compared = 0;
        for (int i = 0; i < 400 * ROUNDS; i++) {
            Source source = oracle.lex("SELECT * FROM " + texts.joins());
            List<String> bare = oracle.answer(source.text());
            if (!bare.toString().contains("error")) {
                String grouped = Trees.grouped(source, ((Query.Select) read(source)).from());
                assertThat(oracle.answer("SELECT * FROM " + grouped))
                        .as("%s as %s", source.text(), grouped)
                        .isEqualTo(bare);
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(100 * ROUNDS);
    }

    @ParameterizedTest
    @EnumSource
    void aTextKeepsItsValueWithOnlyASpaceBetweenItsTokens(Engine engine) throws Exception {
        Texts texts = new Texts(3);
        for (String mode : List.of("", "ANSI_QUOTES,NO_BACKSLASH_ESCAPES")) {
            Oracle oracle = ORACLES.get(engine).in(mode);
            for (int i = 0; i < 1000 * ROUNDS; i++) {
                String text = texts.scraps();
                List<String> answer = oracle.answer(text);
                Source source;
                try {
                    source = oracle.lex(text);
                } catch (UnreadableException e) {
                    assertThat(answer.equals(Oracle.SYNTAX_ERROR)
                                    || e.getMessage().contains("exponent"))
                            .as(text)
                            .isTrue();
                    continue;
                }
                int size = source.tokens().size();
                assertThat(oracle.answer(Trees.text(source, new Span(0, size))))
                        .as(text)
                        .isEqualTo(answer);
                String spaced = IntStream.range(0, size)
                        .mapToObj(at -> Trees.text(source, new Span(at, at + 1)))
                        .collect(joining(" "))
                        .replace(" . ", ".");
                if (!answer.toString().contains("error")) {
                    assertThat(oracle.answer(spaced)).as(text).isEqualTo(answer);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aStringHasTheServersCharacters(Engine engine) throws Exception {
        String string = "'a''b\"\"\\0\\b\\n\\r\\t\\Z\\z\\%\\_\\\\é' \"c\"\"d''\"";
        for (String mode : List.of("", "NO_BACKSLASH_ESCAPES")) {
            Oracle oracle = ORACLES.get(engine).in(mode);
            Expr.Literal literal = (Expr.Literal) Parser.expression(oracle.lex(string));
            assertThat(oracle.answer("SELECT " + string)).containsExactly(literal.value());
        }
    }

    @ParameterizedTest
    @EnumSource
    void aLabelIsTheServers(Engine engine) throws Exception {
        Oracle oracle = ORACLES.get(engine).in("");
        for (String item : ITEMS.split("; ", -1)) {
            String sql = "SELECT " + item.replace("LONG", "x".repeat(300)).replace("WIDE", "é".repeat(300)) + " FROM t";
            Query.Value value =
                    (Query.Value) ((Query.Select) read(oracle.lex(sql))).items().get(0);
            assertThat(value.label()).as(item).isEqualTo(oracle.label(sql));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aKeywordIsAColumnExactlyWhereTheServerTakesItForOne(Engine engine) throws Exception {
        Oracle oracle = ORACLES.get(engine).in("");
        List<String> differing = new ArrayList<>();
        for (String word : oracle.answer("SELECT word FROM information_schema.keywords WHERE word RLIKE '^[A-Z]'")) {
            String sql = "SELECT 0, " + word + " + 1 FROM t";
            boolean column = oracle.answer(sql).equals(List.of("error 1054"));
            if (column
                    != (isReadable(oracle.lex(sql))
                            && !Trees.columns(read(oracle.lex(sql))).isEmpty())) {
                differing.add(word);
            }
        }
        assertThat(differing).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void whatTheServerReadsIsRead(Engine engine) throws Exception {
        Oracle oracle = ORACLES.get(engine).in("");
        for (String sql : Corpus.ALL) {
            if (oracle.parses(sql)) {
                read(oracle.lex(sql));
            } else if (!ORACLES.get(engine == Engine.MYSQL ? Engine.MARIADB : Engine.MYSQL)
                    .in("")
                    .parses(sql)) {
                assertThat(isReadable(oracle.lex(sql))).as(sql).isFalse();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void theDefinitionsThatTheServerPrintsAreRead(Engine engine) throws Exception {
        Oracle oracle = ORACLES.get(engine).in("");
        int views = 0;
        for (String sql : Corpus.ALL) {
            if (oracle.accepts("CREATE OR REPLACE VIEW w AS " + sql)) {
                read(oracle.lex(definitions(oracle, "= 'hermes'").get(0)));
                views++;
            }
        }
        assertThat(views).isGreaterThan(30);
        for (String definition : definitions(oracle, "IN ('sys', 'mysql')")) {
            read(oracle.lex(definition));
        }
        oracle.run("""
                CREATE TABLE checked (a INT, s VARCHAR(9), CHECK (a BETWEEN -1 AND 5 OR NOT a IN (7, 8) AND a % 2),
                  g INT AS (IF(a IS NULL, LENGTH(CAST(a AS CHAR)), -a DIV 2)))""");
        for (String text : oracle.answer("""
                SELECT check_clause FROM information_schema.check_constraints WHERE check_clause LIKE '%between%'
                UNION SELECT generation_expression FROM information_schema.columns
                WHERE table_name = 'checked' AND column_name = 'g'""")) {
            assertThat(Trees.columns(Parser.expression(oracle.lex(text)))).containsOnly("a");
        }
    }

    private static List<String> definitions(Oracle oracle, String databases) {
        return oracle.answer("SELECT view_definition FROM information_schema.views WHERE table_schema " + databases);
    }

    private static Statement read(Source source) {
        try {
            return Parser.parse(source);
        } catch (UnreadableException e) {
            throw new AssertionError(source.text(), e);
        }
    }

    private static boolean isReadable(Source source) {
        try {
            return Parser.parse(source) != null;
        } catch (UnreadableException e) {
            return false;
        }
    }
}
