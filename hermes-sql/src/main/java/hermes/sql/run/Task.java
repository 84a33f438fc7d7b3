package hermes.sql.run;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the proxy does in place of a statement. */
public interface Task {
    /** Gives the client all but the end of its last result. */
    Ending run(Execution execution, Answer answer) throws SqlException, IOException;

    /** For a task that stands for EXECUTE, the values that it is to be run with. */
    default Execution.@Nullable Binding binding(Execution execution) throws SqlException, IOException {
        return null;
    }

    /** The columns that it would give. */
    default List<Column> describe(Execution execution) throws SqlException, IOException {
        return List.of();
    }

    /**
     * How it ended.
     *
     * @param rows whether it gave rows, after which ROW_COUNT() is -1
     * @param found what FOUND_ROWS() is to give, where the server would not know
     */
    record Ending(Outcome outcome, boolean rows, @Nullable Long found, Diagnosed diagnosed) {
        public static Ending afterRows(@Nullable Long found) {
            return new Ending(Outcome.NOTHING, true, found, Diagnosed.BY_PROXY);
        }

        public static Ending of(Outcome outcome) {
            return new Ending(outcome, false, null, Diagnosed.BY_PROXY);
        }
    }

    /** Who has the statement's warnings and count of rows afterwards. */
    enum Diagnosed {
        BY_SERVER,
        BY_PROXY,
        /** The statement only showed those of the one before. */
        AS_BEFORE
    }

    /** Gives the number of rows. */
    static long give(Cursor cursor, Answer answer) throws SqlException, IOException {
        // Most errors come with the first row, and drivers expect them in place of the columns.
        List<@Nullable Bytes> row = cursor.next();
        answer.columns(cursor.columns());
        long count = 0;
        for (; row != null; row = cursor.next()) {
            answer.row(row);
            count++;
        }
        return count;
    }
}
