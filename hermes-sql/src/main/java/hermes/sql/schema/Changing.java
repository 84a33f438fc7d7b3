package hermes.sql.schema;

import hermes.HermesException;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Lease;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.Sign;
import hermes.client.inventory.Place;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.NamedLock;
import hermes.client.protect.SchemaChange;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.run.Execution;
import hermes.sql.run.Shared;
import hermes.sql.run.Task;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import hermes.sql.value.Warning;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The steps that every change takes: lock the tables' names, announce the new entries, wait until every proxy knows,
 * run one statement in the client's session, and settle the entries by its signs. Any step may be the last.
 */
final class Changing {
    private static final int LOCK_SECONDS = 60;

    private final Execution execution;
    private final SchemaChange catalogue;
    private final boolean ignoresCase;
    private final Set<String> locks = new LinkedHashSet<>();
    private final Map<Place, CellEntry> coming = new LinkedHashMap<>();

    /** Works out a change, and runs it. */
    interface Work {
        Outcome run(Changing changing) throws SqlException, SQLException, IOException;
    }

    private Changing(Execution execution, SchemaChange catalogue) throws SQLException {
        this.execution = execution;
        this.catalogue = catalogue;
        this.ignoresCase = catalogue.read(sql -> sql.session().ignoresCaseOfTables());
    }

    static Task task(Work work) {
        return (execution, answer) -> {
            // The statement would commit first, and until then the session's locks would hold up other changes.
            SchemaStatements.commit(execution);
            Shared shared = execution.shared();
            try (SchemaChange catalogue = new SchemaChange(shared.inventory().source(), shared.keys())) {
                return Task.Ending.of(new Changing(execution, catalogue).run(work));
            } catch (SQLException e) {
                throw Errors.failure("cannot read or change the catalogue: " + e.getMessage());
            }
        };
    }

    Execution execution() {
        return execution;
    }

    SchemaChange catalogue() {
        return catalogue;
    }

    boolean isMariaDb() {
        return execution.rules().mariadb();
    }

    boolean ignoresCase() {
        return ignoresCase;
    }

    /** Reads a name, and gives it as the server keeps it. */
    Place place(Scan in) throws SqlException {
        Place written = in.place(execution.database());
        return Place.of(ignoresCase, written.database(), written.name());
    }

    List<ColumnType> columns(Place place) throws SQLException {
        return catalogue.read(sql -> ColumnType.of(sql, place.database(), place.name()));
    }

    /**
     * In the client's session, because the server goes on with a statement whose proxy has died, and nobody may settle
     * its entries until it has ended.
     */
    void lock(Collection<Place> places) throws SqlException, IOException {
        for (Place place :
                places.stream().sorted(Comparator.comparing(Place::toString)).toList()) {
            String name = NamedLock.serversName(place.database(), place.name());
            if (locks.add(name)
                    && !ask("GET_LOCK('" + name + "', " + LOCK_SECONDS + ")").equals("1")) {
                throw Errors.of(1205, "HY000", "Lock wait timeout exceeded; Hermes is converting or changing " + place);
            }
        }
    }

    /** The value of an expression in the client's session; empty for NULL. */
    String ask(String expression) throws SqlException, IOException {
        Server.Result result = execution
                .server()
                .query(execution
                        .variables()
                        .statements()
                        .encode("SELECT CAST(CONVERT(" + expression + " USING utf8mb4) AS BINARY) LIMIT 1"));
        List<@Nullable Bytes> row = result.nextRow();
        result.outcome();
        return Encoding.UTF_8.decode(Objects.requireNonNullElse(row == null ? null : row.get(0), Bytes.EMPTY));
    }

    /** That of a locked table; null for an ordinary one. */
    @Nullable
    CellEntry entry(Place table) throws SqlException, SQLException {
        CellEntry entry = catalogue.entry(table);
        if (entry != null && entry.move() != null) {
            throw Errors.failure("a protect or unprotect of " + table + " has not ended; finish that first");
        }
        return entry;
    }

    void expect(Place table, CellEntry entry, Sign sign, List<String> key, Declared declared) {
        coming.put(table, entry.announcing(new CellEntry.Change(sign, key, declared)));
    }

    /** The table is about to lose all its encrypted columns, or its name. */
    void expectEnd(Place table, CellEntry entry) {
        expect(table, entry, cells(table, entry.declared(), false), List.of(), Declared.NOTHING);
    }

    /** The table is about to have this name, and with it this form. */
    void expectAt(Place target, Place table, CellEntry entry, List<String> key, Declared declared)
            throws SqlException, SQLException {
        if (!target.database().equals(table.database())) {
            throw Refusal.STATEMENT.of("a RENAME into another database");
        }
        expectEnd(table, entry);
        expect(
                target,
                catalogue.vacant(target, entry),
                cells(target, declared, true),
                key,
                isMariaDb() ? declared : CheckNames.renamed(declared, table.name(), target.name()));
    }

    static Sign cells(Place table, Declared declared, boolean comes) {
        return new Sign("", table.name(), Schema.stored(declared.names().get(0)), "", comes);
    }

    /** Runs the statement, between the announcement of what is expected and its settlement. */
    Outcome send(String statement) throws SqlException, SQLException, IOException {
        return announcing(() -> sendAlone(statement));
    }

    /** The same, for a statement that the table's rows must be fit for. */
    Outcome send(String statement, RowRules rules) throws SqlException, SQLException, IOException {
        return announcing(() -> rules.before(() -> sendAlone(statement)));
    }

    private Outcome sendAlone(String statement) throws SqlException, IOException {
        execution.send(statement);
        return execution.finishStep();
    }

    private Outcome announcing(RowRules.Step step) throws SqlException, SQLException, IOException {
        Outcome outcome;
        try {
            if (!coming.isEmpty()) {
                catalogue.announce(coming);
                execution.forgetTables();
                Lease.startingNow().outlast();
            }
            outcome = step.run();
        } catch (SqlException | SQLException | HermesException e) {
            // After an IOException the statement may still be running.
            settle();
            throw e;
        }
        settle();
        return outcome;
    }

    void note(int code, String message) {
        execution.warnings().add(new Warning("Note", code, message));
    }

    private void settle() {
        try {
            catalogue.settle();
        } catch (SQLException | HermesException e) {
            execution
                    .warnings()
                    .add(new Warning(
                            "Warning",
                            1105,
                            "Hermes has not tidied its catalogue, which is right all the same: " + e.getMessage()));
        }
    }

    private Outcome run(Work work) throws SqlException, SQLException, IOException {
        Outcome outcome;
        try {
            outcome = work.run(this);
        } catch (SqlException | SQLException | HermesException e) {
            release();
            throw e;
        }
        release();
        return outcome;
    }

    private void release() throws IOException {
        execution.forgetTables();
        if (!locks.isEmpty()) {
            surely(
                    execution,
                    locks.stream()
                            .map(name -> "RELEASE_LOCK('" + name + "')")
                            .collect(Collectors.joining(", ", "DO ", "")));
        }
    }

    /** For a statement that gives locks back. If it fails the session must end, or it would keep them. */
    static void surely(Execution execution, String statement) throws IOException {
        for (int attempt = 0; ; attempt++) {
            try {
                execution.server().query(Bytes.utf8(statement)).outcome();
                return;
            } catch (SqlException e) {
                // A KILL QUERY may have come between two steps.
                if (attempt > 0) {
                    throw new IllegalStateException("the locks of a schema change could not be released", e);
                }
            }
        }
    }
}
