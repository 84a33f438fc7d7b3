package hermes.sql.route;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Load;
import hermes.sql.parse.Source;
import hermes.sql.run.Shared;
import hermes.sql.run.Task;
import hermes.sql.show.SchemaQuery;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Routes one statement. What may involve an encrypted column and is not understood is refused. */
public final class Router {
    private static final List<String> DATA = List.of("SELECT", "WITH", "(", "INSERT", "REPLACE", "UPDATE", "DELETE");

    private final Shared shared;
    private final Request request;
    private final Source source;
    private final Parsed parsed;

    public Router(Shared shared, Request request) {
        this.shared = shared;
        this.request = request;
        this.source = request.source();
        this.parsed = new Parsed(source);
    }

    /** Asked at each execution, since a table may have been encrypted meanwhile. */
    public Route route(@Nullable String database) throws SqlException {
        Shared wider = ViewInsert.sharedFor(source, shared, database);
        if (wider != null && new Router(wider, request).route(database) instanceof Route.Own own) {
            return new Route.Own(new ViewInsert(wider, own.task()));
        }
        Route route = choose(database);
        if (route instanceof Route.Own own && (own.task() instanceof DataTask || own.task() instanceof LoadTask)) {
            request.requireOwnVariables();
        }
        if (route instanceof Route.Pass
                && PackedTables.setsLevel(source)
                && !shared.watched().isEmpty()) {
            return new Route.Own(PackedTables.settingLevel(request));
        }
        return route instanceof Route.Pass && request.upsetsState()
                ? new Route.Own(new Replay(request.whole()))
                : route;
    }

    /** What to run for a statement that could pass, had the server prepared it. */
    public Task standIn() {
        return isData(source, 0) && parsed.isReadable() ? new DataTask(parsed) : new Replay(request.whole());
    }

    private Route choose(@Nullable String database) throws SqlException {
        if (source.has(0, "SHOW")) {
            int query = firstSelect();
            if (query >= 0
                    && Mentions.of(Request.from(source, query), shared, database)
                            .mayInvolve()) {
                throw Refusal.SUBQUERY.of("the condition of a SHOW");
            }
            return Questions.show(source, shared, database);
        } else if (source.has(0, "EXPLAIN") || source.has(0, "DESCRIBE") || source.has(0, "DESC")) {
            return explain(database);
        } else if (DynamicSql.isOne(source) && !shared.watched().isEmpty()) {
            // The session takes these itself, unless they are prepared in their turn.
            throw Errors.of(1295, "HY000", "This command is not supported in the prepared statement protocol yet");
        }
        Catalogues.requireKept(source, shared, database);
        Mentions mentions = Mentions.of(source, shared, database);
        LoadTask load = mentions.hasCells() && Load.isOne(source) ? LoadTask.of(source, mentions) : null;
        if (load != null) {
            return new Route.Own(load);
        }
        Route route = mentions.isEmpty() ? Route.PASS : isData(source, 0) ? data(mentions, database) : other(mentions);
        SchemaQuery schema = isData(source, 0) || source.has(0, "SET") ? SchemaQuery.of(source, database) : null;
        if (route instanceof Route.Own own) {
            return schema == null ? route : new Route.Own(new BesideSchema(schema, own.task(), parsed));
        }
        return schema == null || shared.watched().isEmpty() ? new Route.Pass(localFiles()) : new Route.Own(schema);
    }

    private Route other(Mentions mentions) throws SqlException {
        Route route = OtherStatements.route(request, mentions);
        return route instanceof Route.Pass
                        && mentions.hasCells()
                        && !request.compound()
                        && Stream.of("SET", "DO", "CALL", "CREATE").anyMatch(word -> source.has(0, word))
                        && firstSelect() >= 0
                        && CheckedNames.mayHoldAmount(source)
                ? new Route.Own(new CheckedNames(request, parsed))
                : route;
    }

    private int firstSelect() {
        return IntStream.range(0, source.tokens().size())
                .filter(i -> source.has(i, "SELECT"))
                .findFirst()
                .orElse(-1);
    }

    private Route data(Mentions mentions, @Nullable String database) throws SqlException {
        if (mentions.mayInvolve()
                || mentions.mayMoveRows()
                || ((mentions.strays() || mentions.mayChangePacked()) && parsed.isReadable())) {
            return new Route.Own(new DataTask(parsed));
        }
        if (mentions.hasCells() && parsed.hasConstants() && parsed.isReadable()) {
            Offline.requireKnownNames(shared, request.variables(), database, parsed);
        }
        Route route = mentions.hasCells()
                        && CheckedNames.mayHoldAmount(source)
                        && (!parsed.isReadable() || Offline.leavesNames(shared, request.variables(), database, parsed))
                ? new Route.Own(new CheckedNames(request, parsed))
                : Route.PASS;
        return PackedTables.mayUpdate(mentions)
                ? new Route.Own(PackedTables.updating(
                        source, route instanceof Route.Own own ? own.task() : new Replay(request.whole())))
                : route;
    }

    private Route explain(@Nullable String database) throws SqlException {
        if (source.has(1, "HERMES") && isData(source, 2)) {
            return new Route.Own(new ExplainHermes(new Parsed(Request.from(source, 2))));
        }
        int start = IntStream.range(1, source.tokens().size())
                .filter(i -> isData(source, i) || source.has(i, "TABLE"))
                .findFirst()
                .orElse(-1);
        if (start < 0) {
            return Questions.describe(source, shared, database);
        }
        Source inner = Request.from(source, start);
        Mentions mentions = Mentions.of(inner, shared, database);
        return mentions.hasCells() || mentions.mayInvolve()
                ? new Route.Own(new ExplainServer(source, start, new Parsed(inner)))
                : Route.PASS;
    }

    private List<String> localFiles() {
        return IntStream.range(0, source.tokens().size() - 2)
                .filter(i -> source.has(i, "LOCAL", "INFILE"))
                .mapToObj(i -> source.tokens().get(i + 2).value())
                .toList();
    }

    private static boolean isData(Source source, int index) {
        return DATA.stream().anyMatch(word -> source.has(index, word));
    }
}
