package hermes.sql.bind;

import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.layout.Layout;
import hermes.sql.parse.Parser;
import hermes.sql.parse.UnreadableException;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Type;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The columns of an encrypted table, under one alias. */
final class TableScope {
    private TableScope() {}

    /** @param optional whether an outer join may make its row up */
    static Scope.Table of(Context context, Relation.Table table, String alias, boolean optional)
            throws SqlException, IOException {
        List<Scope.Entry> columns = new ArrayList<>();
        List<Scope.Entry> cells = new ArrayList<>();
        for (Field field : table.fields()) {
            if (field instanceof Field.Encrypted encrypted) {
                String stored = Layout.of(encrypted).stored(alias);
                Type type = Type.declared(
                        field.type(),
                        encrypted.nullable() || optional,
                        context.environment().rules());
                columns.add(
                        new Scope.Entry(field.name(), new Term.Cell(stored, encrypted, type), field.visible(), false));
                if (encrypted.packing() == null) {
                    cells.add(new Scope.Entry(encrypted.stored(), Term.Opaque.column(stored), false, true));
                }
            } else if (field instanceof Field.Plain) {
                Term term = Term.Opaque.column(Quoting.name(alias, field.name()));
                columns.add(new Scope.Entry(field.name(), term, field.visible(), true));
            }
        }
        for (int i = 0; i < table.fields().size(); i++) {
            if (table.fields().get(i) instanceof Field.Computed computed) {
                Term term = new Term.Stored(definition(context, table, columns, computed.expression()), computed);
                String present = Quoting.name(alias, table.rowKey().get(0)) + " IS NOT NULL";
                columns.add(
                        i,
                        new Scope.Entry(
                                computed.name(),
                                optional ? ifPresent(present, term) : term,
                                computed.visible(),
                                false));
            }
        }
        boolean standsIn = table.fields().stream().anyMatch(Field.Encrypted.class::isInstance);
        columns.addAll(cells);
        return new Scope.Table(table.database(), alias, columns, true, null, standsIn);
    }

    /** The expression of a generated column or a check, over these columns of its table. */
    static Term definition(Context context, Relation.Table table, List<Scope.Entry> columns, String sql)
            throws SqlException, IOException {
        // In a join, a bare name could be another table's too.
        List<Scope.Entry> qualified = columns.stream()
                .map(entry -> new Scope.Entry(entry.name(), entry.term(), false, false))
                .toList();
        Context own = context.ofDefinition(sql, table.database());
        boolean involved = context.findings().involved;
        try {
            Scope scope = Scope.of(new Scope.Table(table.database(), table.name(), qualified, true, null, true));
            return ExpressionBinder.ofNewValues(own, scope, "generated column function")
                    .bind(Parser.expression(own.source()));
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of(String.valueOf(e.getMessage()));
        } finally {
            context.findings().involved = involved;
        }
    }

    /** A row that an outer join makes up is NULL even where its expression, such as a COALESCE, would not be. */
    static Term ifPresent(String condition, Term term) {
        return term.isInput() ? term : Term.Call.local("CASE", Term.Opaque.column(condition), term);
    }
}
