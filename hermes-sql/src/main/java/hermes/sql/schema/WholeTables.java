package hermes.sql.schema;

import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.DamageException;
import hermes.client.inventory.Place;
import hermes.client.inventory.Placeholder;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** DROP TABLE, DROP DATABASE and RENAME TABLE, which the server gets as they are. */
record WholeTables(Changing changing, Source source) {
    Outcome drop() throws SqlException, SQLException, IOException {
        List<Place> tables = new ArrayList<>();
        for (Scan item : items()) {
            tables.add(changing.place(item));
        }
        changing.lock(tables);
        List<Place> damaged = new ArrayList<>();
        for (Place table : tables) {
            try {
                CellEntry entry = changing.entry(table);
                if (entry != null) {
                    changing.expectEnd(table, entry);
                }
            } catch (DamageException e) {
                damaged.add(table);
            }
        }
        return sendAndForget(damaged);
    }

    /** Its catalogue goes with it, so only the owner's records are left to follow. */
    Outcome dropDatabase() throws SqlException, SQLException, IOException {
        Scan in = afterVerb();
        List<Place> tables = changing.catalogue()
                .recorded(Place.of(changing.ignoresCase(), in.name(), "").database());
        changing.lock(tables);
        return sendAndForget(tables);
    }

    Outcome rename() throws SqlException, SQLException, IOException {
        // By the name that each table has after the steps so far.
        Map<Place, Place> origins = new LinkedHashMap<>();
        Set<Place> named = new HashSet<>();
        for (Scan item : items()) {
            Place from = changing.place(item);
            item.skipWait();
            item.expect("TO");
            Place to = changing.place(item);
            Place origin = origins.remove(from);
            origins.put(to, origin == null ? from : origin);
            named.addAll(List.of(from, to));
        }
        changing.lock(named);
        for (Map.Entry<Place, Place> move : origins.entrySet()) {
            Place table = move.getValue();
            Place target = move.getKey();
            if (Placeholder.has(changing.columns(table))) {
                throw Refusal.STATEMENT.of("RENAME of a view");
            }
            CellEntry entry = table.equals(target) ? null : changing.entry(table);
            if (entry != null) {
                requireFree(changing, target, origins.containsValue(target));
                if (origins.containsKey(table)) {
                    // Running applications would send it their amounts before it could be protected.
                    throw Refusal.STATEMENT.of("a RENAME that hands its name to another table");
                }
                changing.expectAt(target, table, entry, entry.key(), entry.declared());
            }
        }
        return changing.send(source.ownText());
    }

    /**
     * No sign could tell one encrypted table from another that takes its name.
     *
     * @param vacated whether the statement also renames what has that name
     */
    static void requireFree(Changing changing, Place target, boolean vacated) throws SqlException, SQLException {
        if (changing.entry(target) != null) {
            throw vacated
                    ? Refusal.STATEMENT.of("a RENAME that hands a name from one such table to another")
                    : Errors.of(1050, "42S01", "Table '" + target.name() + "' already exists");
        }
    }

    private Outcome sendAndForget(List<Place> tables) throws SqlException, SQLException, IOException {
        Outcome outcome = changing.send(source.ownText());
        for (Place table : tables) {
            changing.catalogue().forget(table);
        }
        return outcome;
    }

    private List<Scan> items() throws SqlException {
        return afterVerb().items();
    }

    private Scan afterVerb() throws SqlException {
        Scan in = new Scan(source);
        in.next();
        in.next();
        in.take("IF EXISTS");
        return in;
    }
}
