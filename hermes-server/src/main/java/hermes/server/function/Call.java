package hermes.server.function;

import java.util.function.Function;

/** One evaluation of a function: over a group of rows, or over one. After a failure it is dropped. */
public interface Call {
    /** Takes a row, whose bytes are gone when this returns. One that exceeds its allowance leaves no trace. */
    void add(Row row);

    /** The result of the rows so far. More may follow. */
    Result result(Allowance allowance);

    /** The bytes of memory that it holds between rows. */
    long footprint();

    /** A call of a function of one row. */
    static Call ofRow(Function<Row, Result> function) {
        return new Call() {
            private Result result = Result.NULL;

            @Override
            public void add(Row row) {
                result = function.apply(row);
            }

            @Override
            public Result result(Allowance allowance) {
                return result;
            }

            @Override
            public long footprint() {
                return 0;
            }
        };
    }
}
