package hermes.client;

import java.util.List;

/** Which encrypted columns to sum, over which rows, in which groups. Immutable. */
public final class SumQuery {
    final List<String> columns;
    final String condition;
    final List<Object> parameters;
    final List<String> groups;

    private SumQuery(List<String> columns, String condition, List<Object> parameters, List<String> groups) {
        this.columns = columns;
        this.condition = condition;
        this.parameters = parameters;
        this.groups = groups;
    }

    /** Sums these columns over all rows; with none named, every encrypted column. */
    public static SumQuery of(String... columns) {
        return new SumQuery(List.of(columns), "", List.of(), List.of());
    }

    /**
     * Only the rows that meet a condition on the ordinary columns.
     *
     * @param condition the caller's own SQL, which is run as it is: bind what users typed with {@code ?}
     */
    public SumQuery where(String condition, Object... parameters) {
        return new SumQuery(columns, condition, List.of(parameters), groups);
    }

    /** One result for each combination of these ordinary columns, in their order. */
    public SumQuery groupBy(String... columns) {
        return new SumQuery(this.columns, condition, parameters, List.of(columns));
    }
}
