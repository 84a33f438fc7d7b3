package hermes.sql.run;

import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.client.keys.KeyChain;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Warning;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a write needs of its execution beyond what a read does: a transaction, one time for all its steps, and keys. */
public final class Writing {
    /** The statement's time, for {@link #fixTime}. */
    public static final String TIME = "CAST(CAST(@@timestamp AS DECIMAL(20, 6)) AS BINARY)";

    private static final Map<Integer, String> STRICT =
            Map.of(1292, "22007", 1365, "22012", 1366, "HY000", 1367, "22007", 1411, "HY000", 1441, "22008");

    private final Execution execution;
    private @Nullable String time;
    private long warningsAtMark;

    public Writing(Execution execution) {
        this.execution = execution;
    }

    public Execution execution() {
        return execution;
    }

    public KeyChain keys() {
        return execution.keys();
    }

    /** Whether a value that does not fit is changed with a warning. */
    public boolean isLenient() {
        return execution.isLenient();
    }

    public BigDecimal decrypt(Field.Encrypted field, Bytes cell) throws SqlException {
        return Inputs.value(keys(), field, cell);
    }

    /** The definition of a column that holds cells, as that of their values. */
    public Column declared(Term.Cell cell, Column stored) {
        return Columns.declared(cell.type().column(stored.name()), stored, cell.field(), execution.results());
    }

    /** Counts these against the statement's limit. */
    public void hold(List<? extends @Nullable Object> values) throws SqlException {
        execution.memory().hold(Memory.sizeOf(values));
    }

    public void hold(long bytes) throws SqlException {
        execution.memory().hold(bytes);
    }

    /** Before a read whose locks must last until the statement ends. */
    public void keepLocks() throws SqlException, IOException {
        execution.finishStep();
        execution.transaction().keepLocks();
    }

    /** Before the first of several writes. */
    public void save() throws SqlException, IOException {
        keepLocks();
        execution.transaction().save();
    }

    /** Before a write that {@link #rewind} may take back. The transaction must have used its table, or locks go too. */
    public void mark() throws SqlException, IOException {
        keepLocks();
        execution.transaction().mark();
        execution.warnings().expectDeprecations();
        warningsAtMark = execution.warnings().count();
    }

    /** Takes back the write to this table since {@link #mark}. */
    public void rewind(Relation.Table table) throws SqlException, IOException {
        execution.finishStep();
        int warnings = execution.transaction().rewind();
        boolean whole = warnings == 0 || leftNothing(table, warnings);
        execution.warnings().keepOnly(warningsAtMark);
        if (!whole) {
            throw Refusal.WRITE.of("this statement in a transaction that has changed a table without transactions,");
        }
    }

    /**
     * MySQL has codes of its own for a temporary table that was made or dropped. MariaDB has not, but shows a table's
     * triggers to all who may write to it.
     */
    private boolean leftNothing(Relation.Table table, int warnings) throws SqlException, IOException {
        if (execution.rules().mariadb()) {
            return ask("SELECT 1 FROM information_schema.TRIGGERS WHERE EVENT_OBJECT_SCHEMA = " + text(table.database())
                            + " AND EVENT_OBJECT_TABLE = " + text(table.name()) + " LIMIT 1")
                    .isEmpty();
        }
        return ask("SHOW WARNINGS LIMIT " + warnings).stream()
                        .map(row -> row.size() > 1 ? row.get(1) : null)
                        .filter(code ->
                                code != null && execution.results().decode(code).matches("175[12]"))
                        .count()
                == warnings;
    }

    private static String text(String name) {
        return "_utf8mb4 " + Quoting.hex(name.getBytes(StandardCharsets.UTF_8));
    }

    /** The client is warned of its own VALUES(), and not of the proxy's. */
    public void ownDeprecations() {
        execution.warnings().expectDeprecations();
    }

    /** All later steps get this time, as NOW() and ON UPDATE CURRENT_TIMESTAMP would in one statement. */
    public void fixTime(@Nullable Bytes given) throws SqlException {
        time = given == null ? "" : given.decode(StandardCharsets.ISO_8859_1);
        if (!time.matches("[0-9.]+")) {
            throw Errors.failure("the server gave no number for its time");
        }
    }

    public boolean hasTime() {
        return time != null;
    }

    /** After {@link #keepLocks}: whether the transaction is the client's, and so outlasts the statement. */
    public boolean joinsTransaction() {
        return !execution.transaction().isOwn();
    }

    /** Sends a step that writes. */
    public Server.Result send(String sql) throws SqlException, IOException {
        if (time == null) {
            return execution.send(sql);
        } else if (execution.rules().mariadb()) {
            return execution.sendWith(execution.prefix() + "SET STATEMENT timestamp = " + time + " FOR ", sql);
        }
        return execution.send(sql.replaceFirst(
                "(?s)^(\\w+)\\s*(/\\*\\+(.*?)\\*/)?", "$1 /*+ SET_VAR(timestamp = " + time + ") $3 */ "));
    }

    /** Runs a step that writes and gives no rows. */
    public Outcome run(String sql) throws SqlException, IOException {
        send(sql);
        return execution.finishStep();
    }

    /** Runs a LOAD DATA LOCAL. */
    public Outcome load(String sql, Server.Upload upload) throws SqlException, IOException {
        execution.finishStep();
        Outcome outcome =
                execution.server().load(execution.variables().statements().encode(execution.prefix() + sql), upload);
        execution.warnings().fetch(execution.server(), outcome, execution.results());
        return outcome;
    }

    /** Runs a statement of the proxy's own, and gives its rows. */
    public List<List<@Nullable Bytes>> ask(String sql) throws SqlException, IOException {
        Server.Result result = execution.sendWith("", sql);
        List<List<@Nullable Bytes>> rows = new ArrayList<>();
        for (List<@Nullable Bytes> row = result.nextRow(); row != null; row = result.nextRow()) {
            rows.add(row);
        }
        execution.finishStep();
        return rows;
    }

    /** The same for a statement that takes no LIMIT, and that the session's own would cut short. */
    public List<List<@Nullable Bytes>> askAll(String sql) throws SqlException, IOException {
        long limit = execution.variables().selectLimit();
        if (limit == Block.Limit.ALL) {
            return ask(sql);
        } else if (execution.rules().mariadb()) {
            return ask("SET STATEMENT sql_select_limit = " + Block.Limit.ALL + " FOR " + sql);
        }
        ask("SET sql_select_limit = " + Block.Limit.ALL);
        try {
            return ask(sql);
        } finally {
            ask("SET sql_select_limit = " + limit);
        }
    }

    /** The values of these expressions. */
    public List<@Nullable Bytes> values(String list) throws SqlException, IOException {
        // The limit stands against the session's own.
        List<List<@Nullable Bytes>> rows = ask("SELECT " + list + " LIMIT 1");
        if (rows.size() != 1) {
            throw Errors.failure("the server gave no row for a query that has one");
        }
        return rows.get(0);
    }

    /** After the reads: what a SELECT only warns of, a strict write fails on. */
    public void requireStrict() throws SqlException, IOException {
        execution.finishStep();
        for (Warning warning :
                isLenient() ? List.<Warning>of() : execution.warnings().kept()) {
            String state = STRICT.get(warning.code());
            if (state != null && warning.level().equals("Warning")) {
                throw Errors.of(warning.code(), state, warning.message());
            }
        }
    }
}
