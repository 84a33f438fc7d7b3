package hermes.sql.bind;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Load;
import hermes.sql.parse.Query;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Statement;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The way into this package. */
public final class Binder {
    private Binder() {}

    public static Bound bind(Environment environment, Source source, Statement statement)
            throws SqlException, IOException {
        Context context = Context.of(environment, source);
        if (statement instanceof Query query) {
            Nested nested = new QueryBinder(context).statement(query);
            Block block = nested.block();
            if (nested.sql() == null) {
                return new Bound.Read(Objects.requireNonNull(block));
            }
            return context.finished(nested.sql(), block);
        }
        return statement instanceof Statement.Insert insert
                ? InsertBinder.bind(context, insert)
                : ChangeBinder.bind(context, statement);
    }

    public static Bound.Write bind(Environment environment, Source source, Load load) throws SqlException, IOException {
        return new LoadBinder(Context.of(environment, source), load).bind();
    }

    /** The statement's text, with these changes and the values of its parameters. */
    public static String withParameters(Environment environment, Source source, Map<Span, String> changes)
            throws SqlException {
        Edits edits = Context.of(environment, source).edits();
        changes.forEach(edits::put);
        return edits.apply(new Span(0, source.tokens().size()));
    }

    /** An expression over a table's own columns, as a generated column or a check has. */
    public static Term definition(Environment environment, Relation.Table table, String sql)
            throws SqlException, IOException {
        Context context = Context.of(environment, new Source("", 0, 0, List.of(), environment.dialect()));
        return TableScope.definition(
                context,
                table,
                TableScope.of(context, table, table.name(), false).columns(),
                sql);
    }
}
