package hermes.sql.plan;

import hermes.client.inventory.Field;
import hermes.proxy.handler.SqlException;
import hermes.sql.layout.FeedText;
import hermes.sql.layout.Lock;
import hermes.sql.layout.PackQuery;
import hermes.sql.layout.PackTables;
import hermes.sql.layout.Summary;
import hermes.sql.term.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The packs without which the proxy cannot read a query's inputs. */
public final class PackNeeds {
    private final Map<Term, Integer> inputs;
    private final Map<PackTables, Need> tables = new LinkedHashMap<>();
    private boolean totals;

    private static final class Need {
        final Set<Field.Encrypted> fields = new LinkedHashSet<>();
        /** A column of the query for each row that it refers to, by its table's alias where that is known. */
        final Map<String, Integer> references = new LinkedHashMap<>();

        final Set<@Nullable String> rangesOfSets = new HashSet<>();
    }

    /** For the query's column of each input. The last of its columns is among them. */
    public PackNeeds(Map<Term, Integer> inputs) {
        this.inputs = inputs;
        inputs.forEach((input, column) -> {
            if (input instanceof Term.Cell cell && cell.field().packing() != null) {
                String row = Objects.requireNonNullElse(PackTables.aliasIn(cell.stored()), cell.stored());
                need(cell.field()).references.putIfAbsent(row, column);
            } else if (input instanceof Term.Total total) {
                Summary summary = total.summary();
                totals |= summary.form() == Summary.Form.PACK_TOTAL;
                if (summary.form() == Summary.Form.ROW_SET) {
                    need(summary.field()).rangesOfSets.add(summary.ranges());
                }
            }
        });
    }

    /** Whether no input is from a packed table. */
    public boolean isEmpty() {
        return tables.isEmpty() && !totals;
    }

    /** Whether the query reads packs itself. */
    public boolean hasTotals() {
        return totals;
    }

    /** One for each table. */
    public List<PackQuery> queries(FeedText query) throws SqlException {
        List<PackQuery> queries = new ArrayList<>();
        Lock lock = query.lock();
        tables.forEach(
                (table, need) -> queries.add(new PackQuery(table, need.fields, ranges(need, query, lock), lock)));
        return queries;
    }

    /** Null for all of them. */
    private @Nullable String ranges(Need need, FeedText query, Lock lock) {
        if (need.rangesOfSets.isEmpty()) {
            // Under locks even a read of all rows must take them before their packs.
            return query.isRepeatable() && (query.chooses() || lock != Lock.NONE)
                    ? PackQuery.rangesOf(
                            query.sql(), Collections.max(inputs.values()) + 1, List.copyOf(need.references.values()))
                    : null;
        }
        String ranges = need.rangesOfSets.size() == 1 && need.references.isEmpty()
                ? need.rangesOfSets.iterator().next()
                : null;
        return ranges == null ? null : ranges + lock.clause();
    }

    private Need need(Field.Encrypted field) {
        Need need = tables.computeIfAbsent(PackTables.of(field), table -> new Need());
        need.fields.add(field);
        return need;
    }
}
