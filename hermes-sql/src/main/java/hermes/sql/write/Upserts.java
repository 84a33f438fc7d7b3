package hermes.sql.write;

import hermes.client.inventory.Relation;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Writing;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs an INSERT whose ON DUPLICATE KEY UPDATE sets an amount. Only the server can say which row a new one meets, by
 * which key and collation, and after which triggers. So it runs the statement with a {@link Trace} of what each such
 * meeting reads. If there was one, the proxy takes the statement back, keeps its locks, and runs it with the amounts.
 */
final class Upserts {
    /** Between two runs another client may insert a row that this one had inserted. */
    private static final int MOST_TRIES = 8;

    private static final int AUTO_INCREMENT = 0x200;
    private static final String ROW = "@hermes$row";

    private final Writing writing;
    private final Bound.Insert insert;
    private final Bound.Upsert upsert;
    private final Meetings meetings;
    private Cursor returned = Cursor.of(List.of(), List.of());
    private boolean started;
    private @Nullable String numbered;

    Upserts(Writing writing, Bound.Insert insert, Bound.Upsert upsert, Cells cells) throws SqlException, IOException {
        this.writing = writing;
        this.insert = insert;
        this.upsert = upsert;
        this.meetings = new Meetings(writing, insert, upsert, cells);
        Trace.requireRepeatable(Stream.concat(insert.rows().stream().flatMap(List::stream), upsert.settings().stream())
                .filter(setting -> insert.source() == null || upsert.settings().contains(setting))
                .filter(Setting.Plain.class::isInstance)
                .map(Setting.Plain.class::cast));
    }

    static boolean areNeededBy(Bound.Insert insert) {
        Bound.Upsert upsert = insert.upsert();
        return upsert != null && upsert.settings().stream().anyMatch(Setting.Secret.class::isInstance);
    }

    Outcome run(Insertion given, List<Store.NewRow> rows) throws SqlException, IOException {
        start();
        boolean listed = !given.selects() && rows.size() > 1;
        Insertion insertion = listed ? withNumbers(given) : given;
        String row = listed ? ROW : rows.size() == 1 ? "1" : Insertion.NUMBER;
        writing.mark();
        for (int i = 0; i < MOST_TRIES; i++) {
            Outcome trial = traced(insertion, row, secret -> Meetings.marker(row));
            List<Meetings.Meeting> met = meetings.read(rows.size());
            if (met.isEmpty() && trial.affectedRows() > rows.size()) {
                throw Trace.malformed();
            } else if (met.isEmpty()) {
                return trial;
            }
            writing.rewind(insert.target().table());
            Meetings.Solution solution = meetings.solve(met, insertion, rows);
            long firstId = insert.returning().isEmpty()
                    ? trial.insertId()
                    : Trace.number(writing.values("CAST(LAST_INSERT_ID() AS BINARY)")
                                    .get(0))
                            .longValue();
            Insertion again = withSameIds(insertion, met, firstId);
            Outcome outcome = traced(again, row, secret -> solution.cells(secret, row));
            if (solution.agreesWith(meetings.read(rows.size()))) {
                return again.equals(insertion) || met.size() == rows.size() ? outcome : withId(outcome, firstId);
            }
            writing.rewind(insert.target().table());
        }
        throw Refusal.WRITE.of("ON DUPLICATE KEY UPDATE whose rows or plain values change from one run to the next,");
    }

    /** A savepoint before the transaction has used the table would not keep the locks. */
    private void start() throws SqlException, IOException {
        if (started) {
            return;
        }
        writing.keepLocks();
        Execution execution = writing.execution();
        Relation.Table table = insert.target().table();
        for (Column column : execution
                .send("SELECT * FROM " + Quoting.name(table.database(), table.name()) + " LIMIT 0 FOR UPDATE")
                .columns()) {
            if ((column.flags() & AUTO_INCREMENT) != 0) {
                numbered = Quoting.name(execution.results().decode(column.name()));
            }
        }
    }

    /** What a secret assignment stores, by its place among the settings. */
    private interface Stored {
        String sql(int setting);
    }

    private Outcome traced(Insertion insertion, String row, Stored stored) throws SqlException, IOException {
        // A run that was taken back has changed LAST_INSERT_ID(), which a value may read.
        writing.ask("SET " + Trace.START + ", " + ROW + " = 0, " + Trace.LAST_ID + " = LAST_INSERT_ID("
                + (started ? Trace.LAST_ID : "") + ")");
        started = true;
        List<String> assignments = new ArrayList<>();
        List<String> first = List.of(row, numbered == null ? "NULL" : "VALUES(" + numbered + ")");
        for (Setting setting : upsert.settings()) {
            int place = assignments.size();
            if (setting instanceof Setting.Secret secret) {
                List<String> noted = new ArrayList<>(first);
                noted.addAll(meetings.noted(place));
                first = List.of();
                assignments.add(Quoting.name(secret.column().field().stored()) + " = "
                        + (noted.isEmpty() ? stored.sql(place) : Trace.noting(noted, stored.sql(place))));
            } else {
                assignments.add(((Setting.Plain) setting).sql());
            }
        }
        Server.Result result = writing.send(insertion.sql(assignments));
        List<List<@Nullable Bytes>> given = new ArrayList<>();
        for (List<@Nullable Bytes> next = result.nextRow(); next != null; next = result.nextRow()) {
            writing.hold(next);
            given.add(next);
        }
        returned = Cursor.of(result.columns(), given);
        return writing.execution().finishStep();
    }

    /** The rows of RETURNING, from the run that counts. */
    Cursor returned() {
        return returned;
    }

    /** Each row says its number as the server comes to it. */
    private Insertion withNumbers(Insertion insertion) {
        String column = Quoting.name(upsert.settings().stream()
                .filter(Setting.Secret.class::isInstance)
                .map(setting -> ((Setting.Secret) setting).column().field().stored())
                .findFirst()
                .orElseThrow());
        List<String> values = new ArrayList<>();
        for (String cell : insertion.valuesOf(column)) {
            values.add("IF(" + ROW + " := " + (values.size() + 1) + ", " + cell + ", NULL)");
        }
        return insertion.with(column, values);
    }

    /**
     * The first run has drawn numbers for AUTO_INCREMENT, and no rollback returns them, so the second is given the
     * same.
     * The server reserves them in one piece only for a list of rows, and gives that of a duplicate to the next row.
     */
    private Insertion withSameIds(Insertion insertion, List<Meetings.Meeting> met, long firstId)
            throws SqlException, IOException {
        String column = numbered;
        int rows = insertion.rows().size();
        boolean zeroCounts = !writing.execution().rules().modes().contains("NO_AUTO_VALUE_ON_ZERO");
        if (column == null
                || (rows > 1 && (insertion.selects() || insert.target().ignore()))
                || !insertion.valuesOf(column).stream()
                        .allMatch(value -> value.matches("(?i)NULL|DEFAULT") || (zeroCounts && value.equals("0")))) {
            return insertion;
        }
        BigInteger step = rows == 1
                ? BigInteger.ONE
                : Trace.number(writing.values("CAST(@@auto_increment_increment AS BINARY)")
                        .get(0));
        Map<Integer, BigInteger> seen = new HashMap<>();
        for (Meetings.Meeting meeting : met) {
            seen.put(meeting.row(), Trace.number(meeting.id()));
        }
        int first = met.get(0).row();
        BigInteger id = Trace.number(met.get(0).id()).subtract(step.multiply(BigInteger.valueOf(first)));
        boolean agrees = id.signum() > 0 && (met.size() == rows || id.longValue() == firstId);
        List<String> ids = new ArrayList<>();
        for (int i = 0; i < rows; i++) {
            ids.add(id.toString());
            agrees &= id.equals(seen.getOrDefault(i, id));
            id = seen.containsKey(i) ? id : id.add(step);
        }
        return agrees ? insertion.with(column, ids) : insertion;
    }

    private Outcome withId(Outcome outcome, long id) throws SqlException, IOException {
        writing.ask("SET " + Trace.LAST_ID + " = LAST_INSERT_ID(" + Long.toUnsignedString(id) + ")");
        return new Outcome(
                outcome.affectedRows(),
                id,
                outcome.warnings(),
                outcome.status(),
                outcome.info(),
                outcome.stateChanges());
    }
}
