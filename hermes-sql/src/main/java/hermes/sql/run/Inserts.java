package hermes.sql.run;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.bind.Term;
import hermes.sql.plan.Compiler;
import hermes.sql.plan.WritePlanner;
import hermes.sql.value.Formula;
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
