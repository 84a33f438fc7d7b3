package hermes.sql.write;

import hermes.sql.term.Block;
import hermes.sql.term.Term;
import java.util.ArrayList;
import java.util.List;

/** The select list of a query that a write makes for itself. */
final class Outputs {
    private final List<Block.Output> outputs = new ArrayList<>();
    private final int first;

    /** @param first how many outputs the query has already */
    Outputs(int first) {
        this.first = first;
    }

    /** Gives its place among the results. */
    int add(Term term) {
        outputs.add(Block.Output.unnamed(term));
        return first + outputs.size() - 1;
    }

    /** For a value that is to be an amount, whose constants the server must not hear. */
    int addAmount(Term term) {
        return add(hidden(term));
    }

    /** The server need not work that one out. */
    void drop(int place) {
        outputs.set(place - first, Block.Output.unnamed(Term.Constant.NULL));
    }

    List<Block.Output> list() {
        return outputs;
    }

    /** The planner hands a plain output to the server as it is. */
    static Term hidden(Term term) {
        return term.isPlain() ? new Term.Local(term) : term;
    }
}
