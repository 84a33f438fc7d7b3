package hermes.sql.generated;

import java.util.List;
import java.util.stream.Collectors;

/**
 * An expression or a column.
 *
 * @param secret whether it comes from an encrypted value, so that a constant beside it may be marked
 * @param loose whether the server may give any of several equal spellings
 */
record Value(String sql, Kind kind, boolean secret, boolean loose) {
    enum Kind {
        NUMBER,
        /** An integer that joins tables. */
        LINK,
        TEXT,
        ENUM,
        DATE,
        REAL,
        /** A text that is longer than the part of it that the server sorts by. */
        LONG,
        /** A text made of numbers, which is only shown. */
        CAPTION,
        /** A double whose last bits depend on the order of the rows. */
        SPREAD
    }

    static Value number(String sql, Value... operands) {
        return new Value(sql, Kind.NUMBER, List.of(operands).stream().anyMatch(Value::secret), false);
    }

    static String list(List<Value> values) {
        return values.stream().map(Value::sql).collect(Collectors.joining(", "));
    }

    Value as(String other) {
        return new Value(other, kind, secret, loose);
    }

    Value as(Kind other) {
        return new Value(sql, other, secret, loose);
    }

    Value loosened() {
        return new Value(sql, kind, secret, kind == Kind.TEXT);
    }

    @Override
    public String toString() {
        return sql;
    }
}
