package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import hermes.sql.text.Refusal;
import java.util.stream.Stream;

/**
 * Bounds the size of a bound query. Views and common table expressions are written out at each use, so a short text
 * could double at every level.
 */
final class Bulk {
    /** A term, or this many characters of SQL, counts as one. */
    private static final int CHARACTERS = 16;

    private static final int ALLOWED = 50_000;

    private long left;

    private Bulk(long allowed) {
        left = allowed;
    }

    /** A long statement may be large in proportion. */
    static void check(Block block, Source source) throws SqlException {
        new Bulk(ALLOWED + 8L * source.tokens().size() + source.text().length()).add(block);
    }

    static SqlException refusal() {
        return Refusal.UNREADABLE.of("so many queries inside one another");
    }

    private void add(Block block) throws SqlException {
        spend(block.from().length() / CHARACTERS);
        Stream<Term> keys = block.keys().stream().map(Block.Clause::term);
        for (Term term : Stream.of(block.results(), block.where().stream(), keys)
                .flatMap(terms -> terms)
                .toList()) {
            add(term);
        }
        Block inner = block.inner();
        if (inner != null) {
            add(inner);
        }
    }

    private void add(Term term) throws SqlException {
        spend(1 + (term instanceof Term.Opaque ? term.text().length() / CHARACTERS : 0));
        if (term instanceof Term.Subquery subquery) {
            add(subquery.lookup().rows());
        } else if (term instanceof Term.Held held) {
            add(held.column());
            add(held.table());
        } else if (term instanceof Term.Inner inner) {
            add(inner.term());
        }
        for (Term operand : term.operands()) {
            add(operand);
        }
    }

    private void spend(long amount) throws SqlException {
        left -= amount;
        if (left < 0) {
            throw refusal();
        }
    }
}
