package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Block;
import hermes.sql.bind.Shipping;
import hermes.sql.bind.Term;
import hermes.sql.layout.Addends;
import hermes.sql.layout.Layout;
import hermes.sql.layout.Summary;
import hermes.sql.value.Formula;
import hermes.sql.value.Type;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Aggregates where the server makes the groups. It notes any that the server cannot give. */
final class ServerAggregates implements Splitter.Aggregates {
    /** Past this scale the servers round a product. */
    private static final int MAX_SCALE = 29;

    private final Settings settings;
    private final Probe probe;
    private final Block block;
    private final Map<Term, Term> done = new HashMap<>();
    private boolean enough = true;

    ServerAggregates(Settings settings, Probe probe, Block block) {
        this.block = block;
        this.settings = settings;
        this.probe = probe;
    }

    /** Whether the server can give all that were asked for. If not, what {@link #split} gave is of no use. */
    boolean areEnough() {
        return enough;
    }

    @Override
    public Term split(Term.Aggregate aggregate) throws SqlException, IOException {
        Term split = done.get(aggregate);
        if (split == null && enough) {
            split = aggregate.isPlain() ? plain(aggregate) : secret(aggregate);
        }
        if (split == null) {
            enough = false;
            return Term.Constant.NULL;
        }
        done.put(aggregate, split);
        return split;
    }

    private @Nullable Term plain(Term.Aggregate aggregate) {
        if (!aggregate.name().equals("COUNT") && aggregate.operands().stream().anyMatch(Shipping::mustStay)) {
            return null;
        } else if (!aggregate.name().equals("AVG")) {
            return input(aggregate.text());
        }
        // Its text would lack the hidden digits.
        String operand = "(" + (aggregate.distinct() ? "DISTINCT " : "")
                + aggregate.operands().get(0).sql() + ")";
        return Term.Call.local("/", input("SUM" + operand), input("COUNT" + operand));
    }

    private @Nullable Term secret(Term.Aggregate aggregate) throws SqlException, IOException {
        boolean average = aggregate.name().equals("AVG");
        if (settings.localSums()
                || aggregate.distinct()
                || !(average || aggregate.name().equals("SUM"))) {
            return null;
        }
        Term operand = aggregate.operands().get(0);
        if (operand.all()
                .anyMatch(term -> term instanceof Term.Cell cell
                        && !Layout.of(cell.field()).showsNull())) {
            return null;
        }
        LinearForm form = LinearForm.of(operand);
        Formula formula = form == null || form.cases().isEmpty() ? null : probe.formula(Splitter.ROWS.value(operand));
        if (form == null
                || formula == null
                || !formula.type().exact()
                || formula.type().scale() > MAX_SCALE) {
            return null;
        }
        List<BigDecimal> coefficients = new ArrayList<>();
        List<Term> parts = new ArrayList<>();
        for (LinearForm.Case one : form.cases()) {
            for (LinearForm.Piece piece : one.pieces()) {
                coefficients.add(piece.coefficient());
                Term part = part(one, piece);
                if (part == null) {
                    return null;
                }
                parts.add(part);
            }
        }
        if (average) {
            form.cases().forEach(one -> parts.add(input("COUNT(" + Addends.where(one.test(List.of()), "1") + ")")));
        }
        Type type = probe.formulas().aggregate(aggregate.name(), false, formula).type();
        return new Term.Sum(type, formula.type().scale(), coefficients, parts, average);
    }

    /** Null if the server cannot add it up. */
    private @Nullable Term part(LinearForm.Case one, LinearForm.Piece piece) {
        List<String> own = new ArrayList<>(piece.factors());
        Term.Cell cell = piece.cell();
        if (cell == null) {
            return input("SUM(" + Addends.where(one.test(own), Addends.product(own)) + ")");
        }
        own.add(cell.stored());
        Summary summary = Layout.of(cell.field())
                .sum(new Addends(
                        cell.stored(),
                        one.test(own),
                        piece.factors(),
                        oneTable(),
                        settings.rules().mariadb()));
        return summary == null ? null : new Term.Total(summary.sql(), summary);
    }

    /** It errs towards null, as for a table whose name has a comma. */
    private Addends.@Nullable OneTable oneTable() {
        if (block.from().matches("(?is).*([,({]|JOIN).*")) {
            return null;
        }
        List<String> where =
                block.where().stream().map(term -> "(" + term.text() + ")").toList();
        return new Addends.OneTable(
                block.from(),
                where.isEmpty() ? null : String.join(" AND ", where),
                block.where().stream().noneMatch(term -> term.has(Term.Trait.WILD)),
                !block.keys().isEmpty());
    }

    private static Term input(String sql) {
        return new Term.Opaque(sql, Set.of(Term.Trait.COLUMN, Term.Trait.AGGREGATE));
    }
}
