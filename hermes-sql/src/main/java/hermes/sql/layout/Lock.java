package hermes.sql.layout;

/** How a query reads rows. Their packs must be read in the same way, or the two would be of different moments. */
public enum Lock {
    NONE(""),
    SHARED(" LOCK IN SHARE MODE"),
    EXCLUSIVE(" FOR UPDATE");

    private final String clause;

    Lock(String clause) {
        this.clause = clause;
    }

    /** With a space before it. */
    public String clause() {
        return clause;
    }
}
