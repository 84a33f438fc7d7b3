package hermes.sql.route;

import hermes.sql.parse.Source;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks into a stored program or a block for changes of schemas, which it would make without any proxy's knowing. */
final class Programs {
    /** What in an ALTER TABLE may move a column, or take a key away. A proxy's old list of columns would mislead it. */
    private static final List<String> MOVING = List.of(
            "DROP", "CHANGE", "MODIFY", "RENAME", "FIRST", "AFTER", "VISIBLE", "INVISIBLE", "IGNORED", "ENGINE");

    private Programs() {}

    static boolean changesTable(Mentions mentions) {
        return mentions.found().keySet().stream().anyMatch(index -> changes(mentions, index));
    }

    private static boolean changes(Mentions mentions, int table) {
        Source source = mentions.source();
        if (mentions.follows(table, "TABLE")
                && mentions.follows(table - 1, "ALTER")
                && IntStream.range(table, source.tokens().size())
                        .takeWhile(i -> !source.has(i, ";"))
                        .anyMatch(i -> MOVING.stream().anyMatch(word -> source.has(i, word)))) {
            return true;
        }
        return IntStream.iterate(table, i -> i > 0 && !source.has(i, ";"), i -> i - 1)
                .anyMatch(i -> mentions.follows(i, "DROP", "RENAME", "REPLACE")
                        && Stream.of("TABLE", "TABLES", "VIEW", "INDEX", "UNIQUE")
                                .anyMatch(word -> source.has(i, word)));
    }
}
