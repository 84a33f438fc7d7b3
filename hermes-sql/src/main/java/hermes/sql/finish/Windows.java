package hermes.sql.finish;

import hermes.proxy.handler.SqlException;
import hermes.sql.run.Memory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds all rows, puts each window function's value into them, and gives them in the order in which they came. */
final class Windows implements Rows {
    private final Rows source;
    private final List<WindowFunction> functions;
    private final Memory memory;
    private @Nullable Rows done;

    Windows(Rows source, List<WindowFunction> functions, Memory memory) {
        this.source = source;
        this.functions = functions;
        this.memory = memory;
    }

    @Override
    public @Nullable Object @Nullable [] next() throws SqlException, IOException {
        if (done == null) {
            List<@Nullable Object[]> rows = new ArrayList<>();
            for (@Nullable Object[] row = source.next(); row != null; row = source.next()) {
                // As much again for its keys and its results.
                memory.hold(2 * Memory.sizeOf(Arrays.asList(row)));
                rows.add(row);
            }
            for (WindowFunction function : functions) {
                function.fill(rows);
            }
            done = Rows.of(rows);
        }
        return done.next();
    }
}
