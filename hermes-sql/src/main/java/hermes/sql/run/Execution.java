package hermes.sql.run;

import hermes.client.inventory.Field;
import hermes.client.inventory.Flux;
import hermes.client.inventory.Relation;
import hermes.client.keys.KeyChain;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Parameter;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlError;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Environment;
import hermes.sql.bind.Parameters;
import hermes.sql.parse.Dialect;
import hermes.sql.plan.Compiler;
import hermes.sql.plan.Describer;
import hermes.sql.plan.Planner;
import hermes.sql.plan.Settings;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.value.Formulas;
import hermes.sql.value.Rules;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One run of one statement: its session's connection, its parameters, and all that it holds and notes. */
public final class Execution implements Environment, Describer {
    private final Shared shared;
    private final Server server;
    private final Variables variables;
    private final String prefix;
    private final @Nullable Binding binding;
    private final OwnTransaction transaction;
    private final Memory memory;
    private final Warnings warnings = new Warnings();
    private final Map<String, String> declaredNames = new HashMap<>();
    private final Map<List<String>, Optional<Relation>> relations = new HashMap<>();
    /** What the server has said of queries since it last ran one. */
    private final Map<String, List<Column>> described = new HashMap<>();

    private final Declarations declarations = new Declarations();

    private Purpose purpose = Purpose.DESCRIBE;
    private boolean ignoresErrors;
    private Server.@Nullable Result open;

    /** Whether that step is a query. */
    private boolean reads;

    /** What is done with the statement, which decides what it locks and whether a warning is an error. */
    public enum Purpose {
        DESCRIBE,
        READ,
        LOCK,
        WRITE
    }

    /**
     * What belongs to a prepared statement.
     *
     * @param parameters null while it is being prepared
     * @param announced the columns that the client was told of, if the proxy did that
     */
    public record Binding(
            @Nullable List<Parameter> parameters, @Nullable List<Column> announced) {
        public static final Binding NOT_YET = new Binding(null, null);
    }

    /**
     * @param prefix MariaDB's SET STATEMENT, for each step; may be empty
     * @param binding null for a text query
     */
    public Execution(Shared shared, Server server, Variables variables, String prefix, @Nullable Binding binding) {
        this.shared = shared;
        this.server = server;
        this.variables = variables;
        this.prefix = prefix;
        this.binding = binding;
        this.transaction = new OwnTransaction(server);
        this.memory = new Memory(shared.memory());
    }

    public void intend(Purpose intended, boolean ignore) {
        purpose = intended;
        ignoresErrors = ignore;
    }

    /** Whether its rows go out in the binary protocol. */
    public boolean isBinary() {
        return binding != null;
    }

    public @Nullable List<Column> announced() {
        return binding == null ? null : binding.announced();
    }

    public void forgetTables() {
        relations.clear();
        declarations.clear();
        described.clear();
        shared.inventory().forget();
    }

    public Shared shared() {
        return shared;
    }

    public Server server() {
        return server;
    }

    public Variables variables() {
        return variables;
    }

    public Warnings warnings() {
        return warnings;
    }

    public Encoding results() {
        return variables.results();
    }

    public Planner planner() {
        return new Planner(
                new Settings(rules(), shared.localSums(), variables.sortBytes(), variables.selectLimit()), this);
    }

    /** Sends a step. */
    public Server.Result send(String sql) throws SqlException, IOException {
        return sendWith(prefix, sql);
    }

    public Cursor query(String sql) throws SqlException, IOException {
        Server.Result result = send(sql);
        reads = true;
        return Cursor.of(result);
    }

    /** Reads the last step to its end, and keeps its warnings. */
    public Outcome finishStep() throws SqlException, IOException {
        Server.Result last = open;
        open = null;
        Outcome outcome = last == null ? Outcome.NOTHING : last.outcome();
        long before = warnings.count();
        warnings.fetch(server, outcome, results());
        if (reads) {
            reads = false;
            warnings.requireWholeDates(before);
        }
        return outcome;
    }

    /** Ends a statement that went well. */
    public void commit() throws SqlException, IOException {
        finishStep();
        transaction.commit();
    }

    /** Ends a statement that failed, and gives the error as a plain table would have. */
    public SqlException undo(SqlException cause) throws IOException {
        transaction.undo();
        SqlError error = cause.error();
        String message = Encoding.UTF_8.decode(error.message());
        for (Map.Entry<String, String> name : declaredNames.entrySet()) {
            message = error.code() == 1235 ? message : message.replace(name.getKey() + "'", name.getValue() + "'");
        }
        return new SqlException(new SqlError(error.code(), error.sqlState(), Encoding.UTF_8.show(message)));
    }

    public void release() {
        memory.close();
    }

    @Override
    public Rules rules() {
        return variables.rules();
    }

    @Override
    public Dialect dialect() {
        return variables.dialect();
    }

    @Override
    public @Nullable String database() {
        return server.state().database();
    }

    @Override
    public @Nullable Relation relation(String database, String name) throws SqlException, IOException {
        Optional<Relation> known = relations.get(List.of(database, name));
        if (known == null) {
            boolean watched = shared.watched().contains(name.toLowerCase(Locale.ROOT));
            Flux flux = watched ? shared.flux(database, name) : null;
            if (flux != null && flux.table()) {
                MovingTable.hold(this, Quoting.name(database, name), purpose);
            }
            Relation found = watched ? shared.find(database, name) : null;
            known = Optional.ofNullable(found instanceof Relation.Table table ? settled(table) : found);
            relations.put(List.of(database, name), known);
        }
        return known.orElse(null);
    }

    private Relation.Table settled(Relation.Table table) throws SqlException, IOException {
        table.fields().stream()
                .filter(Field.Encrypted.class::isInstance)
                .forEach(field -> declaredNames.put(((Field.Encrypted) field).stored(), field.name()));
        declarations.add(table);
        Relation.Move move = table.move();
        return move == null ? table : new MovingTable(this, table, move).form(purpose);
    }

    @Override
    public List<String> columns(String table) throws SqlException, IOException {
        return describe("SELECT * FROM " + table).stream()
                .map(column -> results().decode(column.name()))
                .toList();
    }

    @Override
    public boolean hasInvisible(String table, String column) throws SqlException, IOException {
        try {
            describe("SELECT " + Quoting.name(column) + " FROM " + table);
            return true;
        } catch (SqlException e) {
            if (e.error().code() != Errors.UNKNOWN_COLUMN) {
                throw e;
            }
            return false;
        }
    }

    @Override
    public Term parameter(int index) throws SqlException {
        List<Parameter> parameters = binding == null ? List.of() : binding.parameters();
        if (parameters == null) {
            return Term.Constant.number("0");
        } else if (index >= parameters.size()) {
            throw Errors.syntax("a question mark needs a prepared statement");
        }
        Term term = Parameters.term(parameters.get(index), variables.statements(), variables.backslashEscapes());
        if (term instanceof Term.Constant && Encoding.hasRawBytes(term.text())) {
            warnings.expectRawLiterals();
        }
        return term;
    }

    @Override
    public @Nullable Export export(Block query) throws SqlException, IOException {
        return planner().export(query);
    }

    @Override
    public List<Column> describe(String query) throws SqlException, IOException {
        finishStep();
        List<Column> columns = described.get(query);
        if (columns == null) {
            columns = server.describe(variables.statements().encode(query)).columns();
            described.put(query, columns);
        }
        return columns;
    }

    @Override
    public @Nullable List<String> row(String query) throws SqlException, IOException {
        if (purpose == Purpose.DESCRIBE) {
            return null;
        }
        return Objects.requireNonNull(query(query + " LIMIT 1").next()).stream()
                .map(value -> results().decode(Objects.requireNonNull(value)))
                .toList();
    }

    KeyChain keys() {
        return shared.keys();
    }

    public Memory memory() {
        return memory;
    }

    OwnTransaction transaction() {
        return transaction;
    }

    public Formulas formulas() {
        return new Formulas(rules(), warnings::add, purpose == Purpose.WRITE && !isLenient());
    }

    public Compiler compiler(Compiler.Inputs inputs) {
        return new Compiler(formulas(), rules(), results(), inputs);
    }

    /** Whether a value that does not fit is changed with a warning. */
    boolean isLenient() {
        return ignoresErrors || !variables.isStrict();
    }

    Server.Result sendWith(String before, String sql) throws SqlException, IOException {
        finishStep();
        if (purpose == Purpose.WRITE) {
            declarations.requireUnchanged(this);
        }
        described.clear();
        Server.Result result = server.query(variables.statements().encode(before + sql));
        open = result;
        return result;
    }

    String prefix() {
        return prefix;
    }
}
