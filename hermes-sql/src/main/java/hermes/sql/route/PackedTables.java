package hermes.sql.route;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.run.Execution;
import hermes.sql.run.packs.Moment;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What statements that name no amount can still do to a packed table. */
final class PackedTables {
    private PackedTables() {}

    /**
     * The catalogue has each encrypted column's place as a number. If that shifted, a row of values would put an amount
     * into a plain column.
     */
    static void requireSamePlaces(Mentions mentions) throws SqlException {
        Source source = mentions.source();
        for (Map.Entry<Integer, Relation> mention : mentions.found().entrySet()) {
            if (!source.has(0, "ALTER")
                    || !(mention.getValue() instanceof Relation.Table table)
                    || mentions.follows(mention.getKey(), "REFERENCES")) {
                continue;
            }
            Field.Packing packing = table.packing();
            for (int i = 0; packing != null && i < source.tokens().size(); i++) {
                String name = source.tokens().get(i).value();
                int verb = mentions.follows(i, "EXISTS") ? i - 2 : i;
                verb -= mentions.follows(verb, "COLUMN") ? 1 : 0;
                if (source.has(i, "FIRST")
                        || source.has(i, "AFTER")
                        || (mentions.follows(verb, "DROP")
                                && beforeAmounts(table).contains(name))
                        || (mentions.follows(verb, "DROP", "RENAME", "CHANGE")
                                && (name.equalsIgnoreCase(packing.keyColumn())
                                        || name.equalsIgnoreCase(Schema.PACK)))) {
                    throw Refusal.PACKED.of("an ALTER TABLE that moves a column, or takes away the key,");
                }
            }
        }
    }

    /** Before an UPDATE that the server does alone, after which a transaction sees the latest form of its rows. */
    static void noteUpdate(Execution execution, Source source) throws SqlException, IOException {
        SessionState state = execution.server().state();
        if ((state.inTransaction() || !state.autocommit())
                && Mentions.of(source, execution.shared(), execution.database()).found().values().stream()
                        .anyMatch(Relation::isPacked)) {
            new Moment(execution).noteMixed();
        }
    }

    private static Set<String> beforeAmounts(Relation.Table table) {
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        Set<String> before = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (Field field : table.fields()) {
            seen.add(field.name());
            if (field instanceof Field.Encrypted) {
                before.addAll(seen);
            }
        }
        return before;
    }
}
