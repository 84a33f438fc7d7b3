package hermes.client.definition;

import hermes.client.catalogue.CellEntry;
import hermes.client.jdbc.Dialect;
import hermes.client.jdbc.Sql;
import hermes.client.layout.Phrase;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A trigger's CREATE TRIGGER, and the forms that it takes while a table's values are copied. */
public record TriggerDefinition(CellEntry.Trigger trigger) {
    /** The variable by which the copying session is known. */
    public static final String VARIABLE = "@hermes_copying";

    /** What the name starts with of the trigger that stops all updates while the others are exchanged. */
    public static final String FENCE = "hermes_fence_";

    /** Those of a table, in the order in which they fire. */
    public static List<TriggerDefinition> of(Sql sql, String table) throws SQLException {
        List<TriggerDefinition> all = new ArrayList<>();
        for (String name : sql.list(
                "SELECT trigger_name FROM information_schema.triggers WHERE event_object_schema = DATABASE() AND"
                        + " event_object_table = ? ORDER BY action_order, event_manipulation, action_timing",
                List.of(table),
                row -> row.getString(1))) {
            all.add(sql.show(
                    "SHOW CREATE TRIGGER " + Sql.quote(name),
                    row -> new TriggerDefinition(new CellEntry.Trigger(
                            name,
                            row.getString(3),
                            new Dialect(row.getString(2), row.getString(4), row.getString(5)),
                            false))));
        }
        return all;
    }

    public String name() {
        return trigger.name();
    }

    public boolean isFence() {
        return name().startsWith(FENCE);
    }

    public boolean isMuted() {
        return body().text().startsWith("IF NOT (SHA2(" + VARIABLE);
    }

    public boolean firesOnUpdate() {
        return whole().find("BEFORE|AFTER", "UPDATE", "ON") >= 0;
    }

    public Phrase body() {
        Phrase whole = whole();
        int start = whole.find("FOR", "EACH", "ROW") + 3;
        return whole.from(whole.at(start).is("FOLLOWS|PRECEDES") ? start + 2 : start);
    }

    /** Its DEFINER clause, or nothing. */
    public String definer() {
        Phrase whole = whole();
        int start = whole.find("DEFINER");
        return start < 0 ? "" : whole.part(start, whole.find("TRIGGER")).text();
    }

    /** Its statement under another name. */
    public String named(String other) {
        Phrase whole = whole();
        return "CREATE " + definer() + " TRIGGER " + Sql.quote(other) + " "
                + trigger.statement().substring(whole.start(whole.find("BEFORE|AFTER", "UPDATE", "ON")));
    }

    /** The statement of a trigger that does the same, except in a session whose variable has this hash. */
    public String muted(String hash) {
        Phrase phrase = body();
        int body = phrase.start(0);
        int last = phrase.size() - 1;
        // MySQL keeps the semicolon of a trigger that was one of several statements in a query.
        String statement =
                phrase.at(last).is(";") ? trigger.statement().substring(0, phrase.start(last)) : trigger.statement();
        // The body may end in a comment.
        return statement.substring(0, body) + "IF NOT (SHA2(" + VARIABLE + ", 256) <=> '" + hash + "') THEN "
                + statement.substring(body) + "\n; END IF";
    }

    private Phrase whole() {
        return Phrase.of(trigger.statement(), trigger.dialect()::hasMode);
    }
}
