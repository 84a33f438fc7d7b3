package hermes.sql.write;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.plan.Explanation;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import hermes.sql.text.Refusal;
import java.io.IOException;

/** The way into this package. */
public final class Writes {
    private Writes() {}

    public static Task.Ending run(Execution execution, Bound.Write write, Answer answer)
            throws SqlException, IOException {
        Writing writing = new Writing(execution);
        if (write instanceof Bound.Insert insert) {
            Outcome outcome = new Inserts(writing, insert).run(answer);
            return new Task.Ending(outcome, !insert.returning().isEmpty(), null, Task.Diagnosed.BY_PROXY);
        } else if (write instanceof Bound.Loading loading) {
            return Task.Ending.of(Store.of(writing, loading.target()).load(loading, answer));
        }
        return Task.Ending.of(new Changes(writing, new ChangePlanner(writing, (Bound.Change) write).plan()).run());
    }

    public static void explain(Execution execution, Bound.Write write, Explanation explanation)
            throws SqlException, IOException {
        new WriteExplanation(new Writing(execution), explanation).add(write);
    }

    /** The query that reads and locks its rows. */
    public static ReadPlan firstStep(Execution execution, Bound.Change change) throws SqlException, IOException {
        return new ChangePlanner(new Writing(execution), change).plan().rows();
    }

    /** A check is on values that the server has not seen yet, so no part of it can be the server's. */
    public static Term local(Term check) throws SqlException {
        if (check instanceof Term.Opaque) {
            throw Refusal.OPERATION.of("this function, or a plain column in a check,");
        }
        return check.withOperands(Writes::local);
    }
}
