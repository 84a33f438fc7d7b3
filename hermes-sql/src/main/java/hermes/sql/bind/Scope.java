package hermes.sql.bind;

import hermes.sql.parse.Query;
import hermes.sql.term.Term;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tables whose columns a part of a statement may name.
 *
 * @param borders those that a name crosses on its way from here into a query inside, the outermost first
 */
record Scope(
        List<Table> tables, List<Entry> columns, @Nullable Scope outer, List<Border> borders, Own own) {
    static final Scope EMPTY = new Scope(List.of(), List.of(), null, List.of(), Own.NONE);

    /**
     * What else the expressions of a query depend on.
     *
     * @param select null outside one
     * @param level null without ROLLUP
     */
    record Own(Origin.Source origin, Query.@Nullable Select select, Rollup.@Nullable Level level) {
        static final Own NONE = new Own(() -> new Origin("", "", List.of(), ""), null, null);
    }

    /**
     * A column.
     *
     * @param asWritten whether the server knows it by the name that the client uses
     */
    record Entry(String name, Term term, boolean visible, boolean asWritten) {
        boolean isPlain() {
            return term.isPlain();
        }
    }

    /**
     * A table under its alias.
     *
     * @param complete whether all its visible columns are known
     * @param ordinary its name as SQL, if it is an ordinary table of the server's, which may have invisible columns
     * @param standsIn whether the server's columns are not those that the client knows
     */
    record Table(
            @Nullable String database,
            String alias,
            List<Entry> columns,
            boolean complete,
            @Nullable String ordinary,
            boolean standsIn) {
        boolean answersTo(List<String> qualifier, boolean exactly) {
            String name = qualifier.get(qualifier.size() - 1);
            return (exactly ? alias.equals(name) : alias.equalsIgnoreCase(name))
                    && (qualifier.size() == 1 || database == null || database.equalsIgnoreCase(qualifier.get(0)));
        }
    }

    static Scope of(Table table) {
        return new Scope(List.of(table), table.columns(), null, List.of(), Own.NONE);
    }

    /** As a query inside sees it. */
    Scope behind(Border border) {
        return new Scope(
                tables,
                columns,
                outer,
                Stream.concat(borders.stream(), Stream.of(border)).toList(),
                own);
    }

    Scope with(Origin.Source origin) {
        return new Scope(tables, columns, outer, borders, new Own(origin, own.select(), own.level()));
    }

    Scope with(Query.@Nullable Select select, Rollup.@Nullable Level level) {
        return new Scope(tables, columns, outer, borders, new Own(own.origin(), select, level));
    }

    /** For a join that the server is sent in another form, with tables of the proxy's own and without its USING. */
    Scope rewritten() {
        return new Scope(
                tables.stream()
                        .map(table -> new Table(
                                table.database, table.alias, table.columns, table.complete, table.ordinary, true))
                        .toList(),
                columns.stream()
                        .map(entry -> new Entry(entry.name, entry.term, entry.visible, false))
                        .toList(),
                outer,
                borders,
                own);
    }

    Scope inside(@Nullable Scope around) {
        return new Scope(tables, columns, around, borders, own);
    }

    /** The columns that both sides share come first, and only once, as the standard has it. */
    static Scope join(Scope first, Scope second, List<String> shared) {
        Predicate<Entry> isShared = entry -> shared.stream().anyMatch(entry.name()::equalsIgnoreCase);
        return new Scope(
                Stream.concat(first.tables.stream(), second.tables.stream()).toList(),
                Stream.of(
                                first.columns.stream().filter(isShared),
                                first.columns.stream().filter(isShared.negate()),
                                second.columns.stream().filter(isShared.negate()))
                        .flatMap(entries -> entries)
                        .toList(),
                null,
                List.of(),
                Own.NONE);
    }

    /** Whether aliases differ in case is the server's choice, and it refuses a wrong one itself. */
    List<Table> tables(List<String> qualifier) {
        if (qualifier.isEmpty()) {
            return tables;
        }
        List<Table> exact = tables.stream()
                .filter(table -> table.answersTo(qualifier, true))
                .toList();
        return exact.isEmpty()
                ? tables.stream()
                        .filter(table -> table.answersTo(qualifier, false))
                        .toList()
                : exact;
    }

    List<Entry> columns(List<String> qualifier) {
        return qualifier.isEmpty()
                ? columns
                : tables(qualifier).stream()
                        .flatMap(table -> table.columns().stream())
                        .toList();
    }

    /** The columns of this name here, without those of the queries around. */
    List<Entry> find(List<String> parts) {
        String name = parts.get(parts.size() - 1);
        return columns(parts.subList(0, parts.size() - 1)).stream()
                .filter(entry -> entry.name().equalsIgnoreCase(name))
                .toList();
    }
}
