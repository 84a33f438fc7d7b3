package hermes.sql.write;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.plan.Explanation;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import hermes.sql.write.ChangePlan.Step;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;

/** Adds a write's steps to an explanation. */
record WriteExplanation(Writing writing, Explanation explanation) {
    private static final String CELL = "<cell>";

    void add(Bound.Write write) throws SqlException, IOException {
        if (write instanceof Bound.Insert insert) {
            insert(insert);
        } else {
            ChangePlan plan = new ChangePlanner(writing, (Bound.Change) write).plan();
            explanation.read(plan.rows());
            plan.parts().forEach(this::change);
        }
    }

    private void insert(Bound.Insert insert) throws SqlException, IOException {
        Bound.Selected source = insert.source();
        if (source == null) {
            new ListedRows(writing, insert).plans().forEach(explanation::read);
        } else {
            explanation.read(new SelectedRows(writing, insert, source).plan());
        }
        if (insert.target().table().isPacked()) {
            new PackExplanation(explanation, insert.target()).insert(insert);
            return;
        }
        encrypt(insert.target(), insert.columns());
        List<String> row = insert.columns().stream()
                .map(setting -> setting instanceof Setting.Plain plain
                        ? (source == null ? plain.value().text() : "<value>")
                        : CELL)
                .toList();
        List<List<String>> rows =
                source == null && insert.rows().size() == 1 ? List.of(row) : List.of(row, List.of("..."));
        Insertion insertion = new Insertion(insert, Insertion.columnsOf(insert), rows, false);
        List<Setting> settings =
                insert.upsert() == null ? List.of() : insert.upsert().settings();
        if (Upserts.areNeededBy(insert)) {
            explanation.server(insertion.sql(assignments(settings, "<trace>")));
            proxy("if a row was a duplicate, take that back, and decrypt the trace");
            encrypt(insert.target(), settings);
        }
        explanation.server(insertion.sql(assignments(settings, CELL)));
    }

    private static List<String> assignments(List<Setting> settings, String amount) {
        return settings.stream()
                .map(setting -> setting instanceof Setting.Secret secret
                        ? Quoting.name(secret.column().field().stored()) + " = " + amount
                        : ((Setting.Plain) setting).sql())
                .toList();
    }

    private void change(ChangePlan.Part part) {
        List<String> plain = new ArrayList<>();
        for (Step step : part.steps()) {
            if (step instanceof Step.Plain own) {
                plain.add(own.sql());
            } else if (step instanceof Step.Carried value) {
                plain.add(
                        Quoting.name(value.column()) + " = #" + (value.carrier().result() + 1));
            }
        }
        if (part.target().table().isPacked()) {
            new PackExplanation(explanation, part.target()).change(part, plain);
            return;
        }
        if (!part.traced().isEmpty()) {
            explanation.server(CellStore.update(part.target(), List.of(), List.of(), plain) + ", <trace> WHERE <keys>");
            proxy("take that back, and read "
                    + part.traced().stream().map(Term::text).collect(Collectors.joining(", ")) + " from the trace");
        }
        for (Step.Secret secret : part.secrets()) {
            proxy("encrypt " + (secret.value() == null ? "the default" : "#" + (secret.value() + 1)) + " for "
                    + secret.column().field().name());
        }
        List<Term.Cell> cells = part.assigned();
        if (!cells.isEmpty()) {
            checks(part.target());
        }
        explanation.server((part.deletes()
                        ? part.target().head()
                        : CellStore.update(part.target(), cells, Collections.nCopies(cells.size(), CELL), plain))
                + " WHERE <keys>");
    }

    private void encrypt(Bound.Target target, List<Setting> settings) {
        String columns = settings.stream()
                .filter(Setting.Secret.class::isInstance)
                .map(setting -> ((Setting.Secret) setting).column().field().name())
                .collect(Collectors.joining(", "));
        if (!columns.isEmpty()) {
            proxy("encrypt " + columns);
            checks(target);
        }
    }

    private void checks(Bound.Target target) {
        if (!target.checks().isEmpty()) {
            proxy("check " + target.checks().stream().map(Bound.Check::name).collect(Collectors.joining(", ")));
        }
    }

    private void proxy(String step) {
        explanation.steps().add(List.of("proxy", step));
    }
}
