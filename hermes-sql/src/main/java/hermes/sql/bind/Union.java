package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.term.Block;
import hermes.sql.term.Block.Clause;
import hermes.sql.term.Block.Output;
import hermes.sql.term.Select;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Queries put one after another, by a UNION ALL that stays on the server. A column that is plain in every part is one
 * of its columns. For the others, each part has columns of its own for what the proxy needs, and a number says which
 * part a row is from.
 *
 * @param with the common table expressions that stand right before it
 * @param opened whether its values may meet an amount, so that its constants must stay in the proxy
 * @param part whether its rows may be a part of another union, and are no table
 */
record Union(Context context, String with, boolean opened, boolean part) {
    Union asPart() {
        return new Union(context, with, opened, true);
    }

    Block distinct(Block rows) throws SqlException, IOException {
        List<Term> values = rows.outputs().stream().map(Output::term).toList();
        return rows.arranged(new Bands(context).keys(values), List.of(), Block.Limit.NONE);
    }

    /** The distinct rows of the first of two parts that the second has too, or else those that it lacks. */
    Block ofFirst(List<Block> both, boolean shared) throws SqlException, IOException {
        List<Block> numbered = IntStream.range(0, 2)
                .mapToObj(i ->
                        both.get(i).extended(List.of(Output.unnamed(new Term.Opaque("0 + " + i, Set.of()))), List.of()))
                .toList();
        Block all = all(numbered);
        List<Output> outputs = all.outputs().subList(0, all.outputs().size() - 1);
        Term part = all.outputs().get(outputs.size()).term();
        List<Clause> keys = outputs.stream()
                .map(output -> new Clause(output.term(), null, false))
                .toList();
        Term test = Term.Opaque.around("(" + part.sql() + " = 0)", List.of(part));
        List<Clause> having =
                shared ? List.of(aggregate("MAX", part), aggregate("MAX", test)) : List.of(aggregate("MIN", test));
        return all.grouped(new Bands(context).clauses(keys), having).giving(outputs);
    }

    private static Clause aggregate(String name, Term plain) {
        return new Clause(new Term.Aggregate(name, false, List.of(plain), name + "(" + plain.sql() + ")"), null, false);
    }

    /** Its outputs have no names. */
    Block all(List<Block> parts) throws SqlException, IOException {
        int width = parts.get(0).outputs().size();
        Set<Integer> secret = new TreeSet<>();
        for (Block part : parts) {
            IntStream.range(0, width)
                    .filter(i -> !part.outputs().get(i).term().isPlain()
                            || (opened && Shipping.canStay(part.outputs().get(i).term())))
                    .forEach(secret::add);
        }
        parts.forEach(part -> context.meet(
                secret.stream().map(i -> part.outputs().get(i).term()).toList(), false));
        List<Environment.Export> exports = new ArrayList<>();
        while (exports.size() < parts.size()) {
            Environment.Export export = StandIn.of(context, named(parts.get(exports.size()), secret));
            exports.add(export);
            if (secret.addAll(export.outputs().keySet())) {
                // This part must hold one more column in the proxy, and so must all.
                exports.clear();
            }
        }
        String alias = context.newAlias("union");
        String from = "FROM (" + sql(exports, width, secret) + ") AS " + alias;

        List<List<Term>> choices = new ArrayList<>();
        IntStream.range(0, width).forEach(i -> choices.add(new ArrayList<>()));
        List<Term> conditions = new ArrayList<>();
        for (int part = 0; part < parts.size(); part++) {
            int index = part;
            Environment.Export own = exports.get(part).renamed(name -> alias + "." + carrier(name, index));
            String number = alias + ".`hermes$part`";
            for (Map.Entry<Integer, Term> output : own.outputs().entrySet()) {
                if (part < parts.size() - 1) {
                    choices.get(output.getKey()).add(Term.Opaque.column("(" + number + " = " + (part + 1) + ")"));
                }
                choices.get(output.getKey()).add(output.getValue());
            }
            for (Term condition : own.conditions()) {
                conditions.add(Term.Call.local("OR", Term.Opaque.column(number + " <> " + (part + 1)), condition));
            }
        }
        List<Output> outputs = IntStream.range(0, width)
                .mapToObj(i -> Output.unnamed(secret.contains(i) ? choice(choices.get(i)) : plain(parts, i, alias)))
                .toList();
        return context.counted(new Block(
                new Block.With(with, context.withClause(0)),
                "",
                outputs,
                from,
                null,
                conditions,
                null,
                List.of(),
                List.of(),
                List.of(),
                Block.Limit.NONE,
                ""));
    }

    private static Block named(Block part, Set<Integer> secret) throws SqlException {
        List<Term> kept = secret.stream().map(i -> part.outputs().get(i).term()).toList();
        return Constants.kept(part, kept)
                .giving(IntStream.range(0, part.outputs().size())
                        .mapToObj(i -> {
                            Term term = part.outputs().get(i).term();
                            return new Output(
                                    secret.contains(i) && term.isPlain() ? new Term.Local(term) : term, "", name(i));
                        })
                        .toList());
    }

    private static String name(int column) {
        return "hermes$column" + (column + 1);
    }

    private static String sql(List<Environment.Export> exports, int width, Set<Integer> secret) {
        List<List<String>> carriers = exports.stream()
                .map(export -> Stream.concat(export.outputs().values().stream(), export.conditions().stream())
                        .flatMap(Term::all)
                        .filter(Term::isInput)
                        .map(Term::column)
                        .distinct()
                        .toList())
                .toList();
        List<String> selects = new ArrayList<>();
        for (Environment.Export export : exports) {
            Select own = export.select();
            Map<String, String> items =
                    new LinkedHashMap<>(Map.of("`hermes$part`", Integer.toString(selects.size() + 1)));
            IntStream.range(0, width)
                    .filter(i -> !secret.contains(i))
                    .mapToObj(i -> Quoting.name(name(i)))
                    .forEach(name -> items.put(name, own.items().get(name)));
            for (int part = 0; part < exports.size(); part++) {
                for (String name : carriers.get(part)) {
                    items.put(
                            carrier(name, part),
                            part == selects.size() ? own.items().get(name) : "NULL");
                }
            }
            selects.add(part(new Select(own.with(), own.options(), items, own.rest())));
        }
        return String.join(" UNION ALL ", selects);
    }

    /** MariaDB takes no WITH in a part. A NULL must not pass through the table around that, and get a type there. */
    private static String part(Select select) {
        if (select.with().isEmpty()) {
            return "(" + select.sql() + ")";
        }
        Map<String, String> items = new LinkedHashMap<>();
        select.items().forEach((name, sql) -> items.put(name, sql.equalsIgnoreCase("NULL") ? sql : name));
        return new Select("", "", items, "FROM (" + select.sql() + ") AS `hermes$part`").sql();
    }

    /** The union's name for one of a part's own columns. Both are in quotes. */
    private static String carrier(String name, int part) {
        return name.substring(0, name.length() - 1) + "$" + (part + 1) + "`";
    }

    /** The UNION's table spells each value with the decimals of all parts, and has no room for hidden ones. */
    private static Term choice(List<Term> operands) {
        return new Term.Stored(operands.size() == 1 ? operands.get(0) : new Term.Call("CASE", operands, null), null);
    }

    private Term plain(List<Block> parts, int column, String alias) {
        if (part
                && parts.get(0).outputs().get(column).term() instanceof Term.Constant text
                && text.kind() == Expr.Literal.Kind.STRING
                && parts.stream()
                        .allMatch(each -> each.outputs().get(column).term().equals(text))) {
            // As a column it could no longer be converted to the character set of what it meets.
            return text;
        }
        return new Term.Opaque(
                alias + "." + Quoting.name(name(column)),
                parts.stream()
                        .flatMap(part ->
                                Traits.ofColumn(part.outputs().get(column).term(), false).stream())
                        .collect(Collectors.toUnmodifiableSet()));
    }
}
