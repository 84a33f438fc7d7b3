package hermes.sql.schema;

import hermes.client.catalogue.Declared;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Binder;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.run.Execution;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.write.Writes;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A check that an ALTER TABLE adds over encrypted columns alone.
 *
 * @param name empty if it has none
 * @param condition as near to the server's own printing as its tokens come
 */
record NewCheck(String name, String condition, List<String> uses) {
    private static final Pattern COMPARISON = Pattern.compile("[<>=!]+");

    /**
     * Null if the clause is anything else.
     *
     * @param secrets the encrypted columns that it may use
     * @param others the table's other columns, before the statement and after
     */
    static @Nullable NewCheck of(Clause clause, String table, List<String> secrets, List<String> others)
            throws SqlException {
        Scan in = clause.body();
        if (clause.kind() != Clause.Kind.ADD_OTHER
                || !in.sees("CONSTRAINT", "CHECK")
                || in.sees("CONSTRAINT IF")
                || !in.contains("CHECK (")) {
            return null;
        }
        String name = in.take("CONSTRAINT") && !in.sees("CHECK") ? in.name() : "";
        in.expect("CHECK");
        Scan condition = in.bracket();
        in.take("ENFORCED");
        List<String> uses = secrets.stream()
                .filter(column -> Declared.has(condition.names(), column))
                .toList();
        boolean mixed = Declared.meet(condition.names(), others) || Declared.has(condition.names(), "SELECT");
        if (uses.isEmpty() && !mixed) {
            requireNoName(condition, name);
        }
        return uses.isEmpty() || !in.isDone() || mixed
                ? null
                : new NewCheck(name, printed(condition, table, uses), uses);
    }

    /** A condition with a number and none of the table's columns has a mistyped one, and perhaps an amount. */
    private static void requireNoName(Scan condition, String check) throws SqlException {
        Source source = condition.source();
        List<Token> tokens =
                source.tokens().subList(condition.at(), condition.rest().to());
        if (tokens.stream().noneMatch(token -> token.kind() == Token.Kind.NUMBER)) {
            return;
        }
        for (int i = condition.at(); i < condition.rest().to(); i++) {
            Token token = source.tokens().get(i);
            if (token.mayBeName() && !source.has(i + 1, "(") && !source.has(i + 1, ".")) {
                throw Errors.unknownColumn(
                        token.value(),
                        source.dialect().mariadb() ? "CHECK" : "check constraint " + check + " expression");
            }
        }
    }

    /** Fails unless the proxy can hold a row to it. */
    void requireEnforceable(Execution execution, Relation.Table table) throws SqlException, IOException {
        Term term = Writes.local(Binder.definition(execution, table, condition));
        execution
                .compiler(input -> {
                    if (input instanceof Term.Cell cell) {
                        return execution.formulas().input(0, cell.type());
                    }
                    throw Refusal.STATEMENT.of("an ALTER TABLE with a check that needs the server");
                })
                .compile(Term.Call.local("IS TRUE", term));
    }

    private static String printed(Scan in, String table, List<String> uses) throws SqlException {
        Scan ahead = in.copy();
        if (ahead.sees("(")) {
            Scan inside = ahead.bracket();
            if (ahead.isDone()) {
                return printed(inside, table, uses);
            }
        }
        Source source = in.source();
        StringBuilder text = new StringBuilder();
        for (Token last = null; !in.isDone(); ) {
            Token token = in.next();
            DefaultMode.require(source, token);
            if (last != null && (last.end() < token.start() || isComparison(last) || isComparison(token))) {
                text.append(' ');
            }
            // The table may get another name.
            if (in.sees(".") && (token.value().equalsIgnoreCase(table) || source.has(in.at() + 2, "."))) {
                last = in.next();
                continue;
            }
            String written = source.text().substring(token.start(), token.end());
            text.append(uses.stream()
                    .filter(column -> token.mayBeName() && column.equalsIgnoreCase(token.value()))
                    .map(Quoting::name)
                    .findFirst()
                    .orElse(token.kind() == Token.Kind.WORD ? written.toLowerCase(Locale.ROOT) : written));
            last = token;
        }
        return source.dialect().mariadb() ? text.toString() : "(" + text + ")";
    }

    private static boolean isComparison(Token token) {
        return token.kind() == Token.Kind.SYMBOL
                && COMPARISON.matcher(token.value()).matches();
    }
}
