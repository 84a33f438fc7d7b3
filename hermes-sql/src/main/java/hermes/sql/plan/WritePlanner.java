package hermes.sql.plan;

import hermes.client.inventory.Field;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Block;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.bind.Term;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Rules;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Plans writes. */
public record WritePlanner(Planner planner) {
    /** Gives the statement with split values, which must all be constants. */
    public Bound.Insert insert(Bound.Insert insert) throws SqlException, IOException {
        List<List<Setting>> rows = new ArrayList<>();
        for (List<Setting> row : insert.rows()) {
            List<Setting> settings = new ArrayList<>();
            for (Setting setting : row) {
                if (setting instanceof Setting.Secret secret && secret.value() != null) {
                    if (secret.value().all().anyMatch(Term::isInput)) {
                        throw Refusal.STORED_VALUE.of("a value that the server must work out");
                    }
                    settings.add(new Setting.Secret(secret.column(), Splitter.ROWS.value(secret.value())));
                } else {
                    settings.add(setting);
                }
            }
            rows.add(settings);
        }
        return new Bound.Insert(split(insert.target()), insert.head(), rows, insert.tail(), insert.returned());
    }

    /** The statement that the server is sent, given SQL for the values of each row. */
    public static String sql(Bound.Insert insert, List<String> rows) {
        String columns = insert.rows().get(0).stream()
                .map(setting -> setting instanceof Setting.Secret secret
                        ? Quoting.name(secret.column().field().stored())
                        : ((Setting.Plain) setting).column())
                .collect(Collectors.joining(", "));
        return (insert.head() + " (" + columns + ") VALUES (" + String.join("), (", rows) + ") " + insert.tail())
                .strip();
    }

    public ChangePlan change(Bound.Change change) throws SqlException, IOException {
        Bound.Target target = split(change.target());
        RowLocator key = RowLocator.of(target.table(), target.alias());
        requireOwnOrder(change.settings());
        List<Setting.Secret> assignments = new ArrayList<>();
        List<Setting.Plain> plain = new ArrayList<>();
        Set<Term> inputs = new LinkedHashSet<>();
        for (Setting setting : change.settings()) {
            if (setting instanceof Setting.Secret secret) {
                Term value = secret.value() == null ? null : Splitter.ROWS.value(secret.value());
                assignments.add(new Setting.Secret(secret.column(), value));
                inputs.add(secret.column());
                Stream.ofNullable(value)
                        .flatMap(Term::all)
                        .filter(Term::isInput)
                        .forEach(inputs::add);
            } else {
                plain.add((Setting.Plain) setting);
            }
        }
        if (!assignments.isEmpty()) {
            target.checks()
                    .forEach(check ->
                            check.condition().all().filter(Term::isInput).forEach(inputs::add));
        }
        List<Term> outputs = new ArrayList<>();
        key.selected().forEach(sql -> outputs.add(Term.Opaque.column(sql)));
        outputs.add(Term.Opaque.column("CAST(CAST(@@timestamp AS DECIMAL(20, 6)) AS BINARY)"));
        outputs.addAll(inputs);
        return new ChangePlan(
                target,
                planner.part(
                        Block.rows(outputs, "FROM " + change.table(), change.where(), change.order(), change.limit())),
                key,
                List.copyOf(inputs),
                assignments,
                plain.stream()
                        .map(setting ->
                                setting.column() + " = " + setting.value().sql())
                        .toList(),
                change.head(),
                !change.order().isEmpty(),
                plain.stream()
                        .noneMatch(setting -> key.isNamedIn(setting.column())
                                || mentions(setting.value().text(), "SELECT")
                                || setting.value().text().matches("(?is).*RAND ?\\( ?[^) ].*")));
    }

    /**
     * Each side's assignments keep their order, but neither side sees the other's new values. Any plain column may be
     * generated from one that is set, so after a plain assignment an encrypted one may read none.
     */
    private void requireOwnOrder(List<Setting> settings) throws SqlException {
        Rules rules = planner.settings().rules();
        List<Term> plain = settings.stream()
                .filter(Setting.Plain.class::isInstance)
                .map(setting -> ((Setting.Plain) setting).value())
                .toList();
        boolean afterPlain = false;
        boolean afterSecret = false;
        for (Setting setting : settings) {
            if (!(setting instanceof Setting.Secret secret)) {
                afterPlain = !isSimultaneous(rules);
                continue;
            }
            List<Term> parts =
                    Stream.ofNullable(secret.value()).flatMap(Term::all).toList();
            Field.Encrypted field = secret.column().field();
            if (plain.stream().anyMatch(value -> mentions(value.text(), field.stored()))) {
                throw Refusal.ASSIGNMENT_ORDER.of("whether " + field.name() + " is NULL");
            } else if (plain.stream().anyMatch(value -> value.has(Term.Trait.STATEFUL))
                    && parts.stream().anyMatch(part -> part.has(Term.Trait.WILD))) {
                throw Refusal.ASSIGNMENT_ORDER.of("a variable");
            } else if (afterPlain
                    && parts.stream().anyMatch(part -> part instanceof Term.Opaque && part.has(Term.Trait.COLUMN))) {
                throw Refusal.ASSIGNMENT_ORDER.of("a plain column for " + field.name());
            } else if (afterSecret && rules.mariadb() && parts.stream().anyMatch(Term.Stored.class::isInstance)) {
                // There it keeps its old value until the row is written.
                throw Refusal.ASSIGNMENT_ORDER.of("a generated column");
            }
            afterSecret = true;
        }
    }

    /** Whether every assignment reads the row as it was before the first. */
    public static boolean isSimultaneous(Rules rules) {
        return rules.modes().contains("SIMULTANEOUS_ASSIGNMENT");
    }

    /** It may err towards yes, as for a name inside a string. */
    static boolean mentions(String sql, String name) {
        return Pattern.compile(
                                "(?<![\\w$])" + Pattern.quote(name) + "(?![\\w$])",
                                Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
                        .matcher(sql)
                        .find()
                || name.matches("(?s).*[`\"].*");
    }

    private static Bound.Target split(Bound.Target target) throws SqlException, IOException {
        List<Bound.Check> checks = new ArrayList<>();
        for (Bound.Check check : target.checks()) {
            checks.add(new Bound.Check(check.name(), local(check.condition())));
        }
        return new Bound.Target(target.table(), target.alias(), target.ignore(), checks);
    }

    /** A check is on values that the server has not seen yet, so no part of it can be the server's. */
    public static Term local(Term check) throws SqlException {
        if (check instanceof Term.Opaque) {
            throw Refusal.OPERATION.of("this function, or a plain column in a check,");
        }
        return check.withOperands(WritePlanner::local);
    }
}
