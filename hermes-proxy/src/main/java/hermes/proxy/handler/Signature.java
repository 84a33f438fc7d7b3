package hermes.proxy.handler;

import java.util.List;

/** The parameters of a prepared statement, and the columns of its result. */
public record Signature(List<Column> parameters, List<Column> columns) {
    private static final int MOST = 0xFFFF;

    public Signature {
        parameters = List.copyOf(parameters);
        columns = List.copyOf(columns);
        if (parameters.size() > MOST || columns.size() > MOST) {
            throw new IllegalArgumentException("the protocol counts parameters and columns in 16 bits");
        }
    }
}
