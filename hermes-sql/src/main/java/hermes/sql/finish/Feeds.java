package hermes.sql.finish;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.Batch;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Inputs;
import hermes.sql.run.PackedFeed;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The server's rows for a plan, and for each plan inside it.
 *
 * @param sent null if another plan gives the rows
 * @param withoutRows the answer to {@link ReadPlan.Grouping#withoutRows}
 * @param sides those of its subqueries and then of its joins
 */
record Feeds(
        ReadPlan plan,
        @Nullable Cursor sent,
        @Nullable Feeds inner,
        @Nullable List<@Nullable Bytes> withoutRows,
        List<Feeds> sides) {
    /** @param runs false if only the columns are wanted */
    static Feeds open(Execution execution, ReadPlan plan, boolean runs) throws SqlException, IOException {
        Batch batch = new Batch(execution, runs);
        Feeds feeds = add(execution, batch, plan);
        batch.seal();
        return feeds;
    }

    /** The reader of the feed's rows. */
    Inputs inputs(Execution execution, List<Column> fed) throws SqlException {
        return new Inputs(plan.inputs(), fed, sent, execution);
    }

    /**
     * What is held comes first, so that the feed can stream. But a feed that locks comes first: the latest rows may
     * change until it has locked them, and each must find its key in the subqueries.
     */
    private static Feeds add(Execution execution, Batch batch, ReadPlan plan) throws SqlException, IOException {
        ReadPlan.Grouping grouping = plan.grouping();
        List<@Nullable Bytes> withoutRows = !batch.runs() || grouping == null || grouping.withoutRows() == null
                ? null
                : execution.query(grouping.withoutRows()).next();
        boolean feedFirst = plan.source().locks();
        List<Feeds> sides = feedFirst ? List.of() : sides(execution, batch, plan);
        Feeds inner =
                plan.feed() instanceof ReadPlan.Feed.Finished finished ? add(execution, batch, finished.plan()) : null;
        Cursor sent = plan.feed() instanceof ReadPlan.Feed.Sent ? PackedFeed.add(execution, batch, plan) : null;
        return new Feeds(plan, sent, inner, withoutRows, feedFirst ? sides(execution, batch, plan) : sides);
    }

    private static List<Feeds> sides(Execution execution, Batch batch, ReadPlan plan) throws SqlException, IOException {
        List<Feeds> sides = new ArrayList<>();
        for (ReadPlan subquery : plan.subqueries().values()) {
            sides.add(add(execution, batch, subquery));
        }
        for (ReadPlan.Join join : plan.joins()) {
            sides.add(add(execution, batch, join.plan()));
        }
        return sides;
    }
}
