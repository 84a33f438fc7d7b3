package hermes.sql.bind;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Query;
import hermes.sql.parse.Span;
import hermes.sql.parse.Statement;
import hermes.sql.parse.Token;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Binds INSERT and REPLACE. */
record InsertBinder(Context context, Statement.Insert insert) {
    Bound bind() throws SqlException, IOException {
        Relation.Table table = Targets.cellTable(context, insert.table());
        Scope scope = new FromBinder(context).bind(insert.table(), false);
        if (insert.columns() == null && mayHoldPackedAmounts(scope.columns())) {
            throw Refusal.PACKED.of("a row of " + insert.table().name());
        }
        Targets targets = new Targets(context, scope, "INSERT INTO", "VALUES");
        List<Term> columns = columns(targets, table);
        Edits edits = context.edits();
        Map<Integer, Term.Cell> returned = tail(scope, edits, table != null && insert.query() == null);
        Query query = insert.query();
        if (query != null) {
            if (table != null && (!columns.stream().allMatch(Term::isPlain) || needsCells(table))) {
                throw Refusal.WRITE.of("INSERT ... SELECT");
            }
            String sql = new QueryBinder(context).statement(query).sql();
            if (sql == null) {
                throw Refusal.WRITE.of("INSERT ... SELECT");
            }
            edits.put(query.span(), sql);
        } else if (table != null) {
            return new Bound.Insert(
                    targets.target(table, insert.ignore()),
                    context.text(new Span(0, insert.table().span().to())),
                    rows(targets, columns),
                    edits.apply(insert.tail()),
                    returned);
        }
        for (List<Expr> row : insert.rows()) {
            for (Expr value : row) {
                Setting setting = targets.setting(
                        Term.Opaque.column("of " + insert.table().name()), value);
                edits.put(
                        value.span(),
                        ((Setting.Plain) Objects.requireNonNull(setting))
                                .value()
                                .sql());
            }
        }
        return context.finished(edits);
    }

    /** A row of the server's own columns, as SQL by hand may write into a packed table, has none. */
    private boolean mayHoldPackedAmounts(List<Scope.Entry> columns) {
        long stored = columns.stream().filter(Scope.Entry::visible).count();
        long declared = columns.stream()
                .filter(entry -> !entry.name().startsWith(Schema.OWN))
                .count();
        return columns.stream().anyMatch(entry -> entry.term() == null)
                && insert.rows().stream().anyMatch(row -> row.size() != stored || row.size() == declared);
    }

    /** Whether a row that names no encrypted column gets more than NULLs there. */
    private static boolean needsCells(Relation.Table table) {
        return !table.checks().isEmpty()
                || table.fields().stream()
                        .anyMatch(field -> field instanceof Field.Encrypted encrypted
                                && (!encrypted.nullable() || encrypted.defaultValue() != null));
    }

    private List<Term> columns(Targets targets, Relation.@Nullable Table table) throws SqlException, IOException {
        List<Term> columns = new ArrayList<>();
        List<Expr.Name> names = insert.columns();
        if (names != null && !names.isEmpty()) {
            for (Expr.Name name : names) {
                Term column = targets.column(name);
                if (!column.isPlain() && columns.contains(column)) {
                    throw Errors.namedTwice(name.parts().get(name.parts().size() - 1));
                }
                columns.add(column);
            }
        } else if (table != null
                && !(insert.query() == null && insert.rows().get(0).isEmpty())) {
            for (Scope.Entry entry : targets.scope().columns()) {
                if (entry.visible()) {
                    columns.add(entry.isPlain() ? Term.Opaque.column(Quoting.name(entry.name())) : entry.use());
                }
            }
        }
        return columns;
    }

    private List<List<Setting>> rows(Targets targets, List<Term> columns) throws SqlException, IOException {
        List<List<Setting>> rows = new ArrayList<>();
        for (List<Expr> values : insert.rows()) {
            if (values.size() != columns.size()) {
                throw Errors.valueCount(rows.size() + 1L);
            }
            List<Setting> row = new ArrayList<>();
            for (int i = 0; i < values.size(); i++) {
                Setting setting = targets.setting(columns.get(i), values.get(i));
                if (setting != null) {
                    row.add(setting);
                }
            }
            for (Scope.Entry entry : targets.scope().columns()) {
                if (entry.term() instanceof Term.Cell cell && !columns.contains(cell)) {
                    row.add(new Setting.Secret(cell, null));
                }
            }
            rows.add(row);
        }
        return rows;
    }

    private Map<Integer, Term.Cell> tail(Scope own, Edits edits, boolean decrypts) throws SqlException, IOException {
        // A row alias and the tables of a query have columns that are not known here.
        Scope.Table others =
                new Scope.Table(null, Objects.requireNonNullElse(insert.rowAlias(), ""), List.of(), false, null, false);
        Scope scope = insert.rowAlias() == null ? own : Scope.join(own, Scope.of(others), List.of());
        Targets targets = new Targets(context, scope, "UPDATE", "SELECT");
        for (Statement.Assignment assignment : insert.onDuplicate()) {
            if (insert.query() != null && !own.tables().get(0).standsIn() && !mentionsSecret(own, assignment)) {
                continue;
            }
            if (mentionsSecret(own, assignment)
                    || !(targets.setting(targets.column(assignment.column()), assignment.value())
                            instanceof Setting.Plain plain)) {
                throw Refusal.WRITE.of("ON DUPLICATE KEY UPDATE");
            }
            edits.put(assignment.value().span(), plain.value().sql());
        }
        if (insert.query() != null && !insert.onDuplicate().isEmpty() && readsSecrets()) {
            throw Refusal.WRITE.of("ON DUPLICATE KEY UPDATE");
        }
        return targets.returning(insert.returning(), edits, decrypts);
    }

    private boolean mentionsSecret(Scope scope, Statement.Assignment assignment) {
        return context
                .source()
                .tokens()
                .subList(
                        assignment.column().span().from(),
                        assignment.value().span().to())
                .stream()
                .filter(Token::mayBeName)
                .anyMatch(token -> scope.find(List.of(token.value())).stream().anyMatch(entry -> !entry.isPlain()));
    }

    /** Whether the assignments could name an encrypted column of the query's tables. */
    private boolean readsSecrets() throws SqlException, IOException {
        if (!(insert.query() instanceof Query.Select select) || select.from() == null) {
            return false;
        }
        Scope scope = new FromBinder(context).bind(select.from(), false);
        return insert.onDuplicate().stream().anyMatch(assignment -> mentionsSecret(scope, assignment));
    }
}
