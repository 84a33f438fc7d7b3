package hermes.sql.route;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.run.Task;
import hermes.sql.schema.SchemaStatements;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Warning;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Judges, by their tokens alone, the statements that name an encrypted table and neither select nor write its rows. */
final class OtherStatements {
    /** They neither read nor write a value, and change no name. */
    private static final List<String> HARMLESS = List.of(
            "LOCK",
            "CHECK",
            "CHECKSUM",
            "OPTIMIZE",
            "REPAIR",
            "FLUSH",
            "GRANT",
            "REVOKE",
            "TRUNCATE",
            "USE",
            "SAVEPOINT",
            "RELEASE",
            "ROLLBACK",
            "DEALLOCATE",
            "EXECUTE");

    private OtherStatements() {}

    static Route route(Request request, Mentions mentions) throws SqlException {
        Source source = request.source();
        if (request.compound()) {
            // What follows the routine may change the database, or how quotes are read.
            if (mentions.mayInvolve()
                    || has(source, ";", "USE")
                    || has(source, "sql_mode")
                    || has(source, "NAMES")
                    || changesNames(mentions)
                    || Programs.changesTable(mentions)) {
                throw Refusal.STATEMENT.of("a stored program, or a query that starts with one,");
            }
            return Route.PASS;
        }
        int end = source.tokens().size();
        if (source.has(0, "DROP", "TEMPORARY")) {
            return Route.PASS;
        } else if (source.has(0, "ALTER", "TABLE")
                && end == (source.has(3, ".") ? 7 : 5)
                && (source.has(end - 2, "DISABLE", "KEYS") || source.has(end - 2, "ENABLE", "KEYS"))
                && mentions.found().get(2) instanceof Relation.Table table
                && !table.isPacked()) {
            return keys(table, source);
        }
        Task change = mentions.hasEntries() || (SchemaStatements.makesView(source) && mentions.mayInvolve())
                ? SchemaStatements.task(source, mentions.unsettled() || mentions.mayInvolve())
                : null;
        if (change != null && !changesPacked(mentions)) {
            request.requireOwnVariables();
            return new Route.Own(change);
        } else if (HARMLESS.stream().anyMatch(word -> source.has(0, word)) || source.has(0, "ANALYZE", "TABLE")) {
            return Route.PASS;
        } else if (!mentions.hasCells() && !source.has(0, "LOAD") && !has(source, "SELECT")) {
            return Route.PASS;
        } else if (source.has(0, "CREATE", "TABLE", "IF", "NOT", "EXISTS")
                && mentions.found().get(5) instanceof Relation.Table table
                && !has(source, "SELECT")) {
            return noting(List.of(new Warning("Note", 1050, "Table '" + table.name() + "' already exists")));
        }
        PackedTables.requireSamePlaces(mentions);
        boolean newTable = source.has(0, "CREATE")
                && (source.has(1, "TABLE") || source.has(2, "TABLE"))
                && !has(source, "SELECT")
                && !has(source, "AS", "TABLE");
        boolean onlyReferences =
                mentions.found().keySet().stream().allMatch(index -> mentions.follows(index, "REFERENCES"));
        if (changesNames(mentions)
                || takesRowKey(mentions)
                || (source.has(0, "CREATE", "OR", "REPLACE")
                        && mentions.hasCells()
                        && (source.has(3, "INDEX") || source.has(4, "INDEX")))
                || (!newTable && !onlyReferences && mentions.mayInvolve())) {
            throw (mentions.hasEntries() ? Refusal.STATEMENT : Refusal.PACKED).of(describe(source));
        }
        return source.has(0, "ALTER") ? new Route.Own(altering(request)) : Route.PASS;
    }

    /** InnoDB ignores both, but under LOCK TABLES the server would then keep every proxy from the table's columns. */
    private static Route keys(Relation.Table table, Source source) throws SqlException {
        boolean mariadb = source.dialect().mariadb();
        String engine = mariadb
                ? "Storage engine InnoDB of the table " + Quoting.name(table.database(), table.name())
                : "Table storage engine for '" + table.name() + "'";
        return noting(
                mariadb && has(source, "DISABLE", "KEYS")
                        ? List.of()
                        : List.of(new Warning("Note", 1031, engine + " doesn't have this option")));
    }

    /** For a statement that would only commit, and leave these notes. */
    private static Route noting(List<Warning> notes) {
        return new Route.Own((execution, answer) -> {
            SchemaStatements.commit(execution);
            notes.forEach(execution.warnings()::add);
            return Task.Ending.of(Outcome.NOTHING);
        });
    }

    private static boolean changesPacked(Mentions mentions) {
        return !mentions.source().has(0, "CREATE")
                && mentions.found().entrySet().stream()
                        .anyMatch(mention -> mention.getValue().isPacked()
                                && !mentions.follows(mention.getKey(), "REFERENCES")
                                && !has(mentions.source(), "VIEW"));
    }

    /** Whether it makes, copies, renames or drops such a table, which its catalogue entry would not follow. */
    private static boolean changesNames(Mentions mentions) {
        Source source = mentions.source();
        return mentions.found().keySet().stream()
                .anyMatch(index -> source.has(0, "RENAME")
                        || (source.has(0, "DROP")
                                && (has(source, "TABLE") || has(source, "TABLES") || has(source, "VIEW")))
                        || mentions.follows(index, "VIEW", "EXISTS", "LIKE", "HANDLER", "TO", "RENAME")
                        || (mentions.follows(index, "TABLE")
                                && !mentions.follows(index - 1, "TRUNCATE", "LOCK")
                                && (!mentions.follows(index - 1, "ALTER") || renamesTable(source))));
    }

    /** Whether it drops or renames what a write finds its rows by. The table could then not even be mended here. */
    private static boolean takesRowKey(Mentions mentions) {
        Source source = mentions.source();
        for (Map.Entry<Integer, Relation> mention : mentions.found().entrySet()) {
            if (!(mention.getValue() instanceof Relation.Table table)
                    || mentions.follows(mention.getKey(), "REFERENCES")) {
                continue;
            }
            for (int i = 0; i < source.tokens().size(); i++) {
                String name = source.tokens().get(i).value();
                int verb = mentions.follows(i, "COLUMN", "INDEX", "KEY") ? i - 1 : i;
                if (mentions.follows(verb, "DROP", "RENAME", "CHANGE")
                        && (name.equalsIgnoreCase("PRIMARY")
                                || table.rowKey().stream().anyMatch(name::equalsIgnoreCase))) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean renamesTable(Source source) {
        return IntStream.range(0, source.tokens().size())
                .anyMatch(i -> source.has(i, "EXCHANGE")
                        || (source.has(i, "RENAME")
                                && Stream.of("COLUMN", "INDEX", "KEY").noneMatch(word -> source.has(i + 1, word))));
    }

    /** The next statement, of any session, then sees the table's new columns. */
    private static Task altering(Request request) {
        return (execution, answer) -> {
            try {
                return new Replay(request.whole()).run(execution, answer);
            } finally {
                execution.forgetTables();
            }
        };
    }

    private static String describe(Source source) {
        return "this "
                + source.tokens().stream()
                        .limit(
                                Stream.of("CREATE", "ALTER", "DROP", "RENAME", "LOAD")
                                                .anyMatch(word -> source.has(0, word))
                                        ? 2
                                        : 1)
                        .filter(token -> token.kind() == Token.Kind.WORD)
                        .map(token -> token.value().toUpperCase(Locale.ROOT) + " ")
                        .collect(Collectors.joining())
                + "statement";
    }

    private static boolean has(Source source, String... words) {
        return IntStream.range(0, source.tokens().size()).anyMatch(i -> source.has(i, words));
    }
}
