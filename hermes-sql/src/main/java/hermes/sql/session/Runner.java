package hermes.sql.session;

import hermes.HermesException;
import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import hermes.sql.route.Replay;
import hermes.sql.route.Request;
import hermes.sql.route.TemporaryTables;
import hermes.sql.route.ViewInsert;
import hermes.sql.run.Execution;
import hermes.sql.run.Shared;
import hermes.sql.run.Task;
import hermes.sql.text.Errors;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a task as one statement: all or nothing, and with one count of rows and of warnings. */
record Runner(Shared shared, Diagnostics diagnostics, TemporaryTables temporary) {
    private static final int MOST_WARNINGS = 0xFFFF;

    /** @param binding null for a text query */
    void run(Request request, Task task, Execution.@Nullable Binding binding, Server server, Answer answer)
            throws SqlException, IOException {
        Execution execution = new Execution(sharedFor(task), server, request.variables(), request.prefix(), binding);
        try {
            Execution.Binding own = binding == null ? task.binding(execution) : null;
            if (own != null) {
                execution.release();
                execution = new Execution(shared, server, request.variables(), request.prefix(), own);
            }
            if (!(task instanceof Replay)) {
                temporary.requireNoneInTheWay(request.source(), execution);
            }
            Execution running = execution;
            Task.Ending ending = guarded(() -> task.run(running, answer));
            Outcome outcome = ending.outcome();
            if (request.upsetsState() && ending.diagnosed() == Task.Diagnosed.BY_SERVER) {
                execution.warnings().fetch(server, outcome, execution.results());
                ending = new Task.Ending(outcome, ending.rows(), null, Task.Diagnosed.BY_PROXY);
            }
            execution.commit();
            if (request.upsetsState()) {
                server.relearnState();
            }
            diagnostics.ended(ending, execution.warnings());
            answer.end(
                    ending.diagnosed() == Task.Diagnosed.BY_PROXY
                            ? counted(outcome, execution.warnings().count())
                            : outcome);
        } catch (SqlException e) {
            SqlException cause = execution.undo(e);
            if (request.upsetsState()) {
                server.relearnState();
            }
            throw diagnostics.failed(cause, execution.warnings(), execution.results());
        } finally {
            execution.release();
        }
    }

    List<Column> describe(Request request, Task task, Server server) throws SqlException, IOException {
        Execution execution = new Execution(
                sharedFor(task), server, request.variables(), request.prefix(), Execution.Binding.NOT_YET);
        try {
            return guarded(() -> task.describe(execution));
        } catch (SqlException e) {
            throw diagnostics.failed(execution.undo(e), execution.warnings(), execution.results());
        } finally {
            execution.release();
        }
    }

    private Shared sharedFor(Task task) {
        return task instanceof ViewInsert insert ? insert.shared() : shared;
    }

    private interface Step<T> {
        T run() throws SqlException, IOException;
    }

    /** A damaged cell or a missing key fails the statement, and not the session. */
    private static <T> T guarded(Step<T> step) throws SqlException, IOException {
        try {
            return step.run();
        } catch (HermesException e) {
            throw Errors.failure(String.valueOf(e.getMessage()));
        }
    }

    private static Outcome counted(Outcome outcome, long warnings) {
        String info = outcome.info().decode(StandardCharsets.ISO_8859_1).replaceFirst("\\d+$", Long.toString(warnings));
        return new Outcome(
                outcome.affectedRows(),
                outcome.insertId(),
                (int) Math.min(warnings, MOST_WARNINGS),
                outcome.status(),
                Bytes.of(info.getBytes(StandardCharsets.ISO_8859_1)),
                outcome.stateChanges());
    }
}
