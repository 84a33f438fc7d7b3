package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Sameness;
import hermes.sql.bind.Term;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formulas;
import hermes.sql.value.Type;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Aggregates where the proxy makes the groups, from single rows. */
record ProxyAggregates(Probe probe) implements Splitter.Aggregates {
    @Override
    public Term split(Term.Aggregate aggregate) throws SqlException, IOException {
        return aggregate.name().equals("COUNT") ? count(aggregate) : other(aggregate);
    }

    private Term.Aggregate count(Term.Aggregate count) throws SqlException, IOException {
        List<Term> operands = new ArrayList<>();
        for (Term operand : count.operands()) {
            if (count.distinct() || !operand.isPlain()) {
                operands.add(new Keys(probe, Splitter.ROWS).identity(operand));
            } else {
                operands.add(Term.Opaque.column("IF((" + operand.sql() + ") IS NULL, NULL, 1)"));
            }
        }
        return new Term.Aggregate(
                "COUNT", count.distinct(), operands.isEmpty() ? List.of(Term.Constant.number("1")) : operands, null);
    }

    private Term.Aggregate other(Term.Aggregate aggregate) throws SqlException, IOException {
        String name = aggregate.name();
        if (!Formulas.knowsAggregate(name)) {
            throw Refusal.CLAUSE.of(name + ", in groups that the proxy must make,");
        }
        Term operand = aggregate.operands().get(0);
        if (ReadPlan.Grouping.BY_RANK.contains(name + " BY")
                && operand.isPlain()
                && !Type.of(probe.column(operand)).exact()) {
            return new Term.Aggregate(name + " BY", false, ranked(probe, operand), null);
        }
        return new Term.Aggregate(name, aggregate.distinct(), List.of(Splitter.ROWS.value(operand)), null);
    }

    /** The operands of MIN BY and MAX BY. */
    static List<Term> ranked(Probe probe, Term plain) throws SqlException, IOException {
        // These compare an ENUM or a SET as text, where a sort goes by its number.
        String sql = Sameness.isListed(probe.column(plain)) ? "CONCAT(" + plain.sql() + ")" : plain.text();
        return List.of(probe.rank(sql), Term.Opaque.column(plain.text()));
    }
}
