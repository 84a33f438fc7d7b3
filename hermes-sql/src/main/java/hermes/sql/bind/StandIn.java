package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.term.Block;
import hermes.sql.term.Block.Output;
import hermes.sql.term.Select;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A query as a table on the server, even if the proxy must finish its rows. The server then gets a table of the values
 * that the plain outputs may have, with a key for each combination, and joins and filters that. The proxy holds the
 * finished rows by the same key, and puts them in place of each row that stands for them.
 */
final class StandIn {
    private StandIn() {}

    /** The query itself, if the server can hand on all that the proxy needs of it. */
    static Environment.Export of(Context context, Block block) throws SqlException, IOException {
        Environment.Export export = context.export(block);
        return export == null ? held(context, block, false) : export;
    }

    /** @param stored whether the server would keep its values in a table, without hidden digits */
    static Environment.Export held(Context context, Block block, boolean stored) throws SqlException, IOException {
        List<Output> given = block.outputs().stream()
                .filter(output -> isGiven(block, output.term()))
                .toList();
        List<Term> varying = given.stream()
                .map(Output::term)
                .filter(term -> term.has(Trait.COLUMN))
                .toList();
        Origin origin = Origin.of(block);
        Term key = Sameness.key(context.environment(), origin, context.isTrial() ? List.of() : varying);
        Map<String, String> items = Output.named(given);
        items.put(Sameness.KEY, key.text());
        items.put(Quoting.name(Environment.Export.PRESENT), "1");
        Block table = block.giving(List.of(Output.unnamed(new Term.Local(key))));
        Term own = Term.Opaque.column(Sameness.KEY);
        Map<Integer, Term> outputs = new HashMap<>();
        for (int i = 0; i < block.outputs().size(); i++) {
            Term term = block.outputs().get(i).term();
            if (!isGiven(block, term)) {
                outputs.put(i, new Term.Held(table, own, stored ? new Term.Stored(term, null) : new Term.Local(term)));
            }
        }
        return new Environment.Export(
                varying.isEmpty() ? new Select(origin.with(), "", items, "") : origin.distinct(items),
                outputs,
                List.of(new Term.Held(table, own, new Term.Local(Term.Constant.number("1")))));
    }

    /** Whether each value that the output can have is that of one of the server's rows. */
    private static boolean isGiven(Block block, Term output) {
        return output.isPlain()
                && Stream.of(Trait.AGGREGATE, Trait.WINDOW, Trait.VOLATILE).noneMatch(output::has)
                && !Shipping.hasHiddenDigits(output)
                && (output.has(Trait.COLUMN)
                        ? needsRows(block)
                        : !Shipping.holdsNumber(output) || output instanceof Term.Opaque);
    }

    /** An aggregate without GROUP BY gives a row even where there is none. */
    private static boolean needsRows(Block block) {
        Block inner = block.inner();
        return !(block.isGrouped() && block.keys().isEmpty()) && (inner == null || needsRows(inner));
    }
}
