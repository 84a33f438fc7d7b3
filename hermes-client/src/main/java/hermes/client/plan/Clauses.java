package hermes.client.plan;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.definition.CellColumn;
import hermes.client.definition.TableDefinition;
import hermes.client.jdbc.Sql;
import java.util.ArrayList;
import java.util.List;

/** Writes the clauses of ALTER TABLE that give columns one form or the other. */
record Clauses(CellEntry entry, boolean mariaDb) {
    List<String> encrypt(Declared.Secret column, String position) {
        return List.of(
                "DROP COLUMN " + Sql.quote(column.name()),
                "MODIFY COLUMN " + CellColumn.definition(column) + position,
                CellColumn.addGuard(column.name()));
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
