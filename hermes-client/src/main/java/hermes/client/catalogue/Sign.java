package hermes.client.catalogue;

import hermes.client.jdbc.ColumnTraits;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;

/**
 * A column by which to tell whether a statement has run. A catalogue cannot change in one transaction with a table, so
 * its entry has both forms, and the table's own definition chooses.
 *
 * @param database empty for the entry's own
 * @param name that of a table or view
 * @param comment the column's; empty for any
 * @param comes whether the statement brings such a column, or takes it away
 */
public record Sign(String database, String name, String column, String comment, boolean comes) {
    /** Random letters, for a name or a comment that no earlier statement has given. */
    public static String freshMark() {
        return ThreadLocalRandom.current()
                .ints(16, 'a', 'z' + 1)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    }

    /** That of its table or view, for an entry in this one. */
    public String databaseFrom(String own) {
        return database.isEmpty() ? own : database;
    }

    /** By the columns that its table or view has now. */
    public boolean isGiven(List<ColumnTraits> columns) {
        return comes
                == columns.stream()
                        .anyMatch(each -> each.name().equalsIgnoreCase(column)
                                && (comment.isEmpty() || each.comment().equals(comment)));
    }
}
