package hermes.sql.route;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.run.packs.Moment;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What statements that name no amount can still do to a packed table. */
final class PackedTables {
    private PackedTables() {}

    /**
     * The catalogue has each encrypted column's place as a number. If that shifted, a row of values would put an amount
     * into a plain column.
     */
    static void requireSamePlaces(Mentions mentions) throws SqlException {
        Source source = mentions.source();
        for (Map.Entry<Integer, Relation> mention : mentions.found().entrySet()) {
            if ((source.has(0, "ALTER") || source.has(0, "DROP", "INDEX"))
                    && mention.getValue() instanceof Relation.Table table
                    && table.isPacked()
                    && !mentions.follows(mention.getKey(), "REFERENCES")) {
                for (int i = 0; i < source.tokens().size(); i++) {
                    if (placesColumn(mentions, i) || takesAway(source, i, table)) {
                        throw Refusal.PACKED.of(
                                "an ALTER TABLE that moves or drops an encrypted column, or takes away the key,");
                    } else if (source.has(i, "SYSTEM", "VERSIONING") && !mentions.follows(i, "DROP", "WITHOUT")) {
                        throw Refusal.STATEMENT.of("an ALTER TABLE that adds system versioning");
                    }
                }
            }
        }
    }

    /** Before an UPDATE that the server does alone, after which a transaction sees the latest form of its rows. */
    static void noteUpdate(Execution execution, Source source) throws SqlException, IOException {
        SessionState state = execution.server().state();
        if ((state.inTransaction() || !state.autocommit())
                && Mentions.of(source, execution.shared(), execution.database()).found().values().stream()
                        .anyMatch(Relation::isPacked)) {
            new Moment(execution).noteMixed();
        }
    }

    /** By its tokens, for a statement that cannot be read, as one with WITH before UPDATE. */
    static boolean mayUpdate(Mentions mentions) {
        Source source = mentions.source();
        return mentions.found().values().stream().anyMatch(Relation::isPacked)
                && IntStream.range(0, source.has(0, "WITH") ? source.tokens().size() : 1)
                        .anyMatch(i -> source.has(i, "UPDATE") && !mentions.follows(i, "FOR", "."));
    }

    static Task updating(Source source, Task update) {
        return (execution, answer) -> {
            noteUpdate(execution, source);
            return update.run(execution, answer);
        };
    }

    /** Whether it may set an isolation level. */
    static boolean setsLevel(Source source) {
        return source.has(0, "SET") && has(source, "ISOLATION|.*(tx|transaction)_isolation\\W?");
    }

    /** The session's variable shows neither a level for the next transaction alone, nor an open one's. */
    static Task settingLevel(Request request) {
        Source source = request.source();
        boolean once = source.has(1, "TRANSACTION") || has(source, "@@\\W?(tx|transaction)_isolation\\W?");
        return (execution, answer) -> {
            if (once || execution.server().state().inTransaction()) {
                new Moment(execution).noteOwnLevel(once && has(source, "(READ-)?UNCOMMITTED"));
            }
            return new Replay(request.whole()).run(execution, answer);
        };
    }

    private static boolean has(Source source, String pattern) {
        return source.tokens().stream().anyMatch(token -> token.value().matches("(?i)" + pattern));
    }

    /** Either word may also be a column's name. */
    private static boolean placesColumn(Mentions mentions, int index) {
        return (mentions.source().has(index, "FIRST") || mentions.source().has(index, "AFTER"))
                && !mentions.follows(index, "ADD", "COLUMN", "DROP", "CHANGE", "EXISTS", "(", ",");
    }

    /** Whether a clause starts here that drops or renames what the catalogue relies on. */
    private static boolean takesAway(Source source, int verb, Relation.Table table) {
        if (Stream.of("DROP", "RENAME", "CHANGE").noneMatch(word -> source.has(verb, word))) {
            return false;
        }
        boolean index = Stream.of("INDEX", "KEY", "CONSTRAINT").anyMatch(word -> source.has(verb + 1, word));
        int at = verb + (index || source.has(verb + 1, "COLUMN") ? 2 : 1);
        at += source.has(at, "IF", "EXISTS") ? 2 : 0;
        // MariaDB takes a column's name with those of its table and database, or with a dot alone.
        while (source.has(at, ".") || source.has(at + 1, ".")) {
            at++;
        }
        String name = at < source.tokens().size() ? source.tokens().get(at).value() : "";
        Field.Packing packing = Objects.requireNonNull(table.packing());
        return index
                ? name.equalsIgnoreCase("hermes_key")
                : Stream.of(packing.keyColumn(), packing.rowColumn(), Schema.PACK)
                                .anyMatch(name::equalsIgnoreCase)
                        || (source.has(verb, "DROP") && beforeAmounts(table).contains(name));
    }

    private static Set<String> beforeAmounts(Relation.Table table) {
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        Set<String> before = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (Field field : table.fields()) {
            seen.add(field.name());
            if (field instanceof Field.Encrypted) {
                before.addAll(seen);
            }
        }
        return before;
    }
}
