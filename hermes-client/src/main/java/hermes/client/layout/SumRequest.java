package hermes.client.layout;

import java.util.List;

/**
 * What to sum.
 *
 * @param columns the encrypted columns; none means all
 * @param condition the caller's own SQL; blank means every row
 */
public record SumRequest(List<String> columns, String condition, List<Object> parameters, List<String> groups) {
    public static final SumRequest EVERYTHING = new SumRequest(List.of(), "", List.of(), List.of());
}
