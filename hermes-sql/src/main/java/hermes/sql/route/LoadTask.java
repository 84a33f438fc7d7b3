package hermes.sql.route;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Binder;
import hermes.sql.parse.Load;
import hermes.sql.parse.Source;
import hermes.sql.parse.UnreadableException;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.text.Refusal;
import hermes.sql.write.Writes;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Runs a LOAD DATA LOCAL into a table with encrypted columns. */
record LoadTask(Source source, Load load) implements Task {
    /** Null if it loads another table, and only names an encrypted one. */
    static @Nullable LoadTask of(Source source, Mentions mentions) throws SqlException {
        try {
            Load load = Load.parse(source);
            return mentions.found().containsKey(load.table().span().from()) ? new LoadTask(source, load) : null;
        } catch (UnreadableException e) {
            throw Refusal.UNREADABLE.of(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        // With LOCAL the servers ignore errors, unless the rows are to replace others.
        execution.intend(Execution.Purpose.WRITE, !load.replace());
        return Writes.run(execution, Parsed.afresh(execution, () -> Binder.bind(execution, source, load)), answer);
    }
}
