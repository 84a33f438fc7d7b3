package hermes.client.catalogue;

import hermes.HermesException;
import hermes.client.jdbc.Sql;
import java.util.Locale;

/** The name of an encrypted table, and the names of the tables that it is made of. */
public record TableName(String name) {
    private static final String PACKS = "_hermes_packs";
    private static final String STAGING = "_hermes_new";
    private static final int MAX_LENGTH = 64;

    public TableName {
        String lower = name.toLowerCase(Locale.ROOT);
        if (name.isBlank() || name.length() > MAX_LENGTH || name.endsWith(" ")) {
            throw HermesException.of("a table's name has 1 to %d characters, and does not end in a space", MAX_LENGTH);
        }
        if (lower.contains("_hermes_")
                || lower.equals(Catalogue.TABLES)
                || lower.equals(Catalogue.COLUMNS)
                || lower.equals(CellCatalogue.TABLE)) {
            throw HermesException.of("the name %s is reserved for the tables that Hermes keeps", name);
        }
    }

    /** The two tables, as quoted SQL names. */
    public record Pair(String rows, String packs) {}

    /** For a table that a load is to make, whose other tables have longer names. */
    public void requireLoadable() {
        if (name.length() > MAX_LENGTH - PACKS.length()) {
            throw HermesException.of("the name of a table to load has 1 to %d characters", MAX_LENGTH - PACKS.length());
        }
    }

    /** The name as this server keeps it. */
    public String onServer(Sql sql) {
        return sql.session().ignoresCaseOfTables() ? name.toLowerCase(Locale.ROOT) : name;
    }

    public String packsName() {
        return name + PACKS;
    }

    public String stagingName() {
        return name + STAGING + "_r";
    }

    public Pair live() {
        return new Pair(Sql.quote(name), Sql.quote(packsName()));
    }

    /** Where a new table is filled before it gets its name. */
    public Pair staging() {
        return new Pair(Sql.quote(stagingName()), Sql.quote(name + STAGING + "_p"));
    }

    @Override
    public String toString() {
        return name;
    }
}
