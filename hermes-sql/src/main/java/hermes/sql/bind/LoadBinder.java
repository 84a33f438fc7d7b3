package hermes.sql.bind;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Load;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.parse.Token;
import hermes.sql.parse.Tokens;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Binds LOAD DATA LOCAL. In the value of an amount, a field of the line is a {@link Term.Argument}. */
final class LoadBinder {
    private static final String FIELDS = "hermes$fields";

    private final Context context;
    private final Load load;
    private final Destination destination;
    private final Targets targets;
    private final List<Bound.Place> places = new ArrayList<>();

    /** The last field of each variable, by its name in lower case. */
    private final Map<String, Integer> variables = new HashMap<>();

    /** The fields of the variables that go into an amount. */
    private final Set<Integer> forAmounts = new HashSet<>();

    /** The plain columns that the proxy can read, since they hold a field's number. */
    private final Map<String, Term> numbers = new HashMap<>();

    LoadBinder(Context context, Load load) throws SqlException, IOException {
        this.context = context;
        this.load = load;
        this.destination = Destination.ofNewRows(context, load.table());
        this.targets = new Targets(context, Scope.of(destination.shown()), "LOAD", "LOAD");
    }

    Bound.Loading bind() throws SqlException, IOException {
        if (load.fields().isEmpty()) {
            for (Scope.Entry entry : destination.inOrder()) {
                add(entry);
            }
        }
        for (Expr field : load.fields()) {
            if (field instanceof Expr.Name name) {
                add(targets.column(destination, name));
            } else {
                variables.put(variable(context.source(), field), places.size());
                places.add(new Bound.Place(null, null));
            }
        }
        List<Setting> settings = new ArrayList<>();
        for (Load.Assignment assignment : load.assignments()) {
            Setting setting = setting(assignment);
            if (setting != null) {
                settings.add(setting);
            }
        }
        for (int place : forAmounts) {
            String sent = places.get(place).sql();
            if (sent != null) {
                throw Refusal.PLAIN_COLUMN.of("that reads " + sent);
            }
        }
        List<Term.Cell> cells = destination.base().columns().stream()
                .map(Scope.Entry::term)
                .filter(Term.Cell.class::isInstance)
                .map(Term.Cell.class::cast)
                .toList();
        Span name = load.table().nameSpan();
        String head = Tokens.render(
                context.source(),
                load.head(),
                destination.views().isEmpty() ? Map.of() : Map.of(name, destination.sql()));
        return new Bound.Loading(
                destination.target(context, head, false, !load.replace()), load, places, settings, cells);
    }

    private void add(Scope.Entry column) throws SqlException {
        Term term = column.term();
        if (term instanceof Term.Cell cell) {
            if (places.stream().anyMatch(place -> cell.equals(place.amount()))) {
                throw Errors.namedTwice(column.name());
            }
            places.add(new Bound.Place(null, cell));
            return;
        } else if (!term.isPlain()) {
            throw Refusal.WRITE.of("a LOAD DATA with a field for the generated column " + column.name());
        }
        Field number = destination.exactField(column.name());
        if (number != null) {
            numbers.put(column.name(), Targets.asStored(new Term.Argument(places.size()), number));
        }
        places.add(new Bound.Place(Quoting.name(column.name()), null));
    }

    private @Nullable Setting setting(Load.Assignment assignment) throws SqlException, IOException {
        Scope.Entry column = targets.column(destination, assignment.column());
        Source source = assignment.source();
        Context own = Context.of(context.environment(), source);
        Targets values = new Targets(own, targets.scope(), "LOAD", "LOAD");
        if (!column.isPlain()) {
            List<Scope.Entry> fields = new ArrayList<>();
            Expr value = withFields(own, assignment.value(), fields);
            Scope known = destination.known(value, numbers::get);
            return values.in(Substitution.beside(known, FIELDS, fields, true)).setting(column, value);
        }
        numbers.remove(column.name());
        // The server is sent only the variables that a plain column needs.
        for (int i = 0; i < source.tokens().size(); i++) {
            Span span = new Span(i, i + 1);
            Integer place = variables.get(variable(source, new Expr.Other(span, List.of())));
            if (place != null) {
                places.set(place, new Bound.Place(own.text(span), null));
            }
        }
        Setting setting = values.setting(column, assignment.value());
        if (setting instanceof Setting.Plain plain && plain.value().text().contains(Schema.OWN)) {
            throw Refusal.ASSIGNMENT_ORDER.of("whether an amount is NULL");
        }
        return setting;
    }

    /** REPLACE is how a file's numbers lose their commas and signs of money, and only here can the proxy apply it. */
    private Expr withFields(Context own, Expr value, List<Scope.Entry> fields) throws SqlException, IOException {
        return Substitution.inAll(value, expr -> {
            Term term = text(own, expr);
            if (term == null) {
                return null;
            }
            fields.add(new Scope.Entry(FIELDS + fields.size(), term, false, false));
            return new Expr.Name(expr.span(), List.of(FIELDS, FIELDS + (fields.size() - 1)));
        });
    }

    /** Null unless it is a field, or a REPLACE of strings in one. */
    private @Nullable Term text(Context own, Expr expr) {
        if (!(expr instanceof Expr.Call call
                && call.name().equals("REPLACE")
                && call.children().size() == 3)) {
            Integer place = variables.get(variable(own.source(), expr));
            if (place == null) {
                return null;
            }
            forAmounts.add(place);
            return new Term.Argument(place);
        }
        Term field = text(own, call.children().get(0));
        return field != null
                        && call.children().get(1) instanceof Expr.Literal from
                        && call.children().get(2) instanceof Expr.Literal to
                        && from.kind() == Expr.Literal.Kind.STRING
                        && to.kind() == Expr.Literal.Kind.STRING
                ? Term.Call.local(
                        "REPLACE",
                        field,
                        new Term.Constant(from.kind(), from.value(), ""),
                        new Term.Constant(to.kind(), to.value(), ""))
                : null;
    }

    /** Its name in lower case and without quotes; empty if it is no variable. */
    private static String variable(Source source, Expr expr) {
        List<Token> tokens = source
                .tokens()
                .subList(expr.span().from(), expr.span().to())
                .stream()
                .filter(token -> !token.is("(") && !token.is(")"))
                .toList();
        return tokens.size() == 1 && tokens.get(0).kind() == Token.Kind.VARIABLE
                ? tokens.get(0).value().replaceAll("[`'\"]", "").toLowerCase(Locale.ROOT)
                : "";
    }
}
