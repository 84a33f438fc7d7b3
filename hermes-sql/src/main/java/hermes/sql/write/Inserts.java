package hermes.sql.write;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.run.Execution;
import hermes.sql.run.Writing;
import hermes.sql.value.Warning;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs an INSERT or REPLACE. The client's own list of rows stays one statement on the server, where it can. */
record Inserts(Writing writing, Bound.Insert insert) {
    private static final int BATCH = 1000;

    /** Well under the smallest max_allowed_packet that a server has by default. */
    private static final int BATCH_CHARACTERS = 1 << 20;

    private static final Pattern DUPLICATES = Pattern.compile("\\D*\\d+\\D+(\\d+)\\D+\\d+\\D*");
    private static final String VALUES_IS_DEPRECATED = "'VALUES function' is deprecated and will be removed in a future"
            + " release. Please use an alias (INSERT INTO ... VALUES (...) AS alias) and replace VALUES(col) in the ON"
            + " DUPLICATE KEY UPDATE clause with alias.col instead";

    Outcome run(Answer answer) throws SqlException, IOException {
        Bound.Upsert upsert = insert.upsert();
        if (upsert != null) {
            // What is refused there must be, before the query shows the server a constant.
            Meetings.requirePossible(upsert, writing.execution().rules());
        }
        warnOfValues();
        NewRows rows = new NewRows(writing, insert);
        Bound.Selected source = insert.source();
        if (source == null) {
            new ListedRows(writing, insert).read(rows);
        } else {
            new SelectedRows(writing, insert, source).read(rows);
        }
        writing.requireStrict();
        List<List<Store.NewRow>> batches = batches(rows.list());
        Store store = Store.of(writing, insert.target());
        if (batches.size() == 1 && source == null && rows.list().size() == rows.offered()) {
            return store.insert(insert, rows.list(), true, answer);
        }
        return run(store, batches, rows, answer);
    }

    /** Ends several statements, or one for other rows than the client's, as the client's own would have ended. */
    private Outcome run(Store store, List<List<Store.NewRow>> batches, NewRows rows, Answer answer)
            throws SqlException, IOException {
        if (batches.size() > 1) {
            writing.save();
            writing.fixTime(writing.values(Writing.TIME).get(0));
        }
        Outcome last = Outcome.NOTHING;
        long affected = 0;
        long duplicates = 0;
        String firstId = batches.size() > 1 ? lastInsertId() : "";
        boolean generated = false;
        long insertId = 0;
        for (List<Store.NewRow> batch : batches) {
            last = store.insert(insert, batch, batches.size() == 1, answer);
            affected += last.affectedRows();
            duplicates += duplicatesOf(last, batch.size());
            insertId = generated || last.insertId() == 0 ? insertId : last.insertId();
            if (batches.size() > 1 && !generated) {
                // The OK packet has the first generated id, and without one the last that was given.
                String now = lastInsertId();
                generated = !now.equals(firstId)
                        || (last.insertId() != 0
                                && now.equals(Long.toUnsignedString(last.insertId()))
                                && asksForIds(batch));
                firstId = now;
            }
        }
        if (generated) {
            writing.ask("DO LAST_INSERT_ID(" + firstId + ")");
        }
        String info = insert.source() == null && rows.offered() == 1
                ? ""
                : "Records: " + rows.list().size() + "  Duplicates: " + duplicates + "  Warnings: 0";
        return new Outcome(affected, insertId, 0, last.status(), Bytes.utf8(info), last.stateChanges());
    }

    /** For a batch whose id happens to be the one that the session had before. */
    private boolean asksForIds(List<Store.NewRow> batch) throws SqlException, IOException {
        String numbered = Definition.of(writing, insert.target().table()).numbered();
        int place = insert.columns().stream()
                .filter(Bound.Setting.Plain.class::isInstance)
                .map(setting -> ((Bound.Setting.Plain) setting).column().equalsIgnoreCase(numbered))
                .toList()
                .indexOf(true);
        return place < 0
                || batch.stream().anyMatch(row -> row.plain().get(place).matches("(?i)NULL|DEFAULT|0"));
    }

    private String lastInsertId() throws SqlException, IOException {
        return Trace.number(writing.values("CAST(LAST_INSERT_ID() AS BINARY)").get(0))
                .toString();
    }

    /** A single row's statement does not say. */
    private long duplicatesOf(Outcome outcome, int rows) {
        Matcher told = DUPLICATES.matcher(outcome.info().decode(StandardCharsets.ISO_8859_1));
        if (told.matches()) {
            return Long.parseLong(told.group(1));
        }
        return insert.target().ignore() && outcome.affectedRows() == 0
                ? rows
                : Math.max(0, outcome.affectedRows() - rows);
    }

    private List<List<Store.NewRow>> batches(List<Store.NewRow> rows) {
        List<List<Store.NewRow>> batches = new ArrayList<>();
        int from = 0;
        long characters = 0;
        for (int i = 0; i < rows.size(); i++) {
            long size = rows.get(i).plain().stream().mapToLong(String::length).sum()
                    + 100L * rows.get(i).amounts().size();
            boolean full = insert.source() == null
                    ? Upserts.areNeededBy(insert)
                            && insert.returning().isEmpty()
                            && i - from >= 2 * BATCH
                            && rows.size() - i > 1
                    : i - from == BATCH || (i > from && characters + size > BATCH_CHARACTERS);
            if (full) {
                batches.add(rows.subList(from, i));
                from = i;
                characters = 0;
            }
            characters += size;
        }
        batches.add(rows.subList(from, rows.size()));
        return batches;
    }

    /** MySQL warns as it parses, which for a prepared statement is over. */
    private void warnOfValues() {
        Execution execution = writing.execution();
        Bound.Upsert upsert = insert.upsert();
        if (upsert != null
                && !execution.rules().mariadb()
                && execution.dialect().version() >= 80_020
                && !execution.isBinary()) {
            for (int i = 0; i < upsert.deprecated(); i++) {
                execution.warnings().add(new Warning("Warning", 1287, VALUES_IS_DEPRECATED));
            }
        }
    }
}
