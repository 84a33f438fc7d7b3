package hermes.proxy.handler;

import java.math.BigDecimal;
import java.math.BigInteger;

/** A value that the client bound to a prepared statement. */
public sealed interface Parameter {
    /** SQL's NULL. */
    record Null() implements Parameter {}

    /** An integer of any width, signed or not. */
    record Whole(BigInteger value) implements Parameter {}

    /** A DECIMAL. One that is not a well-formed number comes as {@link Text}. */
    record Decimal(BigDecimal value) implements Parameter {}

    /** A DOUBLE, or a FLOAT widened as the server widens it. It may be infinite, or not a number. */
    record Real(double value) implements Parameter {}

    /**
     * A date or time, as the text of its literal, since java.time has no zero dates. The fields are not checked.
     *
     * @param type DATE, TIME, DATETIME or TIMESTAMP of {@link FieldType}
     */
    record Temporal(int type, String text) implements Parameter {}

    /** A string in the client's character set. Some drivers send binary data so too. */
    record Text(Bytes value) implements Parameter {}

    /** A binary string. */
    record Binary(Bytes value) implements Parameter {}
}
