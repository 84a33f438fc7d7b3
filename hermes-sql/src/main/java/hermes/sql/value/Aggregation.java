package hermes.sql.value;

/** An aggregate function of one operand. */
public interface Aggregation {
    Type type();

    /** An empty group, as the server keeps it without GROUP BY, or when the rows come in the order of their groups. */
    Accumulator start();

    /**
     * An empty group, as the server keeps it in a temporary table, which is how it groups without a fitting index. SUM
     * and AVG then lose their operand's hidden digits at every row, and so do MIN and MAX.
     */
    Accumulator startInTable();
}
