package hermes.client.catalogue;

import hermes.HermesException;

/** The parts of an encrypted table do not agree with each other, so that no result can be trusted. */
public final class DamageException extends HermesException {
    private final String finding;

    public DamageException(TableName table, String finding) {
        this(table.name(), finding);
    }

    public DamageException(String table, String finding) {
        super(table + " is damaged: " + finding);
        this.finding = finding;
    }

    /** What is wrong, without the table's name. */
    public String finding() {
        return finding;
    }
}
