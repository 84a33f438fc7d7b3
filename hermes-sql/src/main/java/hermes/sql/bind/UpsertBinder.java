package hermes.sql.bind;

import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Query;
import hermes.sql.parse.Statement;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binds ON DUPLICATE KEY UPDATE, which may read the old row, the row that was offered, and the query's tables. */
final class UpsertBinder {
    private static final String VALUES = "hermes$values";

    private final Context context;
    private final Statement.Insert insert;
    private final Destination destination;
    private final List<Scope.Entry> columns;
    private final Targets own;
    private final Set<Term> offered = new HashSet<>();
    private final Map<Expr, Term> beside = new HashMap<>();
    private final Set<Expr> forAmounts = new HashSet<>();
    private int deprecated;

    /** @param columns those that the statement gives values */
    UpsertBinder(Context context, Statement.Insert insert, Destination destination, List<Scope.Entry> columns) {
        this.context = context;
        this.insert = insert;
        this.destination = destination;
        this.columns = columns;
        this.own = new Targets(context, Scope.of(destination.shown()), "UPDATE", "SELECT");
    }

    /** Whether the server can do it in the client's own statement, for which this makes the edits. */
    boolean leaveToServer(Edits edits) throws SqlException, IOException {
        if (insert.onDuplicate().isEmpty()) {
            return true;
        }
        Scope scope = Scope.join(own.scope(), queried(), List.of());
        String alias = insert.rowAlias();
        if (alias != null) {
            scope = Scope.join(scope, Scope.of(new Scope.Table(null, alias, List.of(), false, null, false)), List.of());
        }
        for (Statement.Assignment assignment : insert.onDuplicate()) {
            if (!(setting(scope, assignment) instanceof Setting.Plain plain
                    && plain.value().isPlain())) {
                return false;
            }
            edits.put(assignment.value().span(), plain.value().sql());
        }
        return true;
    }

    /** For a statement whose rows the proxy sends. Null if there is no such clause. */
    Bound.@Nullable Upsert bind() throws SqlException, IOException {
        if (insert.onDuplicate().isEmpty()) {
            return null;
        } else if (!destination.views().isEmpty() && isNamed("SELECT")) {
            throw Refusal.WRITE.of("a subquery in ON DUPLICATE KEY UPDATE on a view");
        }
        deprecated = 0;
        Scope scope = Scope.join(own.scope(), aliased(), List.of());
        List<Setting> settings = new ArrayList<>();
        for (Statement.Assignment assignment : insert.onDuplicate()) {
            Setting setting = setting(scope, assignment);
            if (setting instanceof Setting.Plain plain && !plain.value().isPlain()) {
                throw Refusal.PLAIN_COLUMN.of(plain.column());
            } else if (setting != null) {
                settings.add(setting);
            }
        }
        if (settings.isEmpty()) {
            throw Refusal.WRITE.of("an UPDATE of a generated column alone");
        }
        return new Bound.Upsert(settings, offered, insert.rowAlias() != null, deprecated);
    }

    /** The names in it that are columns of the query's tables. */
    List<Expr.Name> queriedNames() throws SqlException, IOException {
        List<Expr.Name> names = new ArrayList<>();
        Scope queried = insert.onDuplicate().isEmpty() ? Scope.EMPTY : queried();
        for (Statement.Assignment assignment : insert.onDuplicate()) {
            for (Expr.Name name : namesIn(assignment.value()).toList()) {
                if (queried.find(name.parts()).isEmpty()) {
                    continue;
                } else if (!own.scope().find(name.parts()).isEmpty()) {
                    throw Errors.ambiguous(
                            String.join(".", name.parts()),
                            context.environment().rules().mariadb() ? "UPDATE" : "field list");
                }
                names.add(name);
                if (!own.column(destination, assignment.column()).isPlain()) {
                    forAmounts.add(name);
                }
            }
        }
        return names;
    }

    /**
     * Gives the terms by which it is to read the values that come with each row.
     *
     * @param outputs the query's terms for those names
     */
    List<Term> carry(List<Expr.Name> names, List<Term> outputs) {
        List<Term> terms = new ArrayList<>();
        for (Term output : outputs) {
            int plain = (int) terms.stream().filter(Term::isPlain).count();
            String column = Bound.Selected.TABLE + "." + Bound.Selected.column(plain);
            boolean amount = forAmounts.contains(names.get(terms.size()));
            if (amount) {
                Targets.noteAmount(context, output);
            }
            boolean stays = amount && (!output.isPlain() || Shipping.mustStay(output));
            Term term = !stays && Targets.isPublic(output)
                    ? new Term.Opaque(column, Traits.ofColumn(output, true))
                    : new Term.Argument(terms.size());
            beside.put(names.get(terms.size()), term);
            terms.add(term);
        }
        return terms;
    }

    private @Nullable Setting setting(Scope scope, Statement.Assignment assignment) throws SqlException, IOException {
        Scope.Entry column = own.column(destination, assignment.column());
        Map<String, Scope.Entry> values = new HashMap<>();
        Expr value = Substitution.inAll(assignment.value(), expr -> {
            Term carried = beside.get(expr);
            if (carried != null) {
                String alias = VALUES + values.size();
                values.put(alias, new Scope.Entry(alias, carried, true, false));
                return new Expr.Name(expr.span(), List.of(VALUES, alias));
            }
            if (!(Substitution.argument(expr, "VALUES") instanceof Expr.Name name)) {
                return null;
            }
            deprecated++;
            Scope.Entry entry = new Targets(context, own.scope(), "SELECT", "SELECT").column(destination, name);
            values.put(entry.name(), offered(entry.name(), entry, "VALUES(", ")"));
            return new Expr.Name(expr.span(), List.of(VALUES, entry.name()));
        });
        return own.in(Substitution.beside(scope, VALUES, List.copyOf(values.values()), true))
                .carried(column, value);
    }

    /** A column of the row that was to be inserted, whose text is its name between these two. */
    private Scope.Entry offered(String name, Scope.Entry column, String before, String after) throws SqlException {
        Term term = column.term();
        if (term instanceof Term.Cell cell) {
            term = new Term.Cell(before + Quoting.name(cell.field().stored()) + after, cell.field(), cell.type());
            offered.add(term);
        } else if (term.isPlain()) {
            term = Term.Opaque.column(before + Quoting.name(column.name()) + after);
        } else {
            throw Refusal.WRITE.of("ON DUPLICATE KEY UPDATE with a generated column's new value");
        }
        return new Scope.Entry(name, term, true, false);
    }

    private Scope aliased() throws SqlException {
        String alias = insert.rowAlias();
        List<String> names = insert.columnAliases();
        if (alias == null) {
            return Scope.EMPTY;
        } else if (!names.isEmpty() && names.size() != columns.size()) {
            throw Errors.columnListLength();
        } else if (alias.equals(destination.shown().alias())) {
            throw Errors.of(1066, "42000", "Not unique table/alias: '" + alias + "'");
        }
        List<Scope.Entry> entries = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
            Scope.Entry column = columns.get(i);
            String name = names.isEmpty() ? shownName(column) : names.get(i);
            if (isNamed(name)) {
                entries.add(offered(name, column, Bound.Upsert.ALIAS + ".", ""));
            }
        }
        return Scope.of(new Scope.Table(null, alias, entries, true, null, true));
    }

    private String shownName(Scope.Entry column) {
        return destination.shown().columns().stream()
                .filter(entry -> Objects.equals(entry.term(), column.term()))
                .map(Scope.Entry::name)
                .findFirst()
                .orElse(column.name());
    }

    /** The server lets it read the tables of a query only if that makes no groups. */
    private Scope queried() throws SqlException, IOException {
        if (insert.query() instanceof Query.With) {
            return Scope.of(new Scope.Table(null, "", List.of(), false, null, false));
        }
        if (!(insert.query() instanceof Query.Select select)
                || select.from() == null
                || !select.groups().isEmpty()
                || select.items().stream()
                        .anyMatch(item -> item instanceof Query.Value value
                                && Substitution.all(value.expr()).anyMatch(Expr.Aggregate.class::isInstance))) {
            return Scope.EMPTY;
        }
        return new FromBinder(context).bind(select.from(), false);
    }

    private static Stream<Expr.Name> namesIn(Expr expr) {
        if (expr instanceof Expr.Name name) {
            return Stream.of(name);
        }
        return Substitution.argument(expr, "VALUES") == null
                ? expr.children().stream().flatMap(UpsertBinder::namesIn)
                : Stream.empty();
    }

    private boolean isNamed(String name) {
        return context
                .source()
                .tokens()
                .subList(insert.tail().from(), insert.tail().to())
                .stream()
                .anyMatch(token -> token.mayBeName() && token.value().equalsIgnoreCase(name));
    }
}
