package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Forms;
import hermes.sql.parse.Query;
import hermes.sql.term.Block;
import hermes.sql.term.Block.Clause;
import hermes.sql.term.Block.Output;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Binds a UNION or the like, or a query in parentheses with an order or a limit outside them. */
record CompoundBinder(Context context, Query.Compound query, Use use) {
    Nested bind(@Nullable Scope outer, String with) throws SqlException, IOException {
        List<Nested> parts = new ArrayList<>();
        for (Query part : query.parts()) {
            List<String> names = parts.isEmpty() && query.order().isEmpty() ? use.names() : List.of();
            parts.add(new QueryBinder(context).bind(part, outer, new Use(Use.Kind.RESULT, names, true, use.locking())));
        }
        boolean constants = keepsConstants()
                && parts.stream()
                        .flatMap(part -> part.traits().stream())
                        .anyMatch(traits -> traits.contains(Trait.TELLING));
        Nested plain = use.opened() || constants || parts.stream().anyMatch(part -> part.sql() == null)
                ? null
                : plain(parts, outer);
        return plain == null ? opened(parts, outer, with) : plain;
    }

    private boolean keepsConstants() {
        return use.table() && context.findings().keepsConstants;
    }

    /** Null if its order is not plain. */
    private @Nullable Nested plain(List<Nested> parts, @Nullable Scope outer) throws SqlException, IOException {
        Edits edits = context.edits();
        boolean locks = context.findings().latest || !use.locking().isEmpty();
        for (int i = 0; i < parts.size(); i++) {
            edits.put(
                    query.parts().get(i).span(),
                    locks ? "(" + parts.get(i).sql() + ")" : parts.get(i).sql());
        }
        // Its order names only its own columns, but may hold a query.
        Scope.Table own = new Scope.Table(null, "", List.of(), false, null, false);
        for (Query.Order order : query.order()) {
            Term term = context.trial(() ->
                    new ExpressionBinder(context, Scope.of(own).inside(outer), "order clause").bind(order.expr()));
            if (!term.isPlain()) {
                return null;
            }
            edits.put(order.expr().span(), term.sql());
        }
        return Nested.of(
                edits.apply(query.span()),
                parts,
                use.names().isEmpty() ? parts.get(0).labels() : use.names());
    }

    private Nested opened(List<Nested> parts, @Nullable Scope outer, String with) throws SqlException, IOException {
        List<String> operators = new Forms(context.source()).operators(query);
        if (operators.stream().anyMatch(operator -> operator.matches("(INTERSECT|EXCEPT) ALL"))) {
            throw Refusal.SUBQUERY.of("INTERSECT ALL or EXCEPT ALL");
        } else if (use.keyed() != null) {
            throw Refusal.SUBQUERY.of("a UNION that refers to the query around it");
        }
        List<Block> blocks = blocks(parts, outer);
        List<String> labels =
                blocks.get(0).outputs().stream().map(Output::label).toList();
        if (!use.names().isEmpty() && use.names().size() != labels.size()) {
            throw Errors.columnListLength();
        }
        List<String> names = use.names().isEmpty() ? labels : use.names();
        if (blocks.size() == 1 && query.order().isEmpty()) {
            return Nested.of(null, limited(blocks.get(0), names, with), names, use.table());
        }
        Block all = combined(new Union(context, with, use.opened() || keepsConstants(), false), blocks, operators);
        return Nested.of(null, arranged(all, labels, names, outer), names, use.table());
    }

    /** A query in parentheses keeps its own order under a limit outside them. */
    private Block limited(Block rows, List<String> names, String with) throws SqlException, IOException {
        if (rows.limit().countsAll() || !(with.isEmpty() || rows.with().own().isEmpty())) {
            throw Refusal.CLAUSE.of("a LIMIT after parentheses that hold a WITH or SQL_CALC_FOUND_ROWS");
        }
        Block.Limit outer =
                new ClauseBinder(context, Scope.EMPTY, new SelectList(), context.edits()).limit(query.limit(), false);
        List<Output> outputs = IntStream.range(0, names.size())
                .mapToObj(
                        i -> new Output(rows.outputs().get(i).term(), names.get(i), use.table() ? names.get(i) : null))
                .toList();
        return (with.isEmpty() ? rows : rows.after(with))
                .arranged(rows.distinct(), rows.order(), rows.limit().then(outer))
                .giving(outputs);
    }

    /** INTERSECT binds tighter than the others, which go from the left. */
    private static Block combined(Union union, List<Block> parts, List<String> operators)
            throws SqlException, IOException {
        int last = operators.size() - 1;
        while (last >= 0 && operators.get(last).startsWith("INTERSECT")) {
            last--;
        }
        last = last < 0 ? operators.size() - 1 : last;
        if (last < 0) {
            return union.all(parts);
        }
        String operator = operators.get(last);
        // A run of UNIONs is one step, and one without ALL also drops the repeats of all the parts before it.
        int first = last;
        while (operator.startsWith("UNION")
                && first > 0
                && operators.get(first - 1).matches(operator.endsWith("ALL") ? "UNION ALL" : "UNION.*")) {
            first--;
        }

        List<Block> sides = new ArrayList<>(List.of(side(union, parts, operators, 0, first)));
        sides.addAll(parts.subList(first + 1, last + 1));
        sides.add(side(union, parts, operators, last + 1, operators.size()));
        if (!operator.startsWith("UNION")) {
            return union.ofFirst(sides, operator.startsWith("INTERSECT"));
        }
        return operator.endsWith("ALL") ? union.all(sides) : union.distinct(union.all(sides));
    }

    /** From one part up to and with another. */
    private static Block side(Union union, List<Block> parts, List<String> operators, int from, int to)
            throws SqlException, IOException {
        return from == to
                ? parts.get(from)
                : combined(union.asPart(), parts.subList(from, to + 1), operators.subList(from, to));
    }

    private List<Block> blocks(List<Nested> parts, @Nullable Scope outer) throws SqlException, IOException {
        List<Block> blocks = new ArrayList<>();
        for (Nested part : parts) {
            Use own = new Use(Use.Kind.RESULT, List.of(), true, use.locking()).opened(null);
            Block block = Objects.requireNonNull(
                    part.block() != null && part.labels() != null
                            ? part.block()
                            : new QueryBinder(context)
                                    .bind(query.parts().get(blocks.size()), outer, own)
                                    .block());
            if (!blocks.isEmpty()
                    && block.outputs().size() != blocks.get(0).outputs().size()) {
                throw Errors.of(1222, "21000", "The used SELECT statements have a different number of columns");
            }
            blocks.add(block);
        }
        return blocks;
    }

    /** @param labels by which the order knows the columns */
    private Block arranged(Block rows, List<String> labels, List<String> names, @Nullable Scope outer)
            throws SqlException, IOException {
        List<Scope.Entry> columns = new ArrayList<>();
        List<Output> outputs = new ArrayList<>();
        SelectList list = new SelectList();
        for (Output output : rows.outputs()) {
            int i = outputs.size();
            outputs.add(new Output(output.term(), names.get(i), use.table() ? names.get(i) : null));
            columns.add(new Scope.Entry(labels.get(i), output.term(), true, false));
            list.add(labels.get(i), outputs.get(i), labels.get(i));
        }
        Scope scope = Scope.of(new Scope.Table(null, "", columns, true, null, true))
                .inside(outer)
                .with(() -> Origin.of(rows));
        ClauseBinder clauses = new ClauseBinder(context, scope, list, context.edits());
        List<Clause> order = clauses.order(query.order());
        if (order.stream()
                .anyMatch(key -> key.term().has(Trait.AGGREGATE) || key.term().has(Trait.WINDOW))) {
            throw Refusal.SUBQUERY.of("a UNION that is sorted by an aggregate or a window function");
        }
        Query first = query.parts().get(0);
        boolean countsAll =
                first instanceof Query.Select select && SelectBinder.hasOption(context, select, "SQL_CALC_FOUND_ROWS");
        return rows.arranged(
                        rows.distinct(), new Bands(context).clauses(order), clauses.limit(query.limit(), countsAll))
                .giving(outputs);
    }
}
