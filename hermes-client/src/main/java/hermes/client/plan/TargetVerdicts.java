package hermes.client.plan;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.definition.TableDefinition;
import hermes.client.jdbc.RowKey;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Whether a layout can hold a table that now has the other. */
record TargetVerdicts(Subject subject, Schema schema, Findings findings) {
    /** Far from the end of a BIGINT, which a range's end and the next row's number must not reach. */
    private static final long MAX_ROW = 1L << 62;

    void cells() throws SQLException {
        String key = schema.keyColumn();
        if (!isPrimary(schema.rowColumn())) {
            findings.obstacle("key", "the primary key is not " + schema.rowColumn() + "; undo the change");
        }
        if (schema.numbered()) {
            findings.note("key", key + " stays the primary key, and gets AUTO_INCREMENT");
            if (subject.definition().traits().stream()
                    .anyMatch(column ->
                            !column.name().equals(key) && column.extra().contains("auto_increment"))) {
                findings.obstacle("key", key + " needs the table's one AUTO_INCREMENT, and another column has it");
            }
        } else {
            findings.note("key", key + " becomes the primary key");
            if (subject.definition().indexes().stream().noneMatch(this::isIndexOfKey)) {
                findings.obstacle("key", "hermes_key is no unique index on " + key + " alone; undo the change");
            }
            if (Set.of("enum", "set", "float").contains(schema.key().dataType())) {
                findings.obstacle(
                        "key",
                        "a row of cells cannot be found exactly by a "
                                + schema.key().dataType());
            }
            if (exists(Sql.quote(key) + " IS NULL")) {
                findings.obstacle("key", "a row has NULL in " + key + "; give it a key");
            }
        }
        findings.note("writers", "need the secret key from then on");
    }

    void packs() throws SQLException {
        schema.table().requireLoadable();
        String key = schema.keyColumn();
        if (schema.rowKey().size() > 1 || key.equals(Schema.ADDED_KEY) || !isPrimary(key)) {
            findings.obstacle("key", "a packed table needs a primary key of one column");
        } else if (schema.numbered()) {
            findings.note("key", key + " stays the primary key, and Hermes gives out its numbers");
            if (!key.equals(Schema.ROW_ID)
                    || !schema.key().sqlType().matches("bigint(\\(\\d+\\))?")
                    || exists(key + " NOT BETWEEN 1 AND " + MAX_ROW)) {
                findings.obstacle("key", "a packed table's rows are numbered in row_id BIGINT, from 1 to 2^62");
            }
        } else {
            findings.note("key", key + " moves from the primary key to the unique index hermes_key");
            if (subject.definition().indexes().stream()
                    .anyMatch(index -> index.name().equalsIgnoreCase("hermes_key"))) {
                findings.obstacle("index hermes_key", "the other layout needs that name; rename it");
            }
        }
        declarations();
        findings.note("writers", "need only the public key from then on, so a forged value goes unnoticed");
    }

    /** The catalogue of packs has a name and a scale for each column, and nothing else. */
    private void declarations() throws SQLException {
        Declared declared = subject.standing();
        for (Declared.Secret column : declared.columns()) {
            String any = Declared.Secret.loaded(column.name(), column.scale()).type();
            List<String> lost = new ArrayList<>();
            add(lost, !column.type().equals(any), "its type " + column.type());
            add(lost, !column.nullable(), "NOT NULL");
            add(lost, column.defaultValue() != null, "its default");
            add(lost, !column.visible(), "INVISIBLE");
            add(lost, !column.comment().isEmpty(), "its comment");
            if (!lost.isEmpty()) {
                findings.loss(
                        "column " + column.name(),
                        "it loses " + String.join(", ", lost) + ", and becomes a " + any + " that takes NULL");
            }
        }
        declared.checks().forEach(check -> findings.loss("check " + check.name(), "dropped"));
        declared.computed()
                .forEach(column -> findings.obstacle(
                        "generated column " + column.name(), "a packed table has none over an encrypted column"));

        if (subject.entry().origin() == CellEntry.Origin.USER) {
            findings.note("unprotect", "needs the table to have cells again");
        }
    }

    private static void add(List<String> list, boolean wanted, String item) {
        if (wanted) {
            list.add(item);
        }
    }

    private boolean isIndexOfKey(TableDefinition.Index index) {
        return index.name().equals("hermes_key")
                && index.kind().equals("UNIQUE")
                && index.parts().size() == 1
                && index.parts().get(0).at(0).bare().equalsIgnoreCase(schema.keyColumn());
    }

    private boolean isPrimary(String column) throws SQLException {
        for (RowKey key : subject.keys()) {
            if (key.index().equals("PRIMARY")) {
                return key.names().size() == 1 && Declared.has(key.names(), column);
            }
        }
        return false;
    }

    private boolean exists(String condition) throws SQLException {
        return subject.sql()
                        .number("SELECT EXISTS (SELECT 1 FROM "
                                + subject.place().quoted() + " WHERE " + condition + ")")
                != 0;
    }
}
