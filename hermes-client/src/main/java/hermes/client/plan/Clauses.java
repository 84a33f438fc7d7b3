package hermes.client.plan;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.definition.Phrase;
import hermes.client.definition.TableDefinition;
import hermes.client.jdbc.Sql;
import hermes.core.cell.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** Writes the clauses of ALTER TABLE that give columns one form or the other. */
record Clauses(CellEntry entry, boolean mariaDb) {
    /** What the names of the checks on columns of cells start with. */
    private static final String GUARD = "hermes_cells_only_";

    private static final int MARK = Byte.toUnsignedInt(Cell.MARK);

    /**
     * The check keeps out a number that a direct writer pads to 48 bytes. The default fails it, so that such a writer
     * does not get NULL where the declared default belongs.
     */
    List<String> encrypt(Declared.Secret column, String position) {
        String stored = Sql.quote(Schema.stored(column.name()));
        String absent = column.defaultValue() == null ? "" : " DEFAULT ''";
        // MariaDB wants a default for an invisible column.
        String needed = !column.nullable() && !column.visible() ? " DEFAULT ''" : "";
        // In MySQL a check's name is unique in its database.
        String guard = GUARD + UUID.randomUUID().toString().substring(24);
        return List.of(
                "DROP COLUMN " + Sql.quote(column.name()),
                "MODIFY COLUMN " + stored + " BINARY(48)"
                        + (column.nullable() ? " NULL" + absent : " NOT NULL" + needed) + visibility(column.visible())
                        + position,
                "ADD CONSTRAINT " + guard + " CHECK (ASCII(" + stored + ") = " + MARK + ")");
    }

    /** @param checks all that the server is to enforce again */
    List<String> decrypt(Declared.Secret column, List<Declared.Check> checks, String position) {
        String value = column.defaultValue() == null
                ? ""
                : " DEFAULT " + column.defaultValue().toPlainString();
        return List.of(
                "DROP COLUMN " + Sql.quote(Schema.stored(column.name())),
                "CHANGE COLUMN " + Sql.quote(entry.plainCopy(column.name())) + " " + Sql.quote(column.name()) + " "
                        + column.type() + (column.nullable() ? " NULL" : " NOT NULL") + value
                        + visibility(column.visible()) + comment(column.comment()) + inline(column.name(), checks)
                        + position);
    }

    static boolean isGuard(Phrase condition) {
        return condition.text().matches("(?s)\\(?ascii\\(`(?:[^`]|``)+`\\) = " + MARK + "\\)?");
    }

    String generate(Declared.Computed column, String position) {
        return "ADD COLUMN " + Sql.quote(column.name()) + " " + column.type() + " GENERATED ALWAYS AS ("
                + column.expression() + (column.virtual() ? ") VIRTUAL" : ") STORED")
                + (column.nullable() ? "" : " NOT NULL") + visibility(column.visible()) + comment(column.comment())
                + position;
    }

    String add(Declared.Check check) {
        return "ADD CONSTRAINT " + Sql.quote(check.name()) + " CHECK (" + check.condition() + ")";
    }

    String drop(TableDefinition.Check check) {
        return (mariaDb ? "DROP CONSTRAINT " : "DROP CHECK ") + Sql.quote(check.name());
    }

    /**
     * The clause that puts a column in its declared place.
     *
     * @param after what is encrypted once the statement has run
     */
    static String position(String column, List<String> declaredNames, Declared after) {
        List<String> before = new ArrayList<>(declaredNames.subList(0, declaredNames.indexOf(column)));
        after.computed().forEach(computed -> before.remove(computed.name()));
        if (before.isEmpty()) {
            return " FIRST";
        }
        String last = before.get(before.size() - 1);
        return " AFTER " + Sql.quote(after.names().contains(last) ? Schema.stored(last) : last);
    }

    private static String inline(String column, List<Declared.Check> checks) {
        return checks.stream()
                .filter(check -> check.column().equals(column))
                .map(check -> " CHECK (" + check.condition() + ")")
                .findFirst()
                .orElse("");
    }

    private static String visibility(boolean visible) {
        return visible ? "" : " INVISIBLE";
    }

    private static String comment(String text) {
        return text.isEmpty() ? "" : " COMMENT '" + text.replace("\\", "\\\\").replace("'", "''") + "'";
    }
}
