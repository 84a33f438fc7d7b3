package hermes.client.plan;

import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.definition.TableDefinition;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Whether a table can be converted at all, by which key, and what its writers will notice. */
record TableVerdicts(Subject subject, Findings findings) {
    void kind() throws SQLException {
        String name = "table " + subject.entry().table();
        List<String> kind = subject.sql()
                .list(
                        "SELECT table_type, COALESCE(engine, '') FROM information_schema.tables WHERE table_schema ="
                                + " DATABASE() AND table_name = ?",
                        List.of(subject.entry().table()),
                        row -> List.of(row.getString(1), row.getString(2)))
                .get(0);
        if (kind.get(0).equals("SYSTEM VERSIONED")) {
            findings.obstacle(
                    name, "it is system-versioned, and its history cannot be rewritten; drop the versioning first");
        } else if (!kind.get(0).equals("BASE TABLE") || !kind.get(1).equals("InnoDB")) {
            findings.obstacle(name, "it is no InnoDB table, and Hermes needs transactions; use ENGINE = InnoDB");
        }
        if (!subject.sql()
                .list(
                        "SHOW GLOBAL VARIABLES WHERE (Variable_name, Value) IN (('wsrep_on', 'ON'),"
                                + " ('group_replication_single_primary_mode', 'OFF'))",
                        List.of(),
                        row -> true)
                .isEmpty()) {
            findings.obstacle(
                    "server", "it is one of several that take writes, and a table's lock would not stop the others");
        }
        boolean fresh = subject.entry().isTombstone();
        for (ColumnType column : subject.columns().inUse()) {
            if (Schema.isReserved(column.name()) && (fresh || !column.name().equals(Schema.ADDED_KEY))) {
                findings.obstacle("column " + column.name(), "Hermes needs that name; rename it");
            }
        }
        if (subject.entry().oldKeyId() != null) {
            findings.obstacle(name, "it is changing keys; finish hermes rekey first");
        }
    }

    /** The columns that are to identify a row. */
    List<String> key(List<String> gone) throws SQLException {
        List<List<String>> usable = subject.keys().stream()
                .map(RowKey::names)
                .filter(names -> !Declared.meet(names, gone))
                .toList();
        List<String> earlier = subject.entry().key();
        if (!usable.isEmpty() && !usable.get(0).contains(Schema.ADDED_KEY)) {
            return usable.contains(earlier) ? earlier : usable.get(0);
        }
        TableDefinition table = subject.definition();
        boolean counts =
                table.traits().stream().anyMatch(column -> column.extra().contains("auto_increment"));
        if (!subject.present().columns().isEmpty() && !usable.isEmpty()) {
            return usable.get(0);
        }
        if (usable.isEmpty()
                && (counts
                        || table.isPartitioned()
                        || !subject.present().columns().isEmpty())) {
            findings.obstacle("key", "no unique index without NULLs would identify the rows; add a primary key first");
        } else {
            findings.note(
                    "key",
                    "no unique index without NULLs identifies the rows, so the table gets the invisible AUTO_INCREMENT"
                            + " column " + Schema.ADDED_KEY
                            + " until it is unprotected. Writers wait while that is added");
        }
        return List.of(Schema.ADDED_KEY);
    }

    /** The server computes a stored column anew as it rewrites a row, and the time zone may have been another. */
    void storedColumns(List<String> key, List<String> gone) throws SQLException {
        TableDefinition table = subject.definition();
        Optional<RowKey> walked =
                subject.keys().stream().filter(each -> each.names().equals(key)).findFirst();
        for (TableDefinition.Column column : table.columns()) {
            boolean zoned = new ColumnVerdicts(subject, findings)
                    .inputs(column).stream()
                            .anyMatch(input -> table.column(input)
                                    .orElseThrow()
                                    .traits()
                                    .type()
                                    .isInstant());
            if (!zoned || !column.traits().extra().contains("stored") || Declared.has(gone, column.name())) {
                continue;
            }
            Sql sql = subject.sql();
            String query = "SELECT COUNT(*) FROM " + subject.place().quoted() + " WHERE NOT " + Sql.quote(column.name())
                    + " <=> (" + column.expression().orElseThrow().text() + ")";
            long differing = sql.session()
                    .walking(walked.orElse(new RowKey("", List.of())), () -> sql.show(query, row -> row.getLong(1)));
            if (differing > 0) {
                findings.loss(
                        "generated column " + column.name(),
                        "the server computes it anew, and in this time zone " + differing
                                + " of its values would change");
            }
        }
    }

    void waits() {
        TableDefinition table = subject.definition();
        boolean rebuilt =
                table.indexes().stream().anyMatch(index -> index.kind().matches("FULLTEXT|SPATIAL"))
                        || table.columns().stream()
                                .anyMatch(column -> column.expression().isPresent())
                        || table.indexes().stream()
                                .flatMap(index -> index.parts().stream())
                                .anyMatch(part -> part.at(0).is("\\("));
        findings.note(
                "writers",
                (rebuilt ? "may wait while a working column is added, and " : "")
                        + "go on while the values are copied. Then readers and writers wait, while every value is"
                        + " compared and the server rebuilds the table");
    }
}
