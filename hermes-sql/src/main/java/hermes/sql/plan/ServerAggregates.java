package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.layout.Addends;
import hermes.sql.layout.Layout;
import hermes.sql.layout.Summary;
import hermes.sql.term.Block;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.value.Formula;
import hermes.sql.value.Formulas;
import hermes.sql.value.Type;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Aggregates where the server makes the groups. It notes any that the server cannot give. */
final class ServerAggregates implements Splitter.Aggregates {
    /** Past this scale the servers round a product. */
    private static final int MAX_SCALE = 29;

    private static final String NAME = "(?:[\\w$]+|`[\\w$-]+`|\"[\\w$-]+\")";
    /** It gives the table's name, and its alias if it has one. */
    private static final Pattern ONE_TABLE =
            Pattern.compile("(?iU)FROM (?:%1$s\\.)?(%1$s)(?:\\s+(?:AS\\s+)?(%1$s))?".formatted(NAME));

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

    private @Nullable Term plain(Term.Aggregate aggregate) throws SqlException, IOException {
        if (!aggregate.name().equals("COUNT") && aggregate.operands().stream().anyMatch(Shipping::mustStay)) {
            return null;
        } else if (!aggregate.name().equals("AVG")) {
            return input(aggregate.text());
        }
        // Its text would lack the hidden digits.
        String operand = "(" + (aggregate.distinct() ? "DISTINCT " : "")
                + aggregate.operands().get(0).sql() + ")";
        List<Term> parts = List.of(input("SUM" + operand), input("COUNT" + operand));
        Type given = Type.of(probe.column(aggregate.operands().get(0)));
        if (!given.exact()) {
            return new Term.Call("/", parts, null);
        }
        Formulas formulas = probe.formulas();
        Type type = formulas.aggregate("AVG", false, formulas.input(0, given)).type();
        return new Term.Sum(type, given.scale(), List.of(BigDecimal.ONE), parts, true);
    }

    private @Nullable Term secret(Term.Aggregate aggregate) throws SqlException, IOException {
        boolean average = aggregate.name().equals("AVG");
        Term operand = aggregate.operands().get(0);
        if (settings.localSums() || aggregate.distinct()) {
            return null;
        } else if (aggregate.name().equals("COUNT") && operand instanceof Term.Cell cell) {
            return count(aggregate, cell);
        }
        LinearForm form = average || aggregate.name().equals("SUM") ? LinearForm.of(operand) : null;
        Formula formula = form == null || form.cases().isEmpty() ? null : probe.formula(Splitter.ROWS.value(operand));
        if (form == null
                || formula == null
                || !formula.type().exact()
                || formula.type().scale() > MAX_SCALE) {
            return null;
        }
        List<BigDecimal> coefficients = new ArrayList<>();
        List<@Nullable Term> parts = new ArrayList<>();
        for (LinearForm.Case one : form.cases()) {
            for (LinearForm.Piece piece : one.pieces()) {
                coefficients.add(piece.coefficient());
                parts.add(part(one, piece));
            }
        }
        for (LinearForm.Case one : average ? form.cases() : List.<LinearForm.Case>of()) {
            parts.add(
                    one.unseen().isEmpty()
                            ? input("COUNT(" + Addends.where(one.test(List.of()), "1") + ")")
                            : rows(one));
        }
        if (parts.contains(null)) {
            return null;
        }
        Type type = probe.formulas().aggregate(aggregate.name(), false, formula).type();
        List<Term> operands = parts.stream().map(Objects::requireNonNull).toList();
        return new Term.Sum(type, formula.type().scale(), coefficients, operands, average);
    }

    /** For a column of which the server cannot see the NULLs. */
    private @Nullable Term count(Term.Aggregate aggregate, Term.Cell cell) throws SqlException, IOException {
        Term rows = rows(new LinearForm.Case(List.of(), Set.of(), Set.of(cell), List.of()));
        Formulas formulas = probe.formulas();
        Type type = formulas.aggregate(aggregate.name(), false, formulas.number("1"))
                .type();
        return rows == null ? null : new Term.Sum(type, 0, List.of(BigDecimal.ONE), List.of(rows), false);
    }

    /** Null if the server cannot add it up. */
    private @Nullable Term part(LinearForm.Case one, LinearForm.Piece piece) throws SqlException, IOException {
        List<String> own = new ArrayList<>(piece.factors());
        Term.Cell cell = piece.cell();
        if (cell == null && one.unseen().isEmpty()) {
            return input("SUM(" + Addends.where(one.test(own), Addends.product(own)) + ")");
        } else if (cell == null) {
            // A sum of no rows is NULL, where their count is 0.
            Term rows = own.isEmpty() ? rows(one) : null;
            return rows == null ? null : Term.Call.local("NULLIF", rows, Term.Constant.number("0"));
        }
        own.add(cell.stored());
        Summary summary = Set.of(cell).containsAll(one.unseen()) ? summary(cell, one.test(own), piece.factors()) : null;
        return summary == null ? null : new Term.Total(summary.sql(), summary);
    }

    /** The number of rows in a case, of which only a column's own aggregate can tell. */
    private @Nullable Term rows(LinearForm.Case one) throws SqlException, IOException {
        Summary summary = one.unseen().size() == 1
                ? summary(one.unseen().iterator().next(), one.test(List.of()), List.of())
                : null;
        return summary == null ? null : new Term.Total(summary.sql(), summary.counting());
    }

    private @Nullable Summary summary(Term.Cell cell, @Nullable String test, List<String> factors)
            throws SqlException, IOException {
        Layout layout = Layout.of(cell.field());
        Addends.OneTable table = layout.sumsRepeatedRows() ? null : oneTable();
        return layout.sum(new Addends(
                cell.stored(), test, factors, table, settings.rules().mariadb()));
    }

    /** It errs towards null, as for a table whose name has a space. */
    private Addends.@Nullable OneTable oneTable() throws IOException {
        Matcher from = ONE_TABLE.matcher(block.from());
        if (!from.matches()) {
            return null;
        }
        List<String> where =
                block.where().stream().map(term -> "(" + term.text() + ")").toList();
        return new Addends.OneTable(
                block.from(),
                (from.group(2) == null ? from.group(1) : from.group(2)).replaceAll("[`\"]", ""),
                where.isEmpty() ? null : String.join(" AND ", where),
                block.locking(),
                block.where().stream().noneMatch(term -> term.has(Term.Trait.WILD)) && standsAlone(block.where()),
                !block.keys().isEmpty());
    }

    /** Whether they name no column of a query around this one. */
    private boolean standsAlone(List<Term> conditions) throws IOException {
        try {
            probe.learn(conditions);
            return true;
        } catch (SqlException e) {
            return false;
        }
    }

    private static Term input(String sql) {
        return new Term.Opaque(sql, Set.of(Term.Trait.COLUMN, Term.Trait.AGGREGATE));
    }
}
