package hermes.sql.value;

/** An aggregate function of one operand. */
public interface Aggregation {
    Type type();

    /** An empty group. */
    Accumulator start();
}
