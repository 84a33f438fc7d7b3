package hermes.sql.schema;

import hermes.client.catalogue.Declared;
import hermes.proxy.handler.SqlException;
import hermes.sql.text.Errors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table's declared columns, as the clauses of one ALTER TABLE drop, rename and place them. */
final class ColumnOrder {
    private final String table;
    private final List<String> before;

    /** The new name of each column that stays, by its old one. */
    private final Map<String, String> survivors = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    private final List<String> after = new ArrayList<>();

    /** @param clauses each about a column that the table has, or adds one */
    ColumnOrder(String table, List<String> before, List<Clause> clauses) throws SqlException {
        this.table = table;
        this.before = before;
        before.forEach(name -> survivors.put(name, name));
        List<String> added = new ArrayList<>();
        for (Clause clause : clauses) {
            switch (clause.kind()) {
                case ADD -> added.add(clause.name());
                case DROP -> survivors.remove(clause.name());
                case REDEFINE, RENAME -> survivors.replace(clause.name(), clause.newName());
                default -> {}
            }
        }
        before.stream().map(survivors::get).filter(Objects::nonNull).forEach(after::add);
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (String name : after) {
            requireValid(name);
        }
        for (String name : Stream.concat(after.stream(), added.stream()).toList()) {
            if (!seen.add(name)) {
                throw Errors.duplicateColumn(name);
            }
        }
    }

    /** The server sees only the name of the cells, or none, and would refuse this one when the column is restored. */
    static void requireValid(String name) throws SqlException {
        if (!name.matches("[\\x01-\\x{D7FF}\\x{E000}-\\x{FFFF}]{1,64}(?<! )")) {
            throw Errors.of(1166, "42000", "Incorrect column name '" + name + "'");
        }
    }

    /** Null if it is dropped. */
    @Nullable
    String newName(String column) {
        return survivors.get(column);
    }

    boolean isDropped(String column) {
        return Declared.has(before, column) && !survivors.containsKey(column);
    }

    boolean isRenamed(String column) {
        return survivors.containsKey(column) && !column.equalsIgnoreCase(survivors.get(column));
    }

    /** The new names of those that stay. */
    List<String> renamed(List<String> columns) {
        return columns.stream().map(survivors::get).filter(Objects::nonNull).toList();
    }

    /** Puts a clause's column in its place. The server does that in the order of the clauses, by the new names. */
    void place(Clause clause) throws SqlException {
        String previous = clause.after();
        if (previous == null) {
            if (clause.kind() == Clause.Kind.ADD) {
                after.add(clause.name());
            }
            return;
        }
        after.removeIf(clause.newName()::equalsIgnoreCase);
        if (!previous.isEmpty() && indexOf(previous) < 0) {
            throw Errors.unknownColumn(previous, table);
        }
        after.add(indexOf(previous) + 1, clause.newName());
    }

    /** The nearest column before this one that is none of those; empty if there is none. */
    String previous(String column, List<String> passed) {
        int index = indexOf(column) - 1;
        while (index >= 0 && Declared.has(passed, after.get(index))) {
            index--;
        }
        return index < 0 ? "" : after.get(index);
    }

    private int indexOf(String column) {
        return IntStream.range(0, after.size())
                .filter(i -> after.get(i).equalsIgnoreCase(column))
                .findFirst()
                .orElse(-1);
    }
}
