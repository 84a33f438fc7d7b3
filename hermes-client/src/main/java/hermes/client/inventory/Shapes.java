package hermes.client.inventory;

import hermes.client.catalogue.CellColumns;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.ColumnType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a table's {@link Relation} from its entry and its columns, whichever form those have.
 *
 * @param columns all that the server has
 */
public record Shapes(String database, CellEntry entry, List<ColumnTraits> columns, List<String> rowKey) {
    public Relation.Table table() {
        CellEntry.Move move = entry.move();
        return table(
                entry.declared(),
                move == null ? null : new Relation.Move(move.columns().get(0), table(entry.whilePlain(), null)));
    }

    /** The table as it is when this much of it is encrypted. */
    public Relation.Table table(Declared declared, Relation.@Nullable Move move) {
        List<Field> fields = new ArrayList<>();
        List<ColumnType> inUse = new CellColumns(entry, ColumnTraits.types(columns)).inUse();
        for (ColumnTraits column : columns) {
            if (inUse.contains(column.type())) {
                fields.add(field(declared, column));
            }
        }
        for (Declared.Computed column : entry.declared().computed()) {
            int own = indexOf(fields, column.name());
            Field field = declared.computed().contains(column)
                    ? computed(column)
                    : new Field.Plain(column.name(), column.type(), column.visible(), null, null);
            if (own >= 0) {
                fields.set(own, field);
            } else {
                int before = indexOf(fields, column.after());
                fields.add(before < 0 && !column.after().isEmpty() ? fields.size() : before + 1, field);
            }
        }
        // The key that protect adds is there whenever a column is encrypted, and only then for sure.
        fields.removeIf(field -> field.name().equals(Schema.ADDED_KEY));
        boolean keyless =
                rowKey.contains(Schema.ADDED_KEY) && declared.columns().isEmpty();
        if (rowKey.contains(Schema.ADDED_KEY) && !keyless) {
            fields.add(new Field.Plain(Schema.ADDED_KEY, "bigint unsigned", false, null, null));
        }
        return new Relation.Table(
                database,
                entry.table(),
                List.copyOf(fields),
                keyless ? List.of() : rowKey,
                declared.checks().stream().map(Shapes::check).toList(),
                entry.keyId(),
                move);
    }

    public static Field.Computed computed(Declared.Computed c) {
        return new Field.Computed(
                c.name(), c.type(), c.visible(), c.expression(), c.virtual(), c.nullable(), c.comment());
    }

    public static Relation.Check check(Declared.Check check) {
        return new Relation.Check(check.name(), check.condition());
    }

    /**
     * A kept view as a proxy sees it.
     *
     * @param database that of the table in whose entry the view is
     */
    public static Relation.View view(String database, Declared.View view) {
        return new Relation.View(
                view.database().isEmpty() ? database : view.database(),
                view.name(),
                view.columns(),
                view.query(),
                !view.head().matches("(?is)\\s*ALGORITHM\\s*=\\s*TEMPTABLE.*"),
                view.checkOption(),
                view.collation());
    }

    private Field field(Declared declared, ColumnTraits column) {
        for (Declared.Secret s : entry.declared().columns()) {
            if (Declared.has(List.of(s.name(), Schema.stored(s.name())), column.name())) {
                return declared.columns().contains(s)
                        ? new Field.Encrypted(
                                s.name(), s.type(), s.visible(), s.scale(), s.nullable(), s.defaultValue(), s.comment())
                        : new Field.Plain(s.name(), s.type(), s.visible(), null, null);
            }
        }
        return new Field.Plain(
                column.name(), column.type().sqlType(), column.visible(), column.charset(), column.collation());
    }

    private static int indexOf(List<Field> fields, String name) {
        for (int i = 0; i < fields.size(); i++) {
            if (fields.get(i).name().equalsIgnoreCase(name)) {
                return i;
            }
        }
        return -1;
    }
}
