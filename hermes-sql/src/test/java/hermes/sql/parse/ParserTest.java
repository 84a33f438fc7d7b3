package hermes.sql.parse;

import static hermes.sql.parse.Trees.MARIADB;
import static hermes.sql.parse.Trees.lex;
import static hermes.sql.parse.Trees.parse;
import static hermes.sql.parse.Trees.shape;
import static hermes.sql.parse.Trees.text;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParserTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', textBlock = """
            a % b != MOD(?, -?)                       ; <>(MOD(a, b), MOD(?0, NEG(?1)))
            !a && b && c || +d                        ; OR(AND(NOT(a), b, c), d)
            a IS NOT UNKNOWN                          ; IS NOT NULL(a)
            a NOT IN (TRUE, NULL, 'x' "y", 1.50)      ; NOT IN(a, NUMBER:1, NULL:NULL, STRING:xy, NUMBER:1.50)
            f(_utf8mb4'x', N'y', DATE '2024-1-1', 0x1); F(OTHER:x, OTHER:y, OTHER:2024-1-1, OTHER:0x1)
            CASE a WHEN b THEN c END                  ; CASE OF(a, b, c)
            CASE WHEN end THEN b ELSE c END           ; CASE(end, b, c)
            CAST(a AS DECIMAL) + CONVERT(b, SIGNED INT); +(Cast DECIMAL(10,0)(a), Cast SIGNED(b))
            CAST(a AS DEC(12, 3))                     ; Cast DECIMAL(12,3)(a)
            CAST(a AS DECIMAL(2, 3))                  ; Other(a)
            cast(a as char charset utf8mb4)           ; Other(a)
            CONVERT(a USING latin1)                   ; Other(a)
            COUNT(*) / sum(DISTINCT d.t.a)            ; /(Aggregate COUNT(), Aggregate SUM DISTINCT(d.t.a))
            GROUP_CONCAT(a ORDER BY b SEPARATOR '')   ; Aggregate GROUP_CONCAT(a, b)
            SUM(a) OVER (w ORDER BY b ROWS ? PRECEDING); Window(a, b, ?0)
            neg(a) + d.f(b) + `g`(c)                  ; +(+(Other(a), Other(b)), Other(c))
            CURRENT_DATE - INTERVAL day DAY           ; Other(CURRENT_DATE(), day)
            DATE_ADD(a, INTERVAL b YEAR_MONTH)        ; Other(a, b)
            TIMESTAMPDIFF(DAY, a, b)                  ; Other(a, b)
            EXTRACT(YEAR FROM year)                   ; Other(year)
            TRIM(LEADING a FROM b)                    ; Other(a, b)
            SUBSTRING(a FROM b FOR c)                 ; Other(a, b, c)
            POSITION(a IN b)                          ; Other(a, b)
            MATCH (a, b) AGAINST (? IN BOOLEAN MODE)  ; Other(a, b, ?0)
            match a, t.b against (c)                  ; Other(a, t.b, c)
            VALUES(a) - DEFAULT(b)                    ; -(VALUES(a), DEFAULT(b))
            t.a->>'$.x' LIKE b ESCAPE c               ; Other(Other(t.a), b, c)
            @v := a COLLATE utf8mb4_bin               ; Other(Other(a))
            (a, b) IN ((SELECT 1, 2))                 ; Other(Other(a, b), Subquery())
            a > ALL (SELECT 1) OR EXISTS (SELECT 1)   ; OR(Other(a, Subquery()), Other(Subquery()))
            """)
    void anExpressionHasEveryColumnAndNoOtherName(String sql, String expected) throws Exception {
        assertThat(shape(Parser.expression(lex(sql)))).isEqualTo(expected);
    }

    @Test
    void anExpressionsSpanHasItsParenthesesAndPlusSigns() throws Exception {
        Source source = lex("((a)) * +(b - (SELECT 1))");
        assertThat(Trees.all(Expr.class, Parser.expression(source)))
                .map(expr -> text(source, expr.span()))
                .containsExactly(source.text(), "((a))", "+(b - (SELECT 1))", "b", "(SELECT 1)", "1");
    }

    @Test
    void aSelectHasEachOfItsClauses() throws Exception {
        Source source = lex("""
                SELECT /*+ h */ DISTINCT d.t.*, a 'x' FROM d.t PARTITION (p) AS u USE INDEX (i) WHERE b = ?
                GROUP BY c WITH ROLLUP HAVING e WINDOW w AS (ORDER BY f) ORDER BY g DESC, h LIMIT ?, 5
                FOR UPDATE OF u SKIP LOCKED""");
        Query.Select select = (Query.Select) Parser.parse(source);
        From.Table table = (From.Table) select.from();
        assertThat(List.of(select.options(), select.items().get(1).span(), table.span(), table.nameSpan()))
                .map(span -> text(source, span))
                .containsExactly("/*+ h */ DISTINCT", "a 'x'", "d.t PARTITION (p) AS u USE INDEX (i)", "d.t");
        assertThat(text(source, select.locking())).isEqualTo("FOR UPDATE OF u SKIP LOCKED");
        assertThat(List.of(table.database(), table.name(), table.alias())).containsExactly("d", "t", "u");
        assertThat(((Query.Star) select.items().get(0)).qualifier()).containsExactly("d", "t");
        assertThat(Trees.columns(select)).containsExactly("a", "b", "c", "e", "f", "g", "h");
        assertThat(select.rollup()).isTrue();
        assertThat(select.order()).map(Query.Order::descending).containsExactly(true, false);
        assertThat(shape(select.limit().offset()) + shape(select.limit().count()))
                .isEqualTo("?1NUMBER:5");
    }

    @Test
    void aJoinsSpanHasTheParenthesesOfItsSidesAndNotItsOwn() throws Exception {
        Source source = lex("SELECT 1 FROM (((a) JOIN b ON 1) LEFT JOIN LATERAL (SELECT 1) c (x) USING (x))");
        assertThat(Trees.all(From.class, Parser.parse(source)))
                .map(from -> text(source, from.span()))
                .containsExactly(
                        "((a) JOIN b ON 1) LEFT JOIN LATERAL (SELECT 1) c (x) USING (x)",
                        "(a) JOIN b ON 1",
                        "a",
                        "b",
                        "LATERAL (SELECT 1) c (x)");
    }

    @Test
    void anOrderAfterAUnionIsTheUnions() throws Exception {
        Source source = lex("WITH c (x) AS (SELECT 1) (SELECT a FROM c ORDER BY a) UNION SELECT b ORDER BY 1 LIMIT 2");
        Query.With with = (Query.With) Parser.parse(source);
        Query.Compound union = (Query.Compound) with.body();
        assertThat(with.tables().get(0).columns()).containsExactly("x");
        assertThat(union.parts())
                .map(part -> text(source, part.span()))
                .containsExactly("SELECT a FROM c ORDER BY a", "SELECT b");
        assertThat(union.order()).hasSize(1);
        assertThat(union.limit()).isNotNull();
        assertThat(parse("((SELECT 1 LIMIT 1))")).isInstanceOf(Query.Select.class);
        assertThat(parse("(SELECT 1) LIMIT 1")).isInstanceOf(Query.Compound.class);
    }

    @Test
    void anInsertsSetFormIsColumnsAndOneRow() throws Exception {
        Source source = lex("INSERT IGNORE t SET a = b = 1, c = DEFAULT AS n ON DUPLICATE KEY UPDATE a = n.a + ?");
        Statement.Insert insert = (Statement.Insert) Parser.parse(source);
        assertThat(insert.ignore()).isTrue();
        assertThat(Trees.columns(insert.columns())).containsExactly("a", "c");
        assertThat(insert.rows().get(0)).map(Trees::shape).containsExactly("=(b, NUMBER:1)", "Default()");
        assertThat(insert.rowAlias()).isEqualTo("n");
        assertThat(text(source, insert.tail())).isEqualTo("AS n ON DUPLICATE KEY UPDATE a = n.a + ?");
        assertThat(shape(insert.onDuplicate().get(0).value())).isEqualTo("+(n.a, ?0)");
    }

    @Test
    void anEmptyListOfColumnsIsNotAMissingOne() throws Exception {
        assertThat(((Statement.Insert) parse("INSERT t () VALUES ()")).columns())
                .isEmpty();
        assertThat(((Statement.Insert) parse("INSERT t (SELECT 1)")).columns()).isNull();
    }

    @Test
    void bothFormsOfDeleteForSeveralTablesAreJoined() throws Exception {
        assertThat(((Statement.Delete) parse("DELETE t FROM t")).joined()).isTrue();
        assertThat(((Statement.Delete) parse("DELETE FROM t USING t")).joined()).isTrue();
        Source source = Lexer.first("DELETE FROM t WHERE a LIMIT 1 RETURNING b + 1", 0, MARIADB);
        Statement.Delete delete = (Statement.Delete) Parser.parse(source);
        assertThat(delete.joined()).isFalse();
        assertThat(((Query.Value) delete.returning().get(0)).label()).isEqualTo("b + 1");
    }

    @Test
    void aLaterStatementCountsItsOwnParametersAndLabels() throws Exception {
        Source source = Lexer.first("SELECT ?; SELECT ? /*! + 1 */ + 2", 9, MARIADB);
        Query.Value value =
                (Query.Value) ((Query.Select) Parser.parse(source)).items().get(0);
        assertThat(shape(value.expr())).isEqualTo("+(+(?0, NUMBER:1), NUMBER:2)");
        assertThat(value.label()).isEqualTo("?  + 1  + 2");
    }
}
