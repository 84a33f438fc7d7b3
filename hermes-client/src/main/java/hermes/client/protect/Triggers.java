package hermes.client.protect;

import hermes.client.catalogue.CellEntry;
import hermes.client.definition.TriggerDefinition;
import hermes.client.jdbc.Dialect;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.plan.Subject;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;

/**
 * Keeps a table's UPDATE triggers from firing for the copy, while they go on firing for everyone else. The table must
 * be locked. A trigger cannot be replaced in one statement, and a lock dies with its session; so for that moment a
 * fence stands, a trigger that fails every update. No update is then acknowledged without its triggers.
 */
record Triggers(Subject subject) {
    /** Whether {@link #mute} has anything to do. */
    boolean fireOnUpdate() throws SQLException {
        return !ofUpdate(subject.triggers()).isEmpty();
    }

    /** For this session, by a secret, so that nobody else can get past them. */
    void mute() throws SQLException {
        Sql sql = subject.sql();
        sql.executeDirectly("SET " + TriggerDefinition.VARIABLE + " = '" + UUID.randomUUID() + "'");
        String hash = sql.list(
                        "SELECT SHA2(" + TriggerDefinition.VARIABLE + ", 256)", List.of(), row -> row.getString(1))
                .get(0);
        replace(ofUpdate(subject.triggers()), List.of(), trigger -> trigger.muted(hash));
    }

    /** Whether {@link #restore} has anything to do. */
    boolean needRestoring(boolean switched) throws SQLException {
        List<String> lost = lost(switched);
        return found().stream().anyMatch(each -> each.isFence() || each.isMuted() || lost.contains(each.name()));
    }

    /** @param switched whether the plaintext is gone, and with it the triggers that use it */
    void restore(boolean switched) throws SQLException {
        List<String> lost = lost(switched);
        if (needRestoring(switched)) {
            replace(
                    ofUpdate(subject.triggers()),
                    lost,
                    trigger -> trigger.trigger().statement());
        }
    }

    private void replace(List<TriggerDefinition> triggers, List<String> lost, Function<TriggerDefinition, String> form)
            throws SQLException {
        Sql sql = subject.sql();
        List<String> present = found().stream().map(TriggerDefinition::name).toList();
        String fence = TriggerDefinition.FENCE + subject.entry().id().substring(24);
        if (!triggers.isEmpty() && !present.contains(fence)) {
            sql.executeIn(
                    Dialect.DEFAULT,
                    "CREATE TRIGGER " + fence + " BEFORE UPDATE ON "
                            + Sql.quote(subject.entry().table())
                            + " FOR EACH ROW SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT ="
                            + " 'hermes protect or unprotect of this table was interrupted; run it again'");
            try {
                rehearse(
                        triggers.stream()
                                .filter(each -> !lost.contains(each.name()))
                                .toList(),
                        fence + "_trial");
            } catch (SQLException e) {
                Transactions.cleanUp(e, () -> sql.executeDirectly("DROP TRIGGER " + fence));
                throw e;
            }
        }
        for (String name : present) {
            if (lost.contains(name)
                    || name.equals(fence + "_trial")
                    || triggers.stream().anyMatch(each -> each.name().equals(name))) {
                sql.executeDirectly("DROP TRIGGER " + Sql.quote(name));
            }
        }
        for (TriggerDefinition trigger : triggers) {
            if (!lost.contains(trigger.name())) {
                sql.executeIn(trigger.trigger().dialect(), form.apply(trigger));
            }
        }
        if (!triggers.isEmpty() || present.contains(fence)) {
            sql.executeDirectly("DROP TRIGGER " + fence);
        }
    }

    /** No trigger is dropped until it is known that this account can make it again. */
    private void rehearse(List<TriggerDefinition> triggers, String name) throws SQLException {
        for (TriggerDefinition trigger : triggers) {
            subject.sql().executeIn(trigger.trigger().dialect(), trigger.named(name));
            subject.sql().executeDirectly("DROP TRIGGER " + name);
        }
    }

    private List<String> lost(boolean switched) {
        return Objects.requireNonNull(subject.entry().move()).triggers().stream()
                .filter(trigger -> switched && trigger.lost())
                .map(CellEntry.Trigger::name)
                .toList();
    }

    private List<TriggerDefinition> found() throws SQLException {
        return TriggerDefinition.of(subject.sql(), subject.entry().table());
    }

    private static List<TriggerDefinition> ofUpdate(List<CellEntry.Trigger> triggers) {
        return triggers.stream()
                .map(TriggerDefinition::new)
                .filter(TriggerDefinition::firesOnUpdate)
                .toList();
    }
}
