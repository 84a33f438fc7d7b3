package hermes.proxy.handler;

/**
 * How a statement ended. After rows, only the warnings and the status reach the client.
 *
 * @param affectedRows unsigned
 * @param insertId unsigned
 * @param info such as "Rows matched: 1  Changed: 1  Warnings: 0"
 * @param stateChanges the server's report of changes to the session, to be handed on as it is
 */
public record Outcome(long affectedRows, long insertId, int warnings, int status, Bytes info, Bytes stateChanges) {
    public static final Outcome NOTHING = of(0, 0, 0);

    public boolean hasMoreResults() {
        return (status & 0x8) != 0;
    }

    public static Outcome of(long affectedRows, long insertId, int warnings) {
        return new Outcome(affectedRows, insertId, warnings, 0, Bytes.EMPTY, Bytes.EMPTY);
    }
}
