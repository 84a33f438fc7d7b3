package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.term.Block;
import hermes.sql.term.Block.Clause;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Refusal;
import java.util.ArrayList;
import java.util.List;

/** Keeps the constants of a query's outputs out of its other clauses, where an alias or DISTINCT has repeated them. */
record Constants(List<Term> outputs) {
    /** @param values outputs of the query that are to meet an amount */
    static Block kept(Block block, List<Term> values) throws SqlException {
        Constants constants = new Constants(values.stream()
                .filter(value -> value.isPlain() && Shipping.holdsNumber(value))
                .toList());
        if (constants.outputs.isEmpty()) {
            return block;
        }
        List<Term> distinct = new ArrayList<>();
        for (Term term : block.distinct()) {
            distinct.add(constants.kept(term));
        }
        return block.grouped(block.isGrouped() ? constants.kept(block.keys()) : null, constants.kept(block.having()))
                .arranged(distinct, constants.kept(block.order()), block.limit());
    }

    private List<Clause> kept(List<Clause> clauses) throws SqlException {
        List<Clause> all = new ArrayList<>();
        for (Clause clause : clauses) {
            Term term = kept(clause.term());
            all.add(new Clause(term, term.isPlain() ? clause.sql() : null, clause.descending()));
        }
        return all;
    }

    private Term kept(Term term) throws SqlException {
        if (term.isPlain() && outputs.stream().anyMatch(output -> SelectList.isSame(output, term))) {
            return new Term.Local(term);
        } else if (term instanceof Term.Opaque
                && outputs.stream().anyMatch(output -> term.text().contains("(" + output.sql() + ")"))) {
            throw Refusal.SERVER_CONSTANT.of("an item of the select list");
        }
        Term changed = term.withOperands(this::kept);
        return changed.operands().equals(term.operands()) ? term : changed;
    }
}
