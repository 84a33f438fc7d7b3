package hermes.sql.run;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.layout.PackQuery;
import hermes.sql.layout.PackTables;
import hermes.sql.plan.PackNeeds;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.packs.PackReader;
import hermes.sql.term.Term;
import hermes.sql.text.Encoding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The server's rows for a plan that uses packed tables. Their packs come first, in the same statement. */
public final class PackedFeed implements Cursor {
    private final Map<Term, Integer> inputs;
    private final Encoding results;
    private final Memory memory;
    private final PackReader reader;
    private final Map<PackQuery, Cursor> unread = new LinkedHashMap<>();
    private final Cursor rows;

    private PackedFeed(Execution execution, Batch batch, PackReader reader, ReadPlan plan) throws SqlException {
        ReadPlan.Feed.Sent feed = plan.source();
        this.inputs = plan.inputs();
        this.results = execution.results();
        this.memory = execution.memory();
        this.reader = reader;
        reader.queries().forEach(query -> unread.put(query, batch.add(query.sql())));
        rows = batch.add(reader.adapt(feed.sql()), reader.adapt(feed.nested()));
    }

    /** Adds the query of a plan whose rows the server gives, and all that is needed to read them. */
    public static Cursor add(Execution execution, Batch batch, ReadPlan plan) throws SqlException, IOException {
        ReadPlan.Feed.Sent feed = plan.source();
        PackNeeds needs = new PackNeeds(plan.inputs());
        return needs.isEmpty()
                ? batch.add(feed.sql(), feed.nested())
                : new PackedFeed(execution, batch, new PackReader(execution, feed.nested(), needs, batch.runs()), plan);
    }

    /** Null for an input that is not from a packed table. */
    PackReader.@Nullable Decoder decoder(Term input) {
        return reader.decoder(input);
    }

    @Override
    public List<Column> columns() {
        List<Column> columns = new ArrayList<>(rows.columns());
        inputs.forEach((input, index) -> {
            if (input instanceof Term.Cell cell && cell.field().packing() != null) {
                columns.set(index, withOrigin(columns.get(index), cell));
            }
        });
        return columns;
    }

    @Override
    public @Nullable List<@Nullable Bytes> next() throws SqlException, IOException {
        if (!unread.isEmpty()) {
            for (Map.Entry<PackQuery, Cursor> packs : unread.entrySet()) {
                reader.load(packs.getKey(), packs.getValue(), memory::hold);
            }
            unread.clear();
        }
        return rows.next();
    }

    @Override
    public void abandon() {
        unread.values().forEach(Cursor::abandon);
        rows.abandon();
    }

    /** To the server a reference is an expression, which is of no table. */
    private Column withOrigin(Column column, Term.Cell cell) {
        PackTables tables = PackTables.of(cell.field());
        String alias = PackTables.aliasIn(cell.stored());
        return alias == null
                ? column
                : new Column(
                        results.show(tables.database()),
                        results.show(alias),
                        results.show(tables.table()),
                        column.name(),
                        results.show(cell.field().name()),
                        column.extendedType(),
                        column.collation(),
                        column.length(),
                        column.type(),
                        column.flags(),
                        column.decimals());
    }
}
