package hermes.client.catalogue;

import hermes.client.jdbc.ColumnType;
import hermes.core.pack.Amount;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Holds a catalogue entry against itself and against the table's columns. Either can be changed by plain SQL.
 *
 * @param all the table's columns, with those that only Hermes needs
 */
record SchemaCheck(Schema schema, List<ColumnType> all) {
    private static final String RESTORE = "; restore its rows in hermes_tables and hermes_columns from a backup";

    void ofPacks() {
        require(!schema.secrets().isEmpty(), "the catalogue has no encrypted column for it" + RESTORE);
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        int lastPosition = -1;
        for (Schema.Secret secret : schema.secrets()) {
            int expected = names.size() + 1;
            require(
                    secret.number() == expected,
                    "the catalogue lacks its encrypted column number " + expected + RESTORE);
            require(
                    names.add(secret.name())
                            && secret.position() > lastPosition
                            && secret.scale() >= 0
                            && secret.scale() <= Amount.MAX_SCALE,
                    "the catalogue's row for " + secret.name() + " is not as Hermes writes it" + RESTORE);
            lastPosition = secret.position();
            require(!has(secret.name()), shadow(secret.name()));
        }
        require(
                isKeyId(schema.keyId()) && (schema.oldKeyId() == null || isKeyId(schema.oldKeyId())),
                "the catalogue has no valid key id for it" + RESTORE);
        for (String name : List.of(schema.rowColumn(), Schema.PACK, schema.keyColumn())) {
            require(has(name), "it lacks the column " + name + ", which the catalogue names; undo the change");
        }
        require(
                has(Schema.HIDDEN_ROW)
                        ? schema.rowColumn().equals(Schema.HIDDEN_ROW) && !schema.numbered()
                        : schema.rowColumn().equals(Schema.ROW_ID) && schema.numbered(),
                "the catalogue names the wrong key or row number for it" + RESTORE);
    }

    static String shadow(String name) {
        return "it has an ordinary column " + name + " beside the encrypted one, as a tool that updates"
                + " schemas may add; see whether it holds values that you need, and drop or rename it";
    }

    private static boolean isKeyId(String id) {
        return id.matches("[0-9a-f]{16}");
    }

    private boolean has(String name) {
        return all.stream().anyMatch(column -> column.name().equalsIgnoreCase(name));
    }

    private void require(boolean holds, String finding) {
        if (!holds) {
            throw new DamageException(schema.table(), finding);
        }
    }
}
