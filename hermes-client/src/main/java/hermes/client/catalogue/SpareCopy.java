package hermes.client.catalogue;

import hermes.HermesException;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** What a change of layout keeps beside a table until it ends: its values a second time, which no write updates. */
public record SpareCopy(Sql sql, TableName name) {
    /** How the comment of a table of packs starts while a conversion may drop it. */
    public static final String MARK = "hermes convert ";

    public boolean exists() throws SQLException {
        List<ColumnType> columns = ColumnType.of(sql, name.name());
        return columns.stream().anyMatch(column -> Schema.isOfNextLayout(column.name()))
                || (!Schema.isPacked(columns)
                        && columns.stream().anyMatch(CellColumns::looksEncrypted)
                        // An account for cells need not see that catalogue.
                        && !ColumnType.of(sql, Catalogue.TABLES).isEmpty()
                        && new Catalogue(sql, name).hasEntry());
    }

    /** Fails if there is one, and says what would go wrong because of it. */
    public void requireNone(String because) throws SQLException {
        if (exists()) {
            throw HermesException.of(
                    "a conversion of %s has not ended, and %s; run hermes convert first", name, because);
        }
    }

    /** Whether the table's packs are a conversion's, and were never in use: the switch comes after their entry. */
    public boolean hasUnlistedPacks() throws SQLException {
        return commentOfPacks().filter(text -> text.startsWith(MARK)).isPresent()
                && !Schema.isPacked(ColumnType.of(sql, name.name()))
                && !new Catalogue(sql, name).hasEntry();
    }

    /** Empty if there is no table of packs. */
    public Optional<String> commentOfPacks() throws SQLException {
        return sql
                .list(
                        "SELECT COALESCE(table_comment, '') FROM information_schema.tables WHERE table_schema ="
                                + " DATABASE() AND table_name = ?",
                        List.of(name.packsName()),
                        row -> row.getString(1))
                .stream()
                .findFirst();
    }
}
