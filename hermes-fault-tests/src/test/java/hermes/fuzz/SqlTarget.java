package hermes.fuzz;

import hermes.proxy.handler.Bytes;
import hermes.sql.parse.Dialect;
import hermes.sql.parse.Lexer;
import hermes.sql.parse.Load;
import hermes.sql.parse.Parser;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Token;
import hermes.sql.parse.Tokens;
import hermes.sql.parse.UnreadableException;
import hermes.sql.text.Encoding;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A statement, read as the proxy reads it. The first byte's bits choose the server and its modes. What is read must
 * also have the same tokens when it is written out again, since that is what the server is sent.
 */
public final class SqlTarget implements Target {
    private static final List<String> MODES =
            List.of("ANSI_QUOTES", "NO_BACKSLASH_ESCAPES", "PIPES_AS_CONCAT", "HIGH_NOT_PRECEDENCE", "IGNORE_SPACE");

    public static void fuzzerTestOneInput(byte[] input) {
        new SqlTarget().accepts(input);
    }

    @Override
    public List<byte[]> seeds() {
        return Stream.of(
                        "\0SELECT /*+ BKA(t) */ DISTINCT a, t.*, -b--1 AS `c``d`, 'e\\'' \"f\", ? FROM d.t USE"
                                + " INDEX (i) -- x",
                        "\0SELECT /*!80000 1 + */ 0x1F, b'01', .5e3, _latin1'é', @a := @@x.y, N'z' COLLATE c # y",
                        "\1SELECT /*M!100000 a */ FROM t LEFT JOIN u USING (k), v NATURAL JOIN w FOR UPDATE WAIT 1",
                        "\0WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n FROM c) SELECT * FROM c ORDER BY"
                                + " 1 DESC LIMIT 1, ?",
                        "\0SELECT SUM(a) OVER (PARTITION BY b ORDER BY c ROWS 1 PRECEDING), RANK() OVER w FROM t"
                                + " WINDOW w AS ()",
                        "\0SELECT CASE a WHEN 1 THEN CAST(b AS DECIMAL(5,2)) ELSE TRIM(LEADING 'x' FROM c) END"
                                + " FROM t GROUP BY a WITH ROLLUP HAVING COUNT(*) > 1",
                        "\0SELECT 1 FROM t, LATERAL (SELECT 2) l WHERE a NOT BETWEEN 1 AND 2 OR b IN (SELECT 1)"
                                + " AND NOT EXISTS (SELECT 3) XOR c > ANY (SELECT 4)",
                        "\0SELECT a + INTERVAL 1 DAY, GROUP_CONCAT(b ORDER BY c SEPARATOR ','), d LIKE 'x' ESCAPE"
                                + " '!', (e, f) = (1, 2), g IS NOT NULL",
                        "\76SELECT \"a\" || '\\', NOT b DIV 2, SUM (c) FROM \"t\"",
                        "\0INSERT IGNORE INTO t PARTITION (p) (a, b) VALUES (1, DEFAULT), (?, 2) AS n (x, y) ON"
                                + " DUPLICATE KEY UPDATE a = VALUES(b) + x",
                        "\1REPLACE t SET a = 1 RETURNING a, b c",
                        "\0INSERT INTO t (SELECT 1 EXCEPT SELECT 2) ORDER BY 1",
                        "\0UPDATE LOW_PRIORITY t JOIN u ON a = b SET t.c = d, e := DEFAULT(e) WHERE f ORDER BY g"
                                + " LIMIT 1",
                        "\0DELETE QUICK t.*, u FROM t, u WHERE a <=> b",
                        "\0LOAD DATA LOCAL INFILE 'f' REPLACE INTO TABLE d.t CHARACTER SET latin1 FIELDS"
                                + " TERMINATED BY ',' OPTIONALLY ENCLOSED BY X'22' ESCAPED BY '' LINES STARTING"
                                + " BY '>' IGNORE 1 LINES (a, @b) SET c = @b / 100, d = DEFAULT")
                .map(text -> text.getBytes(StandardCharsets.UTF_8))
                .toList();
    }

    @Override
    public boolean accepts(byte[] input) {
        if (input.length == 0) {
            return false;
        }
        boolean mariadb = (input[0] & 1) != 0;
        Set<String> modes = IntStream.range(0, MODES.size())
                .filter(i -> (input[0] & (2 << i)) != 0)
                .mapToObj(MODES::get)
                .collect(Collectors.toSet());
        Dialect dialect = new Dialect(mariadb, mariadb ? 101_119 : 80_031, modes);
        Source source;
        try {
            source = Lexer.first(Encoding.UTF_8.decode(Bytes.of(input, 1, input.length)), 0, dialect);
            if (Load.isOne(source)) {
                Load.parse(source);
            } else {
                Parser.parse(source);
            }
        } catch (UnreadableException refused) {
            return false;
        }
        String written = Tokens.render(source, new Span(0, source.tokens().size()), Map.of());
        try {
            if (!words(Lexer.first(written, 0, dialect)).equals(words(source))) {
                throw new AssertionError("other tokens in " + written);
            }
        } catch (UnreadableException e) {
            throw new AssertionError(written, e);
        }
        return true;
    }

    private static List<String> words(Source source) {
        return source.tokens().stream().map(SqlTarget::word).toList();
    }

    private static String word(Token token) {
        return token.kind() + " " + token.value();
    }
}
