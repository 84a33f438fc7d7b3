package hermes.sql.parse;

import static hermes.sql.parse.Trees.MARIADB;
import static hermes.sql.parse.Trees.MYSQL;
import static hermes.sql.parse.Trees.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', textBlock = """
            SELECT 777 INTO @a                                  ; SELECT ... INTO
            SELECT 777 FROM t PROCEDURE ANALYSE()               ; PROCEDURE
            SELECT * FROM JSON_TABLE('777', '$' COLUMNS ()) j   ; JSON_TABLE
            TABLE t                                             ; a TABLE statement
            INSERT INTO t TABLE u                               ; a TABLE statement
            SELECT * FROM (VALUES (777)) v                      ; a VALUES statement
            WITH c AS (SELECT 777) UPDATE t SET a = 1           ; WITH before UPDATE
            SELECT * FROM t FOR SYSTEM_TIME ALL                 ; FOR SYSTEM_TIME
            SELECT 777 FETCH FIRST 1 ROW ONLY                   ; FETCH
            SELECT NEXT VALUE FOR s                             ; a sequence
            SELECT {d '777'}                                    ; ODBC
            (SELECT 777) FOR UPDATE                             ; a locking clause
            SELECT INTERVAL 777 DAY + a > b                     ; INTERVAL
            SELECT - INTERVAL 777 DAY + a                       ; before INTERVAL
            SELECT 777 (SELECT 1)                               ; syntax
            SELECT SUM (777)                                    ; a space between SUM
            SELECT SUM(777, 1)                                  ; number of arguments
            SELECT 1 777                                        ; at character 10
            SELECT 1 AS a 777x                                  ; syntax
            SET @a = 777                                        ; a statement other than
            """)
    void aRefusalNamesTheConstructAndNoConstant(String sql, String what) {
        assertThatThrownBy(() -> Parser.parse(Lexer.first(sql, 0, MARIADB)))
                .isInstanceOf(UnreadableException.class)
                .hasMessageContaining(what)
                .hasMessageNotContaining("777")
                .hasNoCause();
    }

    @Test
    void druidIsShownNoNameAndNoConstant() throws Exception {
        for (String sql : Corpus.ALL) {
            Source source = Trees.lex(sql);
            String outline;
            try {
                outline = Depth.bound(depth -> new Outline(new Reader(source, depth))
                        .of(new Span(0, source.tokens().size())));
            } catch (UnreadableException e) {
                continue;
            }
            assertThat(outline.replaceAll("\\bt\\d*", "")).as(sql).matches("[A-Z ,;()=*]*");
        }
    }

    @Test
    void twoExclamationMarksAreOneNegationToMysql() {
        assertThatThrownBy(() -> parse("SELECT !!a")).hasMessageContaining("!!");
    }

    @Test
    void oracleModeIsAnotherGrammar() {
        Dialect oracle = new Dialect(true, 101119, Set.of("ORACLE"));
        assertThatThrownBy(() -> Parser.parse(Lexer.first("SELECT 1", 0, oracle)))
                .hasMessageContaining("ORACLE");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', textBlock = """
            SELECT        ; (                   ; 1 ; )        ; 199
            SELECT        ; f(                  ; 1 ; )        ; 199
            SELECT        ; (SELECT             ; 1 ; )        ; 199
            SELECT        ; a OR b AND c + (    ; 1 ; )        ; 199
            SELECT        ; CASE WHEN 1 THEN    ; 1 ; END      ; 199
            SELECT        ; NOT                 ; 1 ; ~~       ; 199
            SELECT        ; -                   ; 1 ; ~~       ; 199
            SELECT        ; @a :=               ; 1 ; ~~       ; 199
            SELECT        ; 1 BETWEEN 1 AND     ; 1 ; ~~       ; 199
            SELECT        ; a + INTERVAL        ; 1 ; DAY      ; 199
            SELECT        ; 1 +                 ; 1 ; ~~       ; 990
            SELECT        ; ~~                  ; 1 ; IS NULL  ; 990
            SELECT        ; (                   ; 1 ; +1+1+1+1+1+1) ; 160
            SELECT * FROM ; (                   ; t ; )        ; 199
            SELECT * FROM ; (SELECT * FROM      ; t ; ) t      ; 199
            SELECT * FROM ; t JOIN              ; t ; ON 1     ; 61
            SELECT * FROM ; t,                  ; t ; ~~       ; 61
            """)
    void depthIsBoundedLongBeforeTheStackIs(String head, String open, String core, String close, int allowed)
            throws Exception {
        for (int depth : List.of(allowed, allowed + 40, 20_000)) {
            String sql = head + " " + (open + " ").repeat(depth) + core + (" " + close).repeat(depth);
            String outcome = withHalfTheUsualStack(() -> {
                try {
                    parse(sql);
                    return "read";
                } catch (UnreadableException e) {
                    return e.getMessage();
                }
            });
            assertThat(outcome).contains(depth == allowed ? "read" : "more than");
        }
    }

    private static String withHalfTheUsualStack(Callable<String> work) throws Exception {
        FutureTask<String> task = new FutureTask<>(work);
        new Thread(null, task, "parser", 512 << 10).start();
        return task.get();
    }

    @Timeout(20)
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', textBlock = """
            INSERT INTO t VALUES (0, '', 0)      ; , (-1.5, 'a', ?)  ; ~~
            SELECT 1 FROM t WHERE a = 0          ; OR a = 1 AND b    ; ~~
            SELECT 1 FROM t JOIN u ON a IN (0    ; , 1               ; )
            SELECT 0                             ; , a /*! + 1 */ + 1 ; ~~
            SELECT 0                             ; UNION ALL SELECT 1 ; ~~
            UPDATE t SET a = CASE a              ; WHEN 1 THEN 2     ; END
            """)
    void lengthIsNotBounded(String head, String part, String tail) throws Exception {
        String sql = head + (" " + part).repeat(10_000) + " " + tail;
        assertThat(withHalfTheUsualStack(() -> parse(sql).getClass().getName())).startsWith("hermes");
    }

    @Test
    void damagedTextIsRefusedOrEveryParameterAndSpanIsAccountedFor() throws Exception {
        Texts texts = new Texts(4);
        int read = 0;
        for (int i = 0; i < 5000 * Integer.getInteger("hermes.parser.rounds", 1); i++) {
            Dialect dialect = i % 3 == 0 ? MARIADB : MYSQL;
            Source whole = Lexer.first(Corpus.ALL.get(i % Corpus.ALL.size()), 0, dialect);
            String text = texts.damaged(whole, Lexer.first(Corpus.ALL.get(i / 7 % Corpus.ALL.size()), 0, dialect));
            Source source;
            Statement tree;
            try {
                source = Lexer.first(text, 0, dialect);
                tree = Parser.parse(source);
            } catch (UnreadableException e) {
                continue;
            } catch (RuntimeException e) {
                throw new AssertionError(text, e);
            }
            read++;
            long marks = source.tokens().stream()
                    .filter(token -> token.kind() == Token.Kind.PARAMETER)
                    .count();
            assertThat(Trees.all(Expr.Parameter.class, tree))
                    .as(text)
                    .map(Expr.Parameter::index)
                    .containsExactlyInAnyOrderElementsOf(
                            IntStream.range(0, (int) marks).boxed().toList());
            for (Expr expr : Trees.all(Expr.class, tree)) {
                int at = expr.span().from();
                for (Expr child : expr.children()) {
                    assertThat(child.span().from()).as(text).isGreaterThanOrEqualTo(at);
                    at = child.span().to();
                }
                assertThat(at).as(text).isLessThanOrEqualTo(expr.span().to());
            }
        }
        assertThat(read).isGreaterThan(500);
    }
}
