package hermes.client.plan;

import hermes.client.catalogue.CellCatalogue;
import hermes.client.catalogue.CellEntry;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.definition.ColumnGrant;
import hermes.client.definition.Grants;
import hermes.client.definition.TriggerDefinition;
import hermes.client.inventory.Place;
import hermes.client.layout.Phrase;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/** Whether this account can see and do all that a conversion needs, and what becomes of others' grants on columns. */
record RightsVerdicts(Subject subject, Grants grants, Findings findings) {
    static RightsVerdicts of(Subject subject, Findings findings) throws SQLException {
        return new RightsVerdicts(subject, Grants.read(subject.sql()), findings);
    }

    /** Without TRIGGER the server would hide the table's triggers, and the copy would fire them. */
    void account(List<CellEntry.Trigger> triggers, List<Declared.View> views) throws SQLException {
        String database = subject.place().database();
        require(subject.place(), "SELECT", "INSERT", "UPDATE", "CREATE", "ALTER", "TRIGGER");
        require(new Place(database, CellCatalogue.TABLE), "SELECT", "INSERT", "UPDATE", "CREATE");
        require(new Place(database, ""), "LOCK TABLES");
        for (Declared.View view : views) {
            require(subject.place().beside(subject.ignoresCase(), view), "SELECT", "CREATE VIEW", "DROP");
            requireDefiner("view " + view.name(), view.head());
        }
        for (CellEntry.Trigger trigger : triggers) {
            TriggerDefinition definition = new TriggerDefinition(trigger);
            if (definition.firesOnUpdate()) {
                requireDefiner("trigger " + trigger.name(), definition.definer());
                if (!grants.actsForOthers()
                        && subject.sql().number("SELECT @@log_bin AND NOT @@log_bin_trust_function_creators") == 1) {
                    findings.obstacle("trigger " + trigger.name(), "with a binary log, making it anew needs SUPER");
                }
            }
        }
    }

    /** The server lists only what an account has rights on, and says nothing of the rest. */
    void sight() {
        List<String> lacking = Stream.of("SELECT", "SHOW VIEW", "TRIGGER", "EVENT")
                .filter(privilege -> !grants.has(privilege, new Place("", "")))
                .toList();
        if (!lacking.isEmpty()) {
            findings.note(
                    "this account",
                    "lacks " + String.join(", ", lacking) + " on *.*, so the plan misses any view, program, foreign"
                            + " key or grant that the server hides from it");
        }
    }

    void columnGrants(List<String> columns, List<String> generated, boolean encrypting) throws SQLException {
        for (ColumnGrant grant : ColumnGrant.on(subject.sql(), subject.place())) {
            String name = "grant of " + grant.privilege() + " (" + grant.column() + ") to " + grant.grantee();
            if (Declared.has(generated, grant.column())) {
                findings.note(name, "stays, but reading the column needs rights on those that it is computed from");
            }
            for (String column : columns) {
                String target = encrypting ? Schema.stored(column) : column;
                if (!grant.column().equalsIgnoreCase(encrypting ? column : Schema.stored(column))) {
                    continue;
                }
                if (grants.mayMove(grant)) {
                    findings.note(name, "moves to " + target);
                } else if (encrypting) {
                    findings.loss(name, "this account may not move it; have someone run " + grant.grantOn(target));
                } else {
                    findings.note(name, "this account may not move it; have someone run " + grant.grantOn(target));
                }
            }
        }
    }

    private void require(Place place, String... privileges) {
        List<String> lacking =
                Stream.of(privileges).filter(each -> !grants.has(each, place)).toList();
        if (!lacking.isEmpty()) {
            findings.obstacle(
                    "this account",
                    "needs " + String.join(", ", lacking) + " on " + place
                            + (place.name().isEmpty() ? "*" : ""));
        }
    }

    private void requireDefiner(String name, String clause) throws SQLException {
        Phrase phrase = Phrase.of(clause);
        int at = phrase.find("DEFINER", "=") + 2;
        String definer = phrase.at(at).bare()
                + (phrase.at(at + 1).is("@") ? "@" + phrase.at(at + 2).bare() : "");
        if (!grants.actsForOthers()
                && !subject.sql()
                        .list("SELECT CURRENT_USER()", List.of(), row -> row.getString(1))
                        .contains(definer)) {
            findings.obstacle(name, "its definer is " + definer + "; use that account, or one with SUPER");
        }
    }
}
