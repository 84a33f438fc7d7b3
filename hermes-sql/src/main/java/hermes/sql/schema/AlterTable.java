package hermes.sql.schema;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.definition.TableDefinition;
import hermes.client.inventory.Place;
import hermes.client.inventory.Placeholder;
import hermes.client.inventory.Relation;
import hermes.client.jdbc.RowKey;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.text.Encoding;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** ALTER TABLE and DROP INDEX: reads the statement, and has the catalogue follow its {@link Alteration}. */
record AlterTable(Changing changing, Source source) {
    Outcome alter() throws SqlException, SQLException, IOException {
        Scan in = new Scan(source);
        boolean ignore = in.until("TABLE").contains("IGNORE");
        in.next();
        in.take("IF EXISTS");
        Place table = changing.place(in);
        in.skipWait();
        String head = in.textSince(0);
        List<Clause> clauses = new ArrayList<>();
        for (Scan item : in.until("PARTITION BY", "REMOVE PARTITIONING").items()) {
            clauses.addAll(Clause.read(item));
        }
        Place target = table;
        for (Clause clause : clauses) {
            target = clause.kind() == Clause.Kind.RENAME_TABLE ? changing.place(clause.body()) : target;
        }
        changing.lock(List.of(table, target));
        CellEntry entry = changing.entry(table);
        requireOthersUntouched(table, clauses);
        if (entry == null) {
            return changing.send(source.ownText());
        } else if (ignore) {
            throw Refusal.STATEMENT.of("ALTER IGNORE TABLE");
        }
        Alteration alteration = alteration(table, entry, clauses);
        alteration.requireNoSecret(in);
        String statement = head + " " + String.join(", ", alteration.sent()) + " " + in.text();
        expect(table, target, entry, alteration);
        return counted(changing.send(statement, alteration.rules()), target, alteration);
    }

    /**
     * The count is that of the rows which the server copies, and a plain table is copied for other changes than cells.
     */
    private Outcome counted(Outcome outcome, Place table, Alteration alteration) throws IOException {
        long rows = alteration.copiesOnlyForCells() ? 0 : outcome.affectedRows();
        if (alteration.goesThroughRows()) {
            try {
                rows = Long.parseLong(
                        changing.ask("(SELECT COUNT(*) FROM " + Quoting.name(table.database(), table.name()) + ")"));
                // Without autocommit, counting has begun a transaction.
                SchemaStatements.commit(changing.execution());
            } catch (SqlException denied) {
                // The change has been made, so the statement must not fail.
                return outcome;
            }
        }
        String info = Encoding.UTF_8.decode(outcome.info()).replaceFirst("\\d+", Long.toString(rows));
        return new Outcome(
                rows,
                outcome.insertId(),
                outcome.warnings(),
                outcome.status(),
                Bytes.utf8(info),
                outcome.stateChanges());
    }

    Outcome dropIndex() throws SqlException, SQLException, IOException {
        Scan in = new Scan(source);
        in.expect("DROP INDEX");
        in.take("IF EXISTS");
        String index = in.name();
        in.expect("ON");
        Place table = changing.place(in);
        changing.lock(List.of(table));
        CellEntry entry = changing.entry(table);
        if (entry == null) {
            return changing.send(source.ownText());
        }
        Alteration alteration = alteration(
                table,
                entry,
                List.of(new Clause(
                        Clause.Kind.DROP_INDEX,
                        index,
                        "",
                        false,
                        "DROP INDEX " + Quoting.name(index),
                        in.until("ALGORITHM", "LOCK", "WAIT", "NOWAIT"),
                        null)));
        if (!alteration.concernsProxies()) {
            return changing.send(source.ownText());
        }
        // The entry gets another key, and only an ALTER TABLE can leave a sign of that.
        expect(table, table, entry, alteration);
        return changing.send("ALTER TABLE " + Quoting.name(table.database(), table.name()) + " "
                + String.join(", ", alteration.sent()));
    }

    private Alteration alteration(Place table, CellEntry entry, List<Clause> clauses)
            throws SqlException, SQLException, IOException {
        // It fails if the table is damaged, and lets the server's errors name the declared columns.
        changing.execution().forgetTables();
        Relation relation = changing.execution().relation(table.database(), table.name());
        TableDefinition definition = changing.catalogue().read(sql -> TableDefinition.read(sql, table));
        Alteration alteration = new Alteration(
                changing,
                entry,
                definition,
                clauses,
                changing.catalogue().read(sql -> RowKey.all(sql, table.database(), table.name(), definition.traits())));
        for (NewCheck check : alteration.addedChecks()) {
            check.requireEnforceable(changing.execution(), (Relation.Table) Objects.requireNonNull(relation));
        }
        return alteration;
    }

    private void expect(Place table, Place target, CellEntry entry, Alteration alteration)
            throws SqlException, SQLException {
        Declared after = alteration.declared();
        if (after.columns().isEmpty()) {
            changing.expectEnd(table, entry);
        } else if (!target.equals(table)) {
            WholeTables.requireFree(changing, target, false);
            changing.expectAt(target, table, entry, alteration.key(), after);
        } else if (alteration.concernsProxies()) {
            changing.expect(table, entry, alteration.sign(), alteration.key(), after);
        }
    }

    /** These would move rows between an encrypted table and another. */
    private void requireOthersUntouched(Place table, List<Clause> clauses) throws SqlException, SQLException {
        for (Clause clause : clauses) {
            Scan body = clause.body();
            if (clause.kind() == Clause.Kind.OTHER && body.sees("EXCHANGE", "CONVERT PARTITION", "CONVERT TABLE")) {
                throw Refusal.STATEMENT.of("an exchange of partitions");
            }
        }
        if (Placeholder.has(changing.columns(table))) {
            throw Refusal.STATEMENT.of("ALTER TABLE of a view");
        }
    }
}
