package hermes.client.catalogue;

import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Holds an authentic entry against the columns that its table has now, so only the table can be wrong.
 *
 * @param all with those that only Hermes needs
 */
public record CellColumns(CellEntry entry, List<ColumnType> all) {
    /** Whether columns are moving, and the table has them in the clear. */
    public boolean arePlain() {
        return entry.move() != null && has(entry.move().columns().get(0));
    }

    /** What the entry declares of the table in its present form. */
    public Declared present() {
        return arePlain() ? entry.whilePlain() : entry.declared();
    }

    /** The columns that users see, and those of cells; not those that a conversion fills. */
    public List<ColumnType> inUse() {
        List<String> working = new ArrayList<>();
        if (entry.move() != null) {
            for (String column : entry.move().columns()) {
                working.add(arePlain() ? Schema.stored(column) : entry.plainCopy(column));
            }
        }
        return all.stream()
                .filter(column -> !Declared.has(working, column.name()) && !Schema.isOfNextLayout(column.name()))
                .toList();
    }

    public void check() {
        Declared present = present();
        for (String name : present.names()) {
            requireNoShadow(name);
            require(
                    all.stream()
                            .anyMatch(column ->
                                    column.name().equalsIgnoreCase(Schema.stored(name)) && holdsCells(column)),
                    "it lacks the column " + Schema.stored(name) + " " + CellCatalogue.CELL_TYPE + "; undo the change");
        }
        present.computed().forEach(column -> requireNoShadow(column.name()));
        if (entry.move() != null && arePlain()) {
            entry.move()
                    .columns()
                    .forEach(name -> require(has(name), "it lacks the column " + name + "; undo the change"));
        }
        for (String name : entry.key()) {
            // A conversion adds and drops that one.
            require(
                    has(name)
                            || (name.equals(Schema.ADDED_KEY)
                                    && present.columns().isEmpty()),
                    "it lacks its key " + name + "; undo the change");
        }
        List<String> stored = present.names().stream().map(Schema::stored).toList();
        for (ColumnType column : inUse()) {
            require(
                    !looksEncrypted(column) || Declared.has(stored, column.name()),
                    "the catalogue does not know its column " + column.name()
                            + "; restore hermes_cells from the table's own backup, or rename the column");
        }
    }

    /**
     * While columns move, the name tells the form. So a column that someone adds under it after the switch would make
     * the real cells pass for working ones, which are overwritten or dropped.
     *
     * @param inUse whether a column of cells has any mark that a working one lacks
     */
    public void requireOneForm(Predicate<String> inUse) {
        CellEntry.Move move = entry.move();
        for (String name : move == null ? List.<String>of() : move.columns()) {
            String stored = Schema.stored(name);
            if (has(stored) && (!Objects.requireNonNull(move).encrypting() || inUse.test(stored))) {
                requireNoShadow(name);
            }
        }
    }

    /** Whether this column is visible or NOT NULL, as no working column is. */
    public static boolean isInUse(List<ColumnTraits> columns, String name) {
        return columns.stream()
                .anyMatch(column -> column.type().name().equalsIgnoreCase(name)
                        && (!column.nullable()
                                || !column.extra().toUpperCase(Locale.ROOT).contains("INVISIBLE")));
    }

    /** The table in its present form. */
    public Schema schema(TableName table) {
        List<ColumnType> plain = new ArrayList<>();
        List<Schema.Secret> secrets = new ArrayList<>();
        List<Declared.Secret> columns = present().columns();
        for (ColumnType column : inUse()) {
            Declared.Secret declared = columns.stream()
                    .filter(each -> Schema.stored(each.name()).equalsIgnoreCase(column.name()))
                    .findFirst()
                    .orElse(null);
            if (declared == null) {
                plain.add(column);
            } else {
                secrets.add(new Schema.Secret(
                        secrets.size() + 1, declared.name(), declared.scale(), plain.size() + secrets.size()));
            }
        }
        String key = entry.key().get(0);
        boolean numbered = entry.origin() == CellEntry.Origin.NUMBERED || key.equals(Schema.ADDED_KEY);
        return new Schema(
                table,
                List.copyOf(plain),
                List.copyOf(secrets),
                key,
                numbered ? key : Schema.HIDDEN_ROW,
                entry.keyId(),
                entry.oldKeyId(),
                entry.key(),
                present());
    }

    public List<String> names() {
        return all.stream().map(ColumnType::name).toList();
    }

    public static boolean looksEncrypted(ColumnType column) {
        return column.name().toLowerCase(Locale.ROOT).startsWith(Schema.OWN) && holdsCells(column);
    }

    private static boolean holdsCells(ColumnType column) {
        return column.sqlType().equals(CellCatalogue.CELL_TYPE);
    }

    private void requireNoShadow(String name) {
        require(!has(name), SchemaCheck.shadow(name));
    }

    private boolean has(String name) {
        return Declared.has(names(), name);
    }

    private void require(boolean holds, String finding) {
        if (!holds) {
            throw new DamageException(entry.table(), finding);
        }
    }
}
