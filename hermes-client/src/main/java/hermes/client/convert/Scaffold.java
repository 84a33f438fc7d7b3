package hermes.client.convert;

import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.SpareCopy;
import hermes.client.jdbc.Dialect;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * What a conversion puts up around a table, and takes down again. The table's own columns say which layout is in use,
 * so whatever belongs to the other can go: before the switch that undoes a conversion, and after it completes one.
 */
record Scaffold(LockWaits waits, Source source) {

    /** The comment by which a table of packs is known to be this table's spare form, and no other's only one. */
    String mark() {
        return SpareCopy.MARK + UUID.fromString(source.subject().entry().id());
    }

    /** Whether a table of cells has, under the name of its packs, something that no conversion of it has left. */
    boolean isObstructed() throws SQLException {
        return !source.packed()
                && commentOfPacks().filter(text -> !text.equals(mark())).isPresent();
    }

    /** Adds those of these columns that are missing. They are invisible, so a star means what it meant. */
    void addColumns(List<String> names, String type) throws SQLException {
        alter(names.stream()
                .filter(name -> !source.definition().has(name))
                .map(name -> "ADD COLUMN " + name + " " + type + " NULL INVISIBLE")
                .toList());
    }

    void alter(List<String> clauses) throws SQLException {
        if (!clauses.isEmpty()) {
            run("ALTER TABLE " + source.quoted() + " " + String.join(", ", clauses));
        }
    }

    void commentPacks(String text) throws SQLException {
        run("ALTER TABLE " + source.name().live().packs() + " COMMENT '" + text + "'");
    }

    /** Only for a table that has cells. */
    void dropPacks() throws SQLException {
        if (commentOfPacks().equals(Optional.of(mark()))) {
            run("DROP TABLE " + source.name().live().packs());
        }
    }

    void remove() throws SQLException {
        Sql sql = source.sql();
        if (source.packed()) {
            if (commentOfPacks().filter(text -> text.startsWith(SpareCopy.MARK)).isPresent()) {
                commentPacks("");
            }
            // The entry of a protected table stays, and keeps hermes drop from taking it for a loaded one.
            if (!Source.wasProtected(sql, source.name())
                    && source.subject().entry().declared().views().isEmpty()) {
                inCatalogue(() -> CellCatalogue.remove(sql, source.name()));
            }
        } else {
            dropPacks();
            Catalogue catalogue = new Catalogue(sql, source.name());
            if (commentOfPacks().isEmpty() && catalogue.hasEntry()) {
                inCatalogue(catalogue::remove);
            }
        }
        alter(source.definition().names().stream()
                .filter(Schema::isOfNextLayout)
                .map(name -> "DROP COLUMN " + Sql.quote(name))
                .toList());
    }

    private Optional<String> commentOfPacks() throws SQLException {
        return new SpareCopy(source.sql(), source.name()).commentOfPacks();
    }

    private void inCatalogue(Transactions.Step change) throws SQLException {
        waits.patiently(() -> Transactions.once(source.sql(), inTransaction -> {
            change.run();
            return true;
        }));
    }

    private void run(String statement) throws SQLException {
        waits.execute(Dialect.DEFAULT, statement);
    }
}
