package hermes.client.protect;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Dialect;
import hermes.client.jdbc.LockWaits;
import hermes.client.jdbc.Sql;
import hermes.client.plan.Subject;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** The columns that a conversion adds. They are invisible, so a star and a list of values mean what they meant. */
record WorkingColumns(LockWaits waits, Subject subject) {
    private static final String INSTANT = "ALGORITHM = INSTANT";
    private static final String ONLINE = "ALGORITHM = INPLACE, LOCK = NONE";
    private static final String COPY = "ALGORITHM = COPY";

    /** The server cannot alter this table in the way that was asked for. */
    private static final Set<Integer> OTHER_ALGORITHM = Set.of(1845, 1846, 4080, 4092);

    void add() throws SQLException {
        String key = Schema.ADDED_KEY;
        if (subject.entry().key().contains(key) && !subject.definition().has(key)) {
            alter(
                    "ADD COLUMN " + key + " BIGINT UNSIGNED NOT NULL AUTO_INCREMENT INVISIBLE, ADD UNIQUE KEY " + key
                            + " (" + key + ")",
                    COPY);
        }
        List<String> clauses = new ArrayList<>();
        for (Declared.Secret column : subject.entry().declared().columns()) {
            String name = workingFor(column.name());
            if (move().columns().contains(column.name())
                    && !subject.definition().has(name)) {
                String type = move().encrypting() ? "BINARY(48)" : column.type();
                clauses.add("ADD COLUMN " + Sql.quote(name) + " " + type + " NULL INVISIBLE");
            }
        }
        if (!clauses.isEmpty()) {
            alter(String.join(", ", clauses), INSTANT, ONLINE, COPY);
        }
    }

    /** Those that the switch has not put to use. */
    void drop() throws SQLException {
        List<String> spare = new ArrayList<>();
        if (!subject.hasSwitched()) {
            move().columns().forEach(column -> spare.add(workingFor(column)));
        }
        if (subject.present().columns().isEmpty()) {
            spare.add(Schema.ADDED_KEY);
        }
        List<String> clauses = spare.stream()
                .filter(subject.definition()::has)
                .map(name -> "DROP COLUMN " + Sql.quote(name))
                .toList();
        if (!clauses.isEmpty()) {
            // A column that is dropped instantly leaves its bytes in the pages.
            alter(String.join(", ", clauses) + ", FORCE", ONLINE, COPY);
        }
    }

    private String workingFor(String column) {
        return move().encrypting() ? Schema.stored(column) : subject.entry().plainCopy(column);
    }

    private CellEntry.Move move() {
        return Objects.requireNonNull(subject.entry().move());
    }

    /** In the first of these ways that the server has for this table. */
    private void alter(String clauses, String... ways) throws SQLException {
        for (int i = 0; i < ways.length; i++) {
            String statement = "ALTER TABLE " + Sql.quote(waits.table()) + " " + clauses + ", " + ways[i];
            try {
                waits.sql().session().rebuilding(() -> {
                    waits.execute(Dialect.DEFAULT, statement);
                    return true;
                });
                return;
            } catch (SQLException e) {
                if (i == ways.length - 1 || !OTHER_ALGORITHM.contains(e.getErrorCode())) {
                    throw e;
                }
            }
        }
    }
}
