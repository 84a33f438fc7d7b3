package hermes.sql.generated;

import hermes.sql.generated.Value.Kind;
import java.util.List;
import java.util.stream.Stream;

/**
 * What an expression may use.
 *
 * @param identity columns whose values no two rows share, or null if there are none
 * @param rows what aggregates take, or null where there are none
 * @param tables those that a subquery may read; none where there is to be no subquery
 * @param depth how many more queries may nest
 */
record Scope(List<Value> columns, List<Value> identity, Scope rows, List<Source> tables, int depth) {
    /** A table, a view or a common table expression, whose columns have no table's name yet. */
    record Source(String sql, List<Value> columns, boolean keyed) {
        Scope under(String alias, Scope around) {
            List<Value> named =
                    columns.stream().map(each -> each.as(alias + "." + each)).toList();
            return new Scope(named, keyed ? named.subList(0, 1) : null, null, around.tables, around.depth);
        }
    }

    static Scope over(List<Source> tables, int depth) {
        return new Scope(List.of(), List.of(), null, tables, depth);
    }

    static <T> List<T> both(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    List<Value> of(Kind... kinds) {
        return columns.stream()
                .filter(each -> List.of(kinds).contains(each.kind()))
                .toList();
    }

    List<Value> secrets() {
        return of(Kind.NUMBER).stream().filter(Value::secret).toList();
    }

    Scope joined(Scope other) {
        List<Value> keys = identity == null || other.identity == null ? null : both(identity, other.identity);
        return new Scope(both(columns, other.columns), keys, null, tables, depth);
    }

    Scope plain() {
        return new Scope(columns.stream().filter(each -> !each.secret()).toList(), identity, null, List.of(), 0);
    }

    Scope withDepth(int other) {
        return new Scope(columns, identity, rows, tables, other);
    }

    boolean nests() {
        return depth > 0 && !tables.isEmpty();
    }
}
