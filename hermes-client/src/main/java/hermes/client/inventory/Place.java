package hermes.client.inventory;

import hermes.client.catalogue.Declared;
import hermes.client.jdbc.Sql;
import java.util.Locale;

/** The whole name of a table or view. Two that were made by {@link #of} are equal if they are one to the server. */
public record Place(String database, String name) {
    /** The test of a database's name that leaves out the server's own. */
    public static final String USERS_DATABASES = " NOT IN ('mysql', 'sys', 'information_schema', 'performance_schema')";

    public static Place of(boolean ignoresCase, String database, String name) {
        return ignoresCase
                ? new Place(database.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT))
                : new Place(database, name);
    }

    /** That of a view in this table's entry. */
    public Place beside(boolean ignoresCase, Declared.View view) {
        return of(ignoresCase, view.database().isEmpty() ? database : view.database(), view.name());
    }

    public String quoted() {
        return Sql.quote(database) + "." + Sql.quote(name);
    }

    @Override
    public String toString() {
        return database + "." + name;
    }
}
