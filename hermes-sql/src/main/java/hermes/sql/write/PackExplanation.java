package hermes.sql.write;

import hermes.client.catalogue.Schema;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.plan.Explanation;
import hermes.sql.text.Quoting;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Adds the last steps of a write to a packed table to an explanation. */
record PackExplanation(Explanation explanation, Bound.Target target) {
    void insert(Bound.Insert insert) {
        String row = Objects.requireNonNull(target.table().packing()).rowColumn();
        List<String> columns = new ArrayList<>();
        List<String> values = new ArrayList<>();
        for (Setting setting : insert.columns()) {
            if (setting instanceof Setting.Plain plain && !plain.column().equals(row)) {
                columns.add(Quoting.name(plain.column()));
                values.add(insert.source() == null ? plain.value().text() : "<value>");
            }
        }
        columns.addAll(List.of(Quoting.name(row), Quoting.name(Schema.PACK)));
        values.addAll(List.of("<row>", "<pack>"));
        List<String> assignments = new ArrayList<>(Insertion.plainAssignments(insert.upsert()));
        if (Upserts.areNeededBy(insert)) {
            assignments.add("<trace>");
        }
        boolean one = insert.source() == null && insert.rows().size() == 1;
        proxy("lock the table's next row numbers");
        explanation.server(
                new Insertion(insert, columns, one ? List.of(values) : List.of(values, List.of("...")), false)
                        .sql(assignments));
        proxy("write anew the packs of the rows that the server took");
    }

    /** @param plain the assignments that the server makes */
    void change(ChangePlan.Part part, List<String> plain) {
        String assignments = plain.isEmpty() ? Schema.PACK + " = " + Schema.PACK : String.join(", ", plain);
        explanation.server(target.head() + (part.deletes() ? "" : " SET " + assignments) + " WHERE <keys>");
        if (part.deletes()) {
            proxy("write their packs anew without them");
        } else if (!part.secrets().isEmpty()) {
            proxy(part.secrets().stream()
                    .map(secret -> (secret.value() == null ? "the default" : "#" + (secret.value() + 1)) + " for "
                            + secret.column().field().name())
                    .collect(Collectors.joining(", ", "write their packs anew with ", "")));
        }
    }

    private void proxy(String step) {
        explanation.steps().add(List.of("proxy", step));
    }
}
