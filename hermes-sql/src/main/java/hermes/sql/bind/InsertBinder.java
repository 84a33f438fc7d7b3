package hermes.sql.bind;

import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Query;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Statement;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds INSERT and REPLACE. */
final class InsertBinder {
    private final Context context;
    private final Statement.Insert insert;
    private final Destination destination;
    private final Targets targets;
    private final Edits edits;
    private final List<Scope.Entry> columns = new ArrayList<>();

    private InsertBinder(Context context, Statement.Insert insert) throws SqlException, IOException {
        this.context = context;
        this.insert = insert;
        destination = Destination.ofNewRows(context, insert.table());
        targets = new Targets(context, Scope.of(destination.shown()), "INSERT INTO", "VALUES");
        edits = context.edits();
    }

    static Bound bind(Context context, Statement.Insert insert) throws SqlException, IOException {
        if (insert.query() != null
                && context.source().tokens().stream()
                                .filter(token -> token.is("SELECT"))
                                .count()
                        > 1) {
            Targets.tryConstants(context, () -> new InsertBinder(context, insert).bind());
        }
        Bound bound = new InsertBinder(context, insert).bind();
        if (bound instanceof Bound.Insert && (insert.query() != null || context.findings().subqueries)) {
            // The proxy reads with a SELECT, which would see the snapshot where the write sees the latest rows.
            context.findings().latest = true;
            return new InsertBinder(context, insert).bind();
        }
        return bound;
    }

    private Bound bind() throws SqlException, IOException {
        findColumns();
        Query query = insert.query();
        Map<Integer, Term.Cell> returned =
                targets.returning(insert.returning(), edits, destination.hasSecrets() && query == null);
        UpsertBinder upserts = new UpsertBinder(context, insert, destination, columns);
        if (query != null) {
            return selected(query, upserts);
        } else if (destination.hasSecrets()) {
            List<List<Setting>> rows = rows();
            Targets.requireUnread(context, destination, insert.rows().stream().flatMap(List::stream));
            return new Bound.Insert(target(), rows, null, upserts.bind(), returning(), returned);
        }
        for (List<Expr> row : insert.rows()) {
            for (Expr value : row) {
                Scope.Entry column = new Scope.Entry("of " + insert.table().name(), Term.Constant.NULL, true, true);
                Setting setting = Objects.requireNonNull(targets.setting(column, value));
                edits.put(value.span(), ((Setting.Plain) setting).value().text());
            }
        }
        if (!upserts.leaveToServer(edits)) {
            throw Refusal.WRITE.of("ON DUPLICATE KEY UPDATE");
        }
        return context.finished(edits);
    }

    private Bound selected(Query query, UpsertBinder upserts) throws SqlException, IOException {
        Nested nested = new QueryBinder(context).statement(query);
        if (nested.sql() != null
                && destination.views().isEmpty()
                && columns.stream().allMatch(Scope.Entry::isPlain)
                && !needsCells()
                && upserts.leaveToServer(edits)) {
            return context.finished(edits.put(query.span(), nested.sql()));
        } else if (!insert.returning().isEmpty()) {
            throw Refusal.WRITE.of("RETURNING");
        }
        List<Expr.Name> beside = upserts.queriedNames();
        Block block = block(query, nested, beside);
        List<Term> outputs = block.outputs().stream().map(Block.Output::term).toList();
        if (outputs.size() - beside.size() != columns.size()) {
            throw Errors.valueCount(1);
        }
        List<Setting> row = new ArrayList<>();
        for (Scope.Entry column : columns) {
            if (column.isPlain() && block.tellsOfAmounts(outputs.get(row.size()))) {
                throw Refusal.PLAIN_COLUMN.of(column.name());
            }
            row.add(targets.setting(column, outputs.get(row.size())));
        }
        if (outputs.stream()
                .skip(columns.size())
                .anyMatch(term -> Targets.isPublic(term) && block.tellsOfAmounts(term))) {
            throw Refusal.WRITE.of("an ON DUPLICATE KEY UPDATE that reads a count of rows which amounts have chosen,");
        }
        List<Term> carried = upserts.carry(beside, outputs.subList(columns.size(), outputs.size()));
        Bound.Upsert upsert = upserts.bind();
        Source source = context.source();
        boolean buffered = IntStream.range(query.span().from(), query.span().to())
                .anyMatch(i -> source.tokens().get(i).mayBeName()
                        && source.tokens().get(i).value().equals(insert.table().name()));
        return new Bound.Insert(
                target(),
                List.of(withDefaults(row)),
                new Bound.Selected(block, carried, buffered),
                upsert,
                "",
                Map.of());
    }

    /** @param beside columns of its tables, to follow its own outputs */
    private Block block(Query query, Nested bound, List<Expr.Name> beside) throws SqlException, IOException {
        Nested nested = bound;
        if (query instanceof Query.Select select && !beside.isEmpty()) {
            nested = new QueryBinder(context).statement(with(select, beside));
        } else if (!(query instanceof Query.Select) && hasConstantAmounts(bound)) {
            nested = new QueryBinder(context).bind(query, null, Use.RESULT.opened(null));
        }
        Block block = nested.block();
        List<String> labels = nested.labels();
        if (labels == null) {
            throw Refusal.CLAUSE.of("a star over a recursive query");
        }
        return block == null ? asTable(query, nested, labels) : block;
    }

    /** As in {@code SELECT 'a', 5000 UNION ALL SELECT 'b', 6000}, which the server must not hear. */
    private boolean hasConstantAmounts(Nested query) {
        return IntStream.range(0, columns.size())
                .anyMatch(i -> !columns.get(i).isPlain() && query.traitsOf(i).contains(Term.Trait.TELLING));
    }

    private static Query with(Query.Select select, List<Expr.Name> more) {
        Stream<Query.Item> items = more.stream().map(name -> new Query.Value(name.span(), name, null, "hermes$beside"));
        return new Query.Select(
                select.span(),
                select.options(),
                Stream.concat(select.items().stream(), items).toList(),
                select.from(),
                select.where(),
                select.groups(),
                select.rollup(),
                select.having(),
                select.windows(),
                select.windowClause(),
                select.order(),
                select.limit(),
                select.locking());
    }

    /** For a query that only the server understands, such as a plain UNION. */
    private static Block asTable(Query query, Nested nested, List<String> labels) {
        List<Term> outputs = IntStream.range(0, labels.size())
                .<Term>mapToObj(i -> new Term.Opaque("`hermes$" + i + "`", nested.traitsOf(i)))
                .toList();
        // MariaDB ignores the order of a table without a limit.
        boolean sorted =
                query instanceof Query.Compound compound && !compound.order().isEmpty() && compound.limit() == null;
        String with = outputs.stream()
                .map(Term::text)
                .collect(Collectors.joining(
                        ", ",
                        "WITH `hermes$query` (",
                        ") AS (" + nested.sql() + (sorted ? " LIMIT " + Block.Limit.ALL : "") + ") "));
        return Block.of(
                with, outputs.stream().map(Block.Output::unnamed).toList(), "FROM `hermes$query`", List.of(), "");
    }

    private Bound.Target target() throws SqlException, IOException {
        String head = destination.views().isEmpty()
                ? context.text(new Span(0, insert.table().span().to()))
                : context.text(new Span(0, insert.table().span().from())) + " " + destination.sql();
        return destination.target(context, head, false, insert.ignore());
    }

    private String returning() throws SqlException {
        List<Query.Item> items = insert.returning();
        return items.isEmpty()
                ? ""
                : edits.apply(
                        new Span(items.get(0).span().from() - 1, insert.tail().to()));
    }

    /** Whether a row that names no encrypted column gets more than NULLs there. */
    private boolean needsCells() {
        Relation.Table table = destination.table();
        return !table.checks().isEmpty()
                || table.isPacked()
                || table.fields().stream()
                        .anyMatch(field -> field instanceof Field.Encrypted encrypted
                                && (!encrypted.nullable() || encrypted.defaultValue() != null));
    }

    private void findColumns() throws SqlException, IOException {
        List<Expr.Name> names = insert.columns();
        if (names != null && !names.isEmpty()) {
            for (Expr.Name name : names) {
                Scope.Entry column = targets.column(destination, name);
                if (!column.isPlain() && columns.contains(column)) {
                    throw Errors.namedTwice(column.name());
                }
                columns.add(column);
            }
        } else if (insert.query() != null || !insert.rows().get(0).isEmpty()) {
            columns.addAll(destination.inOrder());
        }
        if (!destination.views().isEmpty()
                && !destination.takesRows(context.environment().rules().mariadb())) {
            throw Destination.notWritable(destination.shown().alias(), "INSERT");
        }
    }

    private List<List<Setting>> rows() throws SqlException, IOException {
        List<List<Setting>> rows = new ArrayList<>();
        for (List<Expr> values : insert.rows()) {
            if (values.size() != columns.size()) {
                throw Errors.valueCount(rows.size() + 1L);
            }
            List<Setting> row = new ArrayList<>();
            for (int i = 0; i < values.size(); i++) {
                Expr value = values.get(i);
                boolean readsRow =
                        !columns.get(i).isPlain() && Substitution.all(value).anyMatch(Expr.Name.class::isInstance);
                Setting setting = (readsRow ? targets.in(destination.known(value, name -> given(row, name))) : targets)
                        .setting(columns.get(i), value);
                if (setting != null) {
                    row.add(setting);
                }
            }
            rows.add(withDefaults(row));
        }
        return rows;
    }

    /** A plain column of the new row, if it has been given a number. */
    private @Nullable Term given(List<Setting> row, String column) {
        for (Setting setting : row) {
            if (setting instanceof Setting.Plain plain
                    && plain.column().equals(column)
                    && plain.value().text().matches("[-( ]*[0-9.]+[) ]*")) {
                Field field = destination.exactField(column);
                return field == null ? null : Targets.asStored(plain.value(), field);
            }
        }
        return null;
    }

    private List<Setting> withDefaults(List<Setting> row) {
        for (Scope.Entry entry : destination.base().columns()) {
            if (entry.term() instanceof Term.Cell cell && !columns.contains(entry)) {
                row.add(new Setting.Secret(cell, null));
            }
        }
        return row;
    }
}
