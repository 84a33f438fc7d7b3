package hermes.sql.parse;

import static hermes.sql.parse.Trees.MARIADB;
import static hermes.sql.parse.Trees.MYSQL;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LexerTest {
    /** Each token's value, after the first letter of its kind unless it is a symbol. */
    private static String tokens(String text, Dialect dialect) throws UnreadableException {
        return Lexer.first(text, 0, dialect).tokens().stream()
                .map(token -> (token.kind() == Token.Kind.SYMBOL
                                ? ""
                                : token.kind().name().charAt(0) + ":")
                        + token.value())
                .collect(joining(" "));
    }

    @Test
    void digitsStartANumberOrAName() throws Exception {
        assertThat(tokens("1.e5 .5 1e-5x 1e 1e+ 1a t.1e5 `t`.1e5 0x1F 0x1G 0X1 0b1 0b2 x'' b'1'", MYSQL))
                .isEqualTo("N:1.e5 N:.5 N:1e-5 W:x W:1e W:1e + W:1a W:t . W:1e5 Q:t N:.1e5 B:0x1F W:0x1G W:0X1 B:0b1"
                        + " W:0b2 B:x'' B:b'1'");
    }

    @Test
    void aVariableIsOneToken() throws Exception {
        assertThat(tokens("@a.b+@'a;' @@session.x @@global.`y`,?", MYSQL))
                .isEqualTo("V:@a.b + V:@'a;' V:@@session.x V:@@global.`y` , P:?");
    }

    @Test
    void symbolsDependOnTheEngine() throws Exception {
        assertThat(tokens("<=><>:=&&||->>5--1\\N", MYSQL)).isEqualTo("<=> <> := && || ->> N:5 - - N:1 \\ W:N");
        assertThat(tokens("->\\N", MARIADB)).isEqualTo("- > W:\\N");
    }

    @Test
    void anExecutableCommentRunsByEngineAndVersion() throws Exception {
        String text = "/*! a */ /*!50600 b */ /*!80000 c */ /*!80032 d /* ; */ */ /*M! e */ /*M!110000 f */";
        assertThat(tokens(text, MYSQL)).isEqualTo("W:a W:b W:c");
        assertThat(tokens(text, MARIADB)).isEqualTo("W:a W:b W:e");
        assertThat(tokens("/*!100000 a */", MYSQL)).isEqualTo("N:0 W:a");
        assertThat(tokens("/*!100000 a */", new Dialect(false, 80400, Set.of())))
                .isEmpty();
    }

    @Test
    void aHintCountsOnlyAfterAStatementsFirstWord() throws Exception {
        assertThat(tokens("select\n/*+ a */ /*+ b */ 1 /*+ c */", MYSQL)).isEqualTo("W:select H:/*+ a */ N:1");
        assertThat(tokens("select /*+ a */", MARIADB)).isEqualTo("W:select");
    }

    @Test
    void modesChangeWhereQuotesEnd() throws Exception {
        String text = "\"a\\\" \"b\" -- \"";
        assertThat(tokens(text, MYSQL)).isEqualTo("S:a\"  W:b S: -- ");
        assertThat(tokens(text, new Dialect(false, 80031, Set.of("ANSI_QUOTES"))))
                .isEqualTo("Q:a\\ Q:b");
        assertThat(tokens(text, new Dialect(false, 80031, Set.of("NO_BACKSLASH_ESCAPES"))))
                .isEqualTo("S:a\\ S:b");
    }

    @Test
    void undecodableBytesSurvive() throws Exception {
        assertThat(tokens("a\udc80 '\\\udcff'", MYSQL)).isEqualTo("W:a\udc80 S:\udcff");
    }

    @Test
    void aNoBreakSpaceIsRefusedSinceLatin1TakesItForASpace() throws Exception {
        assertThatThrownBy(() -> Trees.lex("FROM\u00a0t")).hasMessageContaining("no-break space");
        assertThatThrownBy(() -> Trees.lex("FROM\udca0t")).hasMessageContaining("no-break space");
        assertThat(Trees.lex("'\u00a0' `\u00a0` #\u00a0").tokens()).hasSize(2);
    }

    @Test
    void aStatementEndsAtItsSemicolonAndWhatFollowsIsNotRead() throws Exception {
        String text = "SELECT ';' /* ; */; # ;\n ; 'open";
        Source first = Lexer.first(text, 0, MYSQL);
        Source second = Lexer.first(text, first.end() + 1, MYSQL);
        assertThat(first.ownText()).isEqualTo("SELECT ';' /* ; */");
        assertThat(second.ownText()).isEqualTo(" # ;\n ");
        assertThat(second.tokens()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"'77", "'77\\'", "`77", "@'77", "/* 77", "/*! 77", "/*! 77; */", "x'777'", "77.e"})
    void whatIsLeftOpenIsRefusedWithoutBeingQuoted(String text) {
        assertThatThrownBy(() -> Trees.lex(text))
                .isInstanceOf(UnreadableException.class)
                .hasMessageNotContaining("77");
    }

    @Test
    void renderingKeepsTheTokensAndTheirGaps() throws Exception {
        Source source = Trees.lex("SELECT /*+ h */ COUNT(a.b),\n\t_utf8'x''y'/* c */z /*!+ 1*/-- d");
        assertThat(Trees.text(source, new Span(0, source.tokens().size())))
                .isEqualTo("SELECT /*+ h */ COUNT(a.b), _utf8'x''y' z + 1");
    }

    @Test
    void aReplacementCannotFuseWithItsNeighbours() throws Exception {
        Source source = Trees.lex("5--?*b");
        Span all = new Span(0, 6);
        assertThat(Tokens.render(source, all, Map.of(new Span(3, 4), "x"))).isEqualTo("5- - x *b");
        assertThat(Tokens.render(source, all, Map.of(new Span(1, 5), ""))).isEqualTo("5 b");
        assertThat(Tokens.render(source, all, Map.of(new Span(0, 0), "(", new Span(6, 6), ")")))
                .isEqualTo("( 5--?*b )");
        assertThat(Tokens.render(source, new Span(3, 6), Map.of(new Span(0, 1), "x")))
                .isEqualTo("?*b");
    }

    @Test
    void overlappingReplacementsAreAnError() throws Exception {
        Source source = Trees.lex("a + b + c");
        Map<Span, String> overlapping = Map.of(new Span(0, 3), "x", new Span(2, 5), "y");
        assertThatThrownBy(() -> Tokens.render(source, new Span(0, 5), overlapping))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Tokens.render(source, new Span(0, 3), overlapping))
                .isInstanceOf(IllegalArgumentException.class);
    }
}
