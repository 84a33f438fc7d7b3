package hermes.sql.plan;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Sameness;
import hermes.sql.term.Relay;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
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
        if (ReadPlan.Grouping.BY_RANK.contains(name)
                && !aggregate.operands().get(0).isPlain()) {
            Term rank = Splitter.ROWS.value(aggregate.operands().get(0));
            return new Term.Aggregate(
                    name,
                    false,
                    List.of(rank, Splitter.ROWS.value(aggregate.operands().get(1))),
                    null);
        } else if (ReadPlan.Grouping.BY_RANK.contains(name)) {
            return new Term.Aggregate(
                    name,
                    false,
                    ranked(
                            probe,
                            aggregate.operands().get(0),
                            aggregate.operands().get(1)),
                    null);
        } else if (!Formulas.knowsAggregate(name)) {
            throw Refusal.CLAUSE.of(name + ", in groups that the proxy must make,");
        }
        Term operand = aggregate.operands().get(0);
        if (ReadPlan.Grouping.BY_RANK.contains(name + " BY") && needsRank(probe, operand)) {
            return new Term.Aggregate(name + " BY", false, ranked(probe, operand, operand), null);
        }
        Term value = Splitter.ROWS.value(operand);
        Term chosen = ReadPlan.Grouping.BY_RANK.contains(name + " BY") ? Relay.onlyChoice(value) : null;
        if (chosen != null && needsRank(probe, chosen)) {
            Term rank = ranked(probe, chosen, chosen).get(0);
            Term ranks = Relay.withChoices(value, choice -> choice.equals(chosen) ? rank : choice);
            return new Term.Aggregate(name + " BY", false, List.of(ranks, value), null);
        }
        return new Term.Aggregate(name, aggregate.distinct(), List.of(value), null);
    }

    /** Arithmetic needs none, and the server is not asked about it, since its constants may be amounts. */
    static boolean needsRank(Probe probe, Term operand) throws SqlException, IOException {
        return operand.isPlain()
                && (operand instanceof Term.Opaque || !Shipping.mustStay(operand))
                && !Type.of(probe.column(operand)).exact();
    }

    /** The operands of MIN BY and MAX BY: a rank, which is NULL where the plain term is, and what to take. */
    static List<Term> ranked(Probe probe, Term plain, Term taken) throws SqlException, IOException {
        // These compare an ENUM or a SET as text, where a sort goes by its number.
        String sql = Sameness.isListed(probe.column(plain)) ? "CONCAT(" + plain.sql() + ")" : plain.text();
        Term present = Term.Opaque.column("(" + plain.sql() + ") IS NOT NULL");
        return List.of(Term.Call.local("CASE", present, probe.rank(sql)), Term.Opaque.column(taken.text()));
    }
}
