package hermes.sql.route;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.finish.Finisher;
import hermes.sql.layout.PackQuery;
import hermes.sql.plan.Explanation;
import hermes.sql.plan.PackNeeds;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.Columns;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.run.packs.PackReader;
import hermes.sql.write.Writes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** EXPLAIN HERMES: what the server would be sent, and what the proxy would finish. */
record ExplainHermes(Parsed parsed) implements Task {
    private static final List<Column> COLUMNS = List.of(Columns.text("who", 6), Columns.text("what", 16_383));

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        Bound bound = parsed.bind(execution);
        Explanation explanation = new Explanation();
        if (bound instanceof Bound.Read read) {
            ReadPlan plan = execution.planner().statement(read.block());
            // So that what would be refused for its types is refused here too.
            Finisher.describe(execution, plan);
            explanation.read(plan);
        } else if (bound instanceof Bound.Write write) {
            Writes.explain(execution, write, explanation);
        } else {
            explanation.server(
                    bound instanceof Bound.Rewritten rewritten
                            ? rewritten.sql()
                            : Replay.text(execution, parsed.source()));
        }
        List<List<@Nullable Bytes>> rows = new ArrayList<>();
        withPacks(execution, explanation)
                .forEach(step -> rows.add(Arrays.asList(
                        execution.results().show(step.get(0)),
                        execution.results().show(step.get(1)))));
        return Ending.afterRows(Task.give(Cursor.of(COLUMNS, rows), answer));
    }

    /** Which packs a query needs, and under which locks, depends also on the session's transaction. */
    private static List<List<String>> withPacks(Execution execution, Explanation explanation)
            throws SqlException, IOException {
        List<List<String>> steps = new ArrayList<>();
        for (int i = 0; i < explanation.steps().size(); i++) {
            ReadPlan plan = explanation.fedAt(i);
            PackNeeds needs = new PackNeeds(plan == null ? Map.of() : plan.inputs());
            if (plan == null || needs.isEmpty()) {
                steps.add(explanation.steps().get(i));
                continue;
            }
            PackReader reader = new PackReader(execution, plan.source().nested(), needs, true);
            for (PackQuery packs : reader.queries()) {
                steps.add(List.of("server", packs.sql()));
                steps.add(List.of(
                        "proxy",
                        "decrypt and hold those packs of " + packs.tables().table()));
            }
            steps.add(List.of("server", reader.adapt(plan.source().sql())));
        }
        return steps;
    }

    @Override
    public List<Column> describe(Execution execution) {
        return COLUMNS;
    }
}
