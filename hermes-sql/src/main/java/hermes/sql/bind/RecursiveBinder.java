package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Forms;
import hermes.sql.parse.Query;
import hermes.sql.term.Block;
import hermes.sql.term.Block.Output;
import hermes.sql.term.Term;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Binds a recursive query with encrypted columns. Only the server can follow the recursion, so each such column must be
 * the same one, handed on as it is, in every part.
 */
record RecursiveBinder(
        Context context, Query.Named table, @Nullable Scope outer) {
    Nested bind() throws SqlException, IOException {
        if (!(table.query() instanceof Query.Compound query)
                || !query.order().isEmpty()
                || query.limit() != null
                || !new Forms(context.source()).operators(query).stream().allMatch("UNION ALL"::equals)) {
            throw refusal();
        }
        Use use = Use.of(Use.Kind.DERIVED, table.columns()).opened(null);
        Block first = Objects.requireNonNull(
                new QueryBinder(context).table(query.parts().get(0), outer, use).block());
        Map<Integer, Term.Cell> cells = new HashMap<>();
        for (int i = 0; i < first.outputs().size(); i++) {
            if (first.outputs().get(i).term() instanceof Term.Cell cell) {
                cells.put(i, new Term.Cell("", cell.field(), cell.type().orNull()));
            }
        }
        Nested itself = Nested.of(
                        "", first, first.outputs().stream().map(Output::label).toList(), true)
                .asText(cells);
        List<Nested> parts = new ArrayList<>(List.of(part(first, cells)));
        for (Query part : query.parts().subList(1, query.parts().size())) {
            Nested rest = new QueryBinder(context.with(table.name(), itself, null))
                    .bind(part, outer, Use.RESULT.opened(null));
            parts.add(part(Objects.requireNonNull(rest.block()), cells));
        }
        String sql = parts.stream().map(Nested::sql).collect(Collectors.joining(" UNION ALL "));
        return Nested.of(sql, parts, itself.labels()).asText(cells);
    }

    private Nested part(Block block, Map<Integer, Term.Cell> cells) throws SqlException, IOException {
        List<Output> outputs = new ArrayList<>();
        for (Output output : block.outputs()) {
            Term.Cell wanted = cells.get(outputs.size());
            Term term = output.term();
            if (wanted == null
                    ? !term.isPlain()
                    : !(term instanceof Term.Cell cell && cell.field().equals(wanted.field()))) {
                throw refusal();
            }
            outputs.add(new Output(
                    wanted == null ? term : Term.Opaque.column(Term.column(term)), output.label(), output.alias()));
        }
        Block plain = block.giving(outputs);
        if (!plain.isPlain()
                || plain.isGrouped()
                || !plain.having().isEmpty()
                || !plain.distinct().isEmpty()
                || plain.limit().isGiven()) {
            throw refusal();
        }
        String items = outputs.stream().map(Output::item).collect(Collectors.joining(", "));
        String where =
                plain.where().stream().map(term -> " AND (" + term.sql() + ")").collect(Collectors.joining());
        String from = plain.from().isEmpty() ? "FROM DUAL" : plain.from();
        return Nested.of(
                plain.with().own() + "SELECT " + items + " " + from + " WHERE TRUE" + where, plain, null, true);
    }

    private static SqlException refusal() {
        return Refusal.SUBQUERY.of("a recursive query, unless its UNION ALL only hands the column on");
    }
}
