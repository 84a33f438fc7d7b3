package hermes.sql.parse;

/** A statement is not valid SQL, or is not certain to be read as the server reads it. No message quotes a constant. */
public final class UnreadableException extends Exception {
    /** Takes the construct or the place, as a phrase that fits after "Hermes cannot read". */
    public UnreadableException(String what) {
        super(what);
    }
}
