package hermes.sql.plan;

import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Sameness;
import hermes.sql.term.Block;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Encoding;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formula;
import hermes.sql.value.Formulas;
import hermes.sql.value.Type;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Learns the types of a query's plain terms, and words the keys by which the proxy may compare their values. */
final class Probe {

    private static final int JSON = 245;

    /** A byte of text has at most this many bytes of weights, on all levels, in a collation of the servers'. */
    private static final int WEIGHT_BYTES = 4;

    private final Settings settings;
    private final Describer describer;
    private final Block block;
    private final Formulas formulas;
    private final Map<String, Column> known = new HashMap<>();

    Probe(Settings settings, Describer describer, Block block) {
        this.settings = settings;
        this.describer = describer;
        this.formulas = new Formulas(settings.rules(), warning -> {}, false);
        Block innermost = block;
        for (Block inner = block.inner(); inner != null; inner = inner.inner()) {
            innermost = inner;
        }
        this.block = innermost;
    }

    Formulas formulas() {
        return formulas;
    }

    Column column(Term plain) throws SqlException, IOException {
        learn(List.of(plain));
        return Objects.requireNonNull(known.get(plain.text()));
    }

    /** Asks for all in one go. */
    void learn(List<Term> plain) throws SqlException, IOException {
        List<String> unknown = plain.stream()
                .map(Term::text)
                .distinct()
                .filter(sql -> !known.containsKey(sql))
                .toList();
        if (unknown.isEmpty()) {
            return;
        }
        boolean grouped = plain.stream().anyMatch(term -> term.has(Term.Trait.AGGREGATE));
        List<Column> columns = describer.describe(block.with().all() + "SELECT " + String.join(", ", unknown) + " "
                + block.from() + (grouped ? groupBy() : ""));
        unknown.forEach(sql -> known.put(sql, columns.get(unknown.indexOf(sql))));
    }

    /** A GROUP BY that lets the server check the other terms, where it does not make the groups itself. */
    String groupBy() {
        List<String> keys = block.keys().stream()
                .map(Block.Clause::term)
                .flatMap(key -> key.isPlain() ? Stream.of(key) : key.all().filter(Probe::tellsNothing))
                .filter(key -> key.has(Term.Trait.COLUMN) && (key.isPlain() || key instanceof Term.Cell))
                .map(key -> key instanceof Term.Cell cell ? cell.stored() : key.text())
                .toList();
        return keys.isEmpty() ? "" : " GROUP BY " + String.join(", ", keys);
    }

    /** For a part of a key that has an amount, where a constant may meet that. */
    private static boolean tellsNothing(Term part) {
        return !part.isPlain() || !(Shipping.holdsNumber(part) || Shipping.testsConstants(part));
    }

    static boolean isRank(Term input) {
        return input.isPlain() && input.text().startsWith("DENSE_RANK(");
    }

    /** For its type alone. */
    Formula formula(Term split) throws SqlException, IOException {
        learn(split.all().filter(Term.Opaque.class::isInstance).toList());
        return new Compiler(
                        formulas,
                        settings.rules(),
                        Encoding.UTF_8,
                        input -> formulas.input(
                                0,
                                input instanceof Term.Cell cell
                                        ? cell.type()
                                        : Type.of(Objects.requireNonNull(known.get(input.text())))))
                .compile(split);
    }

    /** A term that is equal where the values are, by the server's collation. */
    Term identity(Term term) throws SqlException, IOException {
        Column column = column(term);
        if (column.type() == JSON) {
            throw Refusal.CLAUSE.of("a JSON value as a key");
        }
        String sql = Sameness.isText(column) ? Sameness.weights(term.text()) : term.text();
        // The text of a FLOAT has only six digits.
        return Term.Opaque.around(column.type() == FieldType.FLOAT ? "(" + sql + ") + 0e0" : sql, List.of(term));
    }

    /**
     * What must come before this key in a GROUP BY, if anything. For a loadable aggregate the server groups by sorting,
     * and a sort reads only the start of a long value.
     */
    @Nullable
    String digest(Term key) throws SqlException, IOException {
        Column column = column(key);
        if (column.type() == JSON) {
            throw Refusal.CLAUSE.of("a JSON value as a key");
        }
        boolean string = column.type() >= FieldType.TINY_BLOB && !Sameness.isListed(column);
        return string && column.length() * WEIGHT_BYTES > settings.sortBytes()
                ? "MD5(" + Sameness.weights(key.text()) + ")"
                : null;
    }

    /** A number that sorts as the value does. */
    Term rank(String sql) throws SqlException, IOException {
        String key = sql;
        String bare = sql.replaceAll("[()`\" ]", "");
        // In a window, MariaDB takes a bare name for an alias first.
        if (settings.rules().mariadb()
                && block.outputs().stream()
                        .anyMatch(output -> bare.equalsIgnoreCase(output.alias())
                                && output.term().isPlain()
                                && !output.term()
                                        .text()
                                        .replaceAll("[()`\" ]|.*\\.", "")
                                        .equalsIgnoreCase(bare))) {
            Column column = column(Term.Opaque.column(sql));
            if (column.table().length() == 0 || !sql.matches("[()`\" \\w$]+")) {
                throw Refusal.CLAUSE.of("sorting by the column " + bare + ", which is also an alias,");
            }
            key = Quoting.name(Encoding.UTF_8.decode(column.table()), bare);
        }
        return Term.Opaque.column("DENSE_RANK() OVER (ORDER BY "
                + allowed(Term.Opaque.column(key)).sql() + ")");
    }

    /** MySQL knows a grouped expression in a select list only if it stands alone, not inside another or in parts. */
    Term allowed(Term input) {
        boolean holdsKey = input instanceof Term.Opaque
                && !settings.rules().mariadb()
                && !isRank(input)
                && block.keys().stream()
                        .map(Block.Clause::term)
                        .filter(Term::isPlain)
                        .map(key -> key.text().replaceAll("^\\(+|\\)+$", ""))
                        .anyMatch(key -> !key.matches("[\\w`.$]+")
                                && (input.text().contains(key)
                                        || (key.contains(input.text()) && !input.has(Term.Trait.AGGREGATE))));
        return holdsKey ? Term.Opaque.around("ANY_VALUE(" + input.sql() + ")", List.of(input)) : input;
    }
}
