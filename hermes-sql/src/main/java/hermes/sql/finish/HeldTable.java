package hermes.sql.finish;

import hermes.proxy.handler.SqlException;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.Execution;
import hermes.sql.run.Memory;
import hermes.sql.term.Term;
import hermes.sql.value.Formula;
import hermes.sql.value.Type;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A table whose rows the proxy finishes, held by their keys and joined to the rows that stand for them. */
final class HeldTable {
    private final ReadPlan.Join join;
    private final Steps steps;
    private final Formula key;
    private final int place;
    private final Memory memory;
    private final Map<@Nullable Object, List<@Nullable Object[]>> rows = new HashMap<>();

    /** @param place where in the joined row its own row goes */
    HeldTable(Execution execution, Feeds feeds, ReadPlan.Join join, Formula key, int place) throws SqlException {
        this.join = join;
        this.key = key;
        this.place = place;
        steps = new Steps(execution, feeds, Map.of());
        memory = execution.memory();
    }

    Map<Term, Formula> formulas() {
        Map<Term, Formula> formulas = new HashMap<>();
        for (int i = 0; i < join.columns().size(); i++) {
            formulas.put(
                    join.columns().get(i),
                    new Value(steps.values().get(i + 1).type().orNull(), place, i + 1));
        }
        return formulas;
    }

    void load() throws SqlException, IOException {
        List<Formula> values = steps.values();
        Rows given = steps.all().within(join.plan().limit());
        for (@Nullable Object[] row = given.next(); row != null; row = given.next()) {
            @Nullable Object[] own = Rows.values(values, row);
            memory.hold(2 * Memory.sizeOf(Arrays.asList(own)));
            rows.computeIfAbsent(own[0], first -> new ArrayList<>(1)).add(own);
        }
        steps.feed().abandon();
        steps.release();
    }

    Rows join(Rows source) {
        return new Rows() {
            private @Nullable Object[] row = {};
            private Iterator<@Nullable Object[]> matches = Collections.emptyIterator();

            @Override
            public @Nullable Object @Nullable [] next() throws SqlException, IOException {
                while (!matches.hasNext()) {
                    @Nullable Object[] next = source.next();
                    Object wanted = next == null ? null : key.value(next);
                    if (next == null || wanted == null) {
                        return next;
                    }
                    row = next;
                    matches = rows.getOrDefault(wanted, List.of()).iterator();
                }
                @Nullable Object[] joined = row.clone();
                joined[place] = matches.next();
                return joined;
            }
        };
    }

    private record Value(Type type, int place, int column) implements Formula {
        @Override
        public @Nullable Object value(@Nullable Object[] row) {
            return row[place] instanceof Object[] own ? own[column] : null;
        }
    }
}
