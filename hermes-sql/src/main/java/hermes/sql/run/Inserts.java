package hermes.sql.run;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.bind.Term;
import hermes.sql.plan.Compiler;
import hermes.sql.plan.WritePlanner;
import hermes.sql.value.Formula;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Encrypts the values of an INSERT, which is then one statement on the server. */
public final class Inserts {
    private Inserts() {}

    /** The rows of RETURNING, with their cells decrypted. */
    public static Cursor returned(Execution execution, Bound.Insert insert, Cursor rows) {
        List<Column> columns = new ArrayList<>(rows.columns());
        insert.returned().forEach((i, cell) -> {
            Column stored = columns.get(i);
            columns.set(
                    i, Columns.declared(cell.type().column(stored.name()), stored, cell.field(), execution.results()));
        });
        return new Cursor() {
            @Override
            public List<Column> columns() {
                return columns;
            }

            @Override
            public @Nullable List<@Nullable Bytes> next() throws SqlException, IOException {
                List<@Nullable Bytes> row = rows.next();
                if (row == null) {
                    return null;
                }
                List<@Nullable Bytes> values = new ArrayList<>(row);
                for (Map.Entry<Integer, Term.Cell> cell : insert.returned().entrySet()) {
                    Bytes stored = row.get(cell.getKey());
                    if (stored != null) {
                        BigDecimal value =
                                Inputs.value(execution.keys(), cell.getValue().field(), stored);
                        values.set(cell.getKey(), cell.getValue().type().write(value));
                    }
                }
                return values;
            }
        };
    }

    public static String sql(Execution execution, Bound.Insert insert) throws SqlException {
        CellWriter writer = new CellWriter(execution, insert.target());
        List<Setting> first = insert.rows().get(0);
        Map<Term, Formula> cells = new HashMap<>();
        for (int i = 0; i < first.size(); i++) {
            if (first.get(i) instanceof Setting.Secret secret) {
                cells.put(
                        secret.column(),
                        execution.formulas().input(i, secret.column().type()));
            }
        }
        Compiler compiler = execution.compiler(term -> Objects.requireNonNull(cells.get(term)));
        List<Formula> checks = compiler.compile(
                insert.target().checks().stream().map(Bound.Check::condition).toList());
        List<String> rows = new ArrayList<>();
        for (List<Setting> settings : insert.rows()) {
            @Nullable Object[] row = new Object[settings.size()];
            List<String> texts = new ArrayList<>();
            for (Setting setting : settings) {
                if (setting instanceof Setting.Secret secret) {
                    Formula formula = secret.value() == null ? null : compiler.compile(secret.value());
                    BigDecimal value = writer.value(
                            secret.column(),
                            formula,
                            row,
                            rows.size() + 1L,
                            insert.rows().size() == 1);
                    row[texts.size()] = value;
                    texts.add(writer.literal(secret.column(), value));
                } else {
                    texts.add(((Setting.Plain) setting).value().text());
                }
            }
            writer.check(checks, row);
            rows.add(String.join(", ", texts));
        }
        return WritePlanner.sql(insert, rows);
    }
}
