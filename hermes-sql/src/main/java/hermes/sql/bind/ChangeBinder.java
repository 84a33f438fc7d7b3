package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.parse.Expr;
import hermes.sql.parse.From;
import hermes.sql.parse.Query;
import hermes.sql.parse.Span;
import hermes.sql.parse.Statement;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Binds UPDATE and DELETE.
 *
 * @param deleted the tables that a joined DELETE names
 */
record ChangeBinder(
        Context context,
        From from,
        List<List<String>> deleted,
        boolean ignore,
        List<Statement.Assignment> assignments,
        @Nullable Expr where,
        List<Query.Order> order,
        Query.@Nullable Limit limit,
        List<Query.Item> returning) {
    static Bound bind(Context context, Statement statement) throws SqlException, IOException {
        ChangeBinder binder;
        if (statement instanceof Statement.Update update) {
            binder = new ChangeBinder(
                    context,
                    update.from(),
                    List.of(),
                    update.ignore(),
                    update.assignments(),
                    update.where(),
                    update.order(),
                    update.limit(),
                    List.of());
        } else {
            Statement.Delete delete = (Statement.Delete) statement;
            binder = new ChangeBinder(
                    context,
                    delete.from(),
                    delete.targets(),
                    delete.ignore(),
                    List.of(),
                    delete.where(),
                    delete.order(),
                    delete.limit(),
                    delete.returning());
        }
        if (Targets.leaves(binder.from).anyMatch(From.Derived.class::isInstance)) {
            Targets.tryConstants(context, binder::bind);
        }
        Bound bound = binder.bind();
        if (bound instanceof Bound.Change && (context.findings().subqueries || binder.isJoined())) {
            // A write's subqueries read the latest rows, where those of a SELECT ... FOR UPDATE read the snapshot.
            context.findings().latest = true;
            return binder.bind();
        }
        return bound;
    }

    private boolean isJoined() {
        return !deleted.isEmpty() || !(from instanceof From.Table);
    }

    private String verb() {
        return assignments.isEmpty() ? "DELETE" : "UPDATE";
    }

    private Bound bind() throws SqlException, IOException {
        Destination view = isJoined() ? null : Destination.ofView(context, from, verb());
        FromBinder tables = new FromBinder(context);
        Scope all = view == null ? tables.bind(from, false, false) : view.scope();

        Edits edits = context.edits().putAll(tables.edits());
        Scope scope = new ClauseBinder(context, all, new SelectList(), edits).narrowed(where);
        Targets targets = new Targets(context, scope, "SET", "SET");
        Map<Destination, List<Setting>> parts = new LinkedHashMap<>();
        List<Setting> unplaced = new ArrayList<>();
        boolean plain = settings(targets, view, edits, parts, unplaced);
        for (List<String> name : deleted) {
            parts.put(destination(deletedTable(scope, name)), List.of());
        }
        if (!isJoined()) {
            parts.putIfAbsent(view == null ? destination(scope.tables().get(0)) : view, List.of());
        }
        ClauseBinder clauses = new ClauseBinder(context, scope, new SelectList(), edits);
        List<Term> conditions = new ArrayList<>(view == null ? tables.conditions() : view.conditions());
        conditions.addAll(clauses.where(where));
        List<Block.Clause> sorting = clauses.order(order);
        Block.Limit rows = clauses.limit(limit, false);
        targets.returning(returning, edits, false);
        // The server alone would leave the values of a packed table's rows behind.
        boolean erases = assignments.isEmpty()
                && returning.isEmpty()
                && parts.keySet().stream().allMatch(part -> part.table().isPacked());
        if (plain
                && !erases
                && view == null
                && conditions.stream().allMatch(Term::isPlain)
                && sorting.stream().allMatch(key -> key.term().isPlain())) {
            return context.finished(edits);
        } else if (!unplaced.isEmpty()) {
            throw Refusal.WRITE.of("an UPDATE of an invisible column without its table's name");
        }
        requirePossible(parts, view);
        List<Bound.Part> bound = new ArrayList<>();
        for (Map.Entry<Destination, List<Setting>> part : parts.entrySet()) {
            bound.add(new Bound.Part(
                    part.getKey().target(context, head(part.getKey()), deleted.isEmpty(), ignore), part.getValue()));
        }
        String source = view == null ? edits.apply(from.span()) : view.sql();
        Block block = Block.of("", List.of(), "FROM " + source, conditions, locking(parts.keySet(), source))
                .arranged(List.of(), sorting, rows);
        return new Bound.Change(bound, block, isJoined());
    }

    /**
     * Tells whether the server can make all the assignments.
     *
     * @param unplaced gets those whose table only the server knows
     */
    private boolean settings(
            Targets targets,
            @Nullable Destination view,
            Edits edits,
            Map<Destination, List<Setting>> parts,
            List<Setting> unplaced)
            throws SqlException, IOException {
        boolean plain = true;
        for (Statement.Assignment assignment : assignments) {
            Scope.Table table = view == null ? targets.tableOf(assignment.column()) : null;
            Destination destination = table == null ? view : destination(table);
            Scope.Entry entry = targets.column(destination, assignment.column());
            Setting setting = isJoined()
                    ? targets.carried(entry, assignment.value())
                    : targets.setting(entry, assignment.value());
            if (setting instanceof Setting.Plain column && column.value().isPlain()) {
                edits.put(assignment.value().span(), column.value().sql());
            } else {
                plain = false;
            }
            if (setting != null) {
                (destination == null ? unplaced : parts.computeIfAbsent(destination, key -> new ArrayList<>()))
                        .add(setting);
            }
        }
        return plain;
    }

    private Destination destination(Scope.Table table) throws SqlException, IOException {
        for (From leaf : Targets.leaves(from).toList()) {
            if (leaf instanceof From.Table named
                    && Destination.aliasOf(named).equals(table.alias())
                    && String.valueOf(table.database())
                            .equalsIgnoreCase(named.database() == null ? context.database() : named.database())) {
                return Destination.of(context, named, table);
            }
        }
        throw Destination.notWritable(table.alias(), verb());
    }

    private static Scope.Table deletedTable(Scope scope, List<String> name) throws SqlException {
        List<Scope.Table> found = scope.tables(name);
        if (found.size() != 1) {
            throw Errors.of(1109, "42S02", "Unknown table '" + name.get(name.size() - 1) + "' in MULTI DELETE");
        }
        return found.get(0);
    }

    private void requirePossible(Map<Destination, List<Setting>> parts, @Nullable Destination view)
            throws SqlException {
        boolean mariadb = context.environment().rules().mariadb();
        if (!returning.isEmpty()) {
            throw Refusal.WRITE.of("RETURNING");
        } else if (!assignments.isEmpty() && parts.values().stream().allMatch(List::isEmpty)) {
            throw Refusal.WRITE.of("an UPDATE of a generated column alone");
        } else if (isJoined() && !mariadb && (!order.isEmpty() || limit != null)) {
            throw Refusal.WRITE.of("a joined UPDATE with ORDER BY or LIMIT");
        } else if (mariadb && ignore && assignments.isEmpty() && limit != null) {
            // There a row that a foreign key holds does not count.
            throw Refusal.WRITE.of("a DELETE IGNORE with a LIMIT");
        } else if (view != null
                && order.isEmpty()
                && limit != null
                && view.views().stream().anyMatch(one -> one.query().contains(" order by "))) {
            throw Refusal.WRITE.of("a LIMIT in the order of a view");
        }
        for (Destination destination : parts.keySet()) {
            Targets.requireUnread(
                    context,
                    destination,
                    Stream.concat(assignments.stream().map(Statement.Assignment::value), Stream.ofNullable(where)));
        }
    }

    /** The server only shares its locks on the tables that it reads, and only MySQL lets a query say so. */
    private String locking(Set<Destination> written, String source) {
        List<String> changed =
                written.stream().map(destination -> destination.base().alias()).toList();
        List<String> read = new ArrayList<>();
        for (From leaf : Targets.leaves(from).toList()) {
            if (leaf instanceof From.Table table && !changed.contains(Destination.aliasOf(table))) {
                read.add(Destination.aliasOf(table));
            }
        }
        if (context.environment().rules().mariadb()
                || !isJoined()
                || read.isEmpty()
                || !source.equals(context.text(from.span()))) {
            return "FOR UPDATE";
        }
        return "FOR UPDATE OF " + changed.stream().map(Quoting::name).collect(Collectors.joining(", "))
                + " FOR SHARE OF " + read.stream().map(Quoting::name).collect(Collectors.joining(", "));
    }

    private String head(Destination destination) {
        String start = verb() + (ignore ? " IGNORE " : " ");
        if (!isJoined() && destination.views().isEmpty()) {
            return context.text(new Span(0, from.span().to()));
        } else if (!assignments.isEmpty()) {
            return start + destination.sql();
        }
        // MariaDB takes an alias only in the form for several tables, and LOCK TABLES may know it by nothing else.
        return destination.views().isEmpty()
                ? start + Quoting.name(destination.base().alias()) + " FROM " + destination.sql()
                : start + "FROM " + destination.name();
    }
}
