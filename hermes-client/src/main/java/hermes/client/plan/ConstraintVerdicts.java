package hermes.client.plan;

import hermes.client.catalogue.Declared;
import hermes.client.definition.TableDefinition;
import hermes.client.jdbc.Sql;
import hermes.client.layout.Phrase;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What becomes of the indexes, keys, checks and defaults that use columns which the server loses.
 *
 * @param gone those columns, encrypted and generated
 * @param out takes the clauses that remove or change them
 */
record ConstraintVerdicts(Subject subject, List<String> gone, Findings findings, Clauses clauses, List<String> out) {
    void indexes() {
        for (TableDefinition.Index index : subject.definition().indexes()) {
            List<Phrase> left =
                    index.parts().stream().filter(part -> !uses(part)).toList();
            if (left.size() == index.parts().size()) {
                continue;
            }
            if (index.isPrimary()) {
                findings.obstacle("primary key " + text(index.parts()), "the server must find rows by it");
                continue;
            }
            boolean unique = index.kind().equals("UNIQUE");
            out.add("DROP INDEX " + Sql.quote(index.name()));
            if (!left.isEmpty()) {
                out.add("ADD INDEX " + Sql.quote(index.name()) + " " + text(left) + " " + index.rest());
            }
            findings.loss(
                    (unique ? "unique index " : "index ") + index.name() + " " + text(index.parts()),
                    (left.isEmpty() ? "is dropped" : "becomes an ordinary index on " + text(left))
                            + ", since equal values have different cells"
                            + (unique ? "; nothing keeps them unique then" : ""));
        }
    }

    void foreignKeys() throws SQLException {
        for (TableDefinition.ForeignKey key : subject.definition().foreignKeys()) {
            if (uses(key.columns())) {
                out.add("DROP FOREIGN KEY " + Sql.quote(key.name()));
                findings.loss(
                        "foreign key " + key.name(),
                        "is dropped: " + key.whole().from(2).text());
            }
        }
        for (List<String> reference : subject.sql()
                .list(
                        "SELECT referenced_column_name, constraint_name, table_schema, table_name FROM"
                                + " information_schema.key_column_usage WHERE referenced_table_schema = DATABASE()"
                                + " AND referenced_table_name = ? ORDER BY 3, 4, 2",
                        List.of(subject.entry().table()),
                        row -> List.of(row.getString(1), row.getString(2), row.getString(3), row.getString(4)))) {
            if (Declared.has(gone, reference.get(0))) {
                findings.obstacle(
                        "foreign key " + reference.get(1) + " of " + reference.get(2) + "." + reference.get(3),
                        "it refers to " + reference.get(0) + "; drop it first");
            }
        }
    }

    void partitions() {
        if (Declared.meet(subject.definition().partitionedBy(), gone)) {
            findings.obstacle(
                    "partitions",
                    "the table is partitioned by "
                            + String.join(", ", subject.definition().partitionedBy())
                            + ", which the server must see; partition it otherwise first");
        }
    }

    /**
     * Gives the checks that a proxy is to enforce.
     *
     * @param objection why it could not enforce one
     */
    List<Declared.Check> checks(List<String> secrets, Function<Declared.Check, Optional<String>> objection) {
        List<Declared.Check> kept = new ArrayList<>();
        for (TableDefinition.Check check : subject.definition().checks()) {
            if (!uses(check.condition()) && !Declared.has(gone, check.column())) {
                continue;
            }
            List<String> uses = check.condition().uses(subject.definition().names());
            Declared.Check declared =
                    new Declared.Check(check.name(), check.condition().text(), check.column(), uses);
            Optional<String> reason;
            if (!check.enforced()) {
                reason = Optional.of("it is not enforced");
            } else if (uses.isEmpty()
                    || !secrets.containsAll(uses)
                    || !(check.column().isEmpty() || uses.contains(check.column()))) {
                reason = Optional.of("it is not over encrypted columns alone");
            } else {
                reason = objection.apply(declared);
            }
            String name = "check " + check.name() + " (" + declared.condition() + ")";
            reason.ifPresentOrElse(why -> findings.loss(name, "is dropped: " + why), () -> {
                kept.add(declared);
                findings.note(name, "the proxy enforces it; the table commands refuse the writes that it covers");
            });
            if (check.column().isEmpty()) {
                out.add(clauses.drop(check));
            }
        }
        return kept;
    }

    /** For the columns that stay, whose defaults, or in MariaDB whose own checks, use those that go. */
    void otherColumns() {
        for (TableDefinition.Column column : subject.definition().columns()) {
            boolean itsDefault = column.defaultValue().filter(this::uses).isPresent();
            boolean itsCheck =
                    column.phrase().bracketAfter("CHECK").filter(this::uses).isPresent();
            if (Declared.has(gone, column.name()) || !(itsDefault || itsCheck)) {
                continue;
            }
            out.add("MODIFY COLUMN " + column.without(itsDefault, itsCheck));
            if (itsDefault) {
                findings.loss(
                        "default of " + column.name(),
                        column.defaultValue().orElseThrow().text()
                                + " is dropped; the values that it has made stay in the clear");
            }
        }
    }

    private boolean uses(Phrase phrase) {
        return !phrase.uses(gone).isEmpty();
    }

    private static String text(List<Phrase> parts) {
        return parts.stream().map(Phrase::text).collect(Collectors.joining(", ", "(", ")"));
    }
}
