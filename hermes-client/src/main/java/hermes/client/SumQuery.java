package hermes.client;

import hermes.client.layout.SumRequest;
import java.util.List;
import java.util.stream.Stream;

/** Which encrypted columns to sum, over which rows, in which groups. Immutable. */
public final class SumQuery {
    private final SumRequest request;

    private SumQuery(List<String> columns, String condition, List<Object> parameters, List<String> groups) {
        this.request = new SumRequest(columns, condition, parameters, groups);
    }

    /** Sums these columns over all rows; with none named, every encrypted column. */
    public static SumQuery of(String... columns) {
        return new SumQuery(List.of(columns), "", List.of(), List.of());
    }

    /**
     * Only the rows that meet a condition on the ordinary columns, as well as any earlier condition.
     *
     * @param condition the caller's own SQL, which is run as it is: bind what users typed with {@code ?}
     */
    public SumQuery where(String condition, Object... parameters) {
        // A comment at the end of a condition ends with its line.
        String all = request.condition().isBlank() || condition.isBlank()
                ? request.condition() + condition
                : "(" + request.condition() + "\n) AND (" + condition + "\n)";
        return new SumQuery(request.columns(), all, joined(request.parameters(), parameters), request.groups());
    }

    /** One result for each combination of these ordinary columns, in their order, after any earlier ones. */
    public SumQuery groupBy(String... columns) {
        return new SumQuery(
                request.columns(), request.condition(), request.parameters(), joined(request.groups(), columns));
    }

    SumRequest request() {
        return request;
    }

    private static <T> List<T> joined(List<T> earlier, T[] more) {
        return Stream.concat(earlier.stream(), List.of(more).stream()).toList();
    }
}
