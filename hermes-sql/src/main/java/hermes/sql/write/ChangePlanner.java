package hermes.sql.write;

import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.finish.Finisher;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.Execution;
import hermes.sql.run.Writing;
import hermes.sql.term.Block;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Rules;
import hermes.sql.write.ChangePlan.Step;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Plans an UPDATE or DELETE. */
final class ChangePlanner {
    private final Writing writing;
    private final Execution execution;
    private final Bound.Change change;
    private final Outputs outputs = new Outputs(0);

    ChangePlanner(Writing writing, Bound.Change change) {
        this.writing = writing;
        this.execution = writing.execution();
        this.change = change;
    }

    /** Whether every assignment reads the row as it was before the first. */
    static boolean isSimultaneous(Rules rules) {
        return rules.modes().contains("SIMULTANEOUS_ASSIGNMENT");
    }

    /** It may err towards yes, as for a name inside a string. */
    static boolean mentions(String sql, String name) {
        return holds(sql, name) || name.matches("(?s).*[`\"].*");
    }

    /** Whether the part is in the text, and not just inside a word of it. */
    static boolean holds(String sql, String part) {
        return Pattern.compile(
                        "(?<![\\w$])" + Pattern.quote(part) + "(?![\\w$])",
                        Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
                .matcher(sql)
                .find();
    }

    ChangePlan plan() throws SqlException, IOException {
        if (change.joined() && !isSimultaneous(execution.rules())) {
            requireOldValues();
        }

        for (Bound.Part part : change.parts()) {
            requireOneStep(part.settings());
        }
        List<ChangePlan.Part> parts = new ArrayList<>();
        for (Bound.Part part : change.parts()) {
            parts.add(part(part));
        }
        requireSafe(parts);
        int time = outputs.add(Term.Opaque.column(Writing.TIME));
        return new ChangePlan(
                plan(outputs.list()),
                time,
                parts,
                change.joined(),
                !change.rows().order().isEmpty());
    }

    private ReadPlan plan(List<Block.Output> list) throws SqlException, IOException {
        return execution.planner().part(change.rows().extended(list, List.of()));
    }

    private ChangePlan.Part part(Bound.Part part) throws SqlException, IOException {
        Bound.Target target = part.target();
        Relation.Table table = Definition.complete(writing, target);
        if (table.rowKey().isEmpty()) {
            throw Refusal.WRITE.of("a change of " + table.name() + ", which has no primary key,");
        }
        RowLocator locator = RowLocator.of(table, target.alias());
        int key = outputs.list().size();
        locator.selected().forEach(sql -> outputs.add(Term.Opaque.column(sql)));
        Map<Term.Cell, Integer> cells = new LinkedHashMap<>();
        for (Setting setting : part.settings()) {
            if (setting instanceof Setting.Secret secret) {
                Stream.concat(Stream.of(secret.column()), Amounts.checkedBy(target).stream())
                        .forEach(cell -> cells.computeIfAbsent(cell, outputs::add));
            }
        }
        List<Step> steps = new ArrayList<>();
        boolean divisible = true;
        for (Setting setting : part.settings()) {
            if (setting instanceof Setting.Plain plain) {
                steps.add(plain(table, plain));
                divisible &= !locator.isNamedIn(plain.column())
                        && !(steps.get(steps.size() - 1) instanceof Step.Plain own
                                && (mentions(own.sql(), "SELECT")
                                        || own.sql().matches("(?is).*\\bRAND ?\\( ?[^) ].*")));
            } else {
                steps.add(secret(part, steps.size()));
            }
        }
        return new ChangePlan.Part(
                target, locator, key, cells, change.joined() ? keysLast(part, steps, locator) : steps, divisible);
    }

    /** A carried value finds its row by the key, which must still have its old value then. */
    private static List<Step> keysLast(Bound.Part part, List<Step> steps, RowLocator locator) throws SqlException {
        List<Step> others = new ArrayList<>();
        List<Step> carried = new ArrayList<>();
        List<Step> constant = new ArrayList<>();
        for (int i = 0; i < steps.size(); i++) {
            Step step = steps.get(i);
            boolean setsKey =
                    part.settings().get(i) instanceof Setting.Plain plain && locator.isNamedIn(plain.column());
            (!setsKey ? others : step instanceof Step.Carried ? carried : constant).add(step);
        }
        if (carried.size() > 1) {
            throw Refusal.WRITE.of("a joined UPDATE of several columns of a key");
        }
        return Stream.of(others, carried, constant).flatMap(List::stream).toList();
    }

    private Step plain(Relation.Table table, Setting.Plain setting) throws SqlException, IOException {
        Term value = setting.value();
        if (value.isPlain() && (!change.joined() || !value.has(Term.Trait.COLUMN))) {
            return new Step.Plain(setting.sql());
        }
        Column column = Finisher.describe(execution, plan(List.of(Block.Output.unnamed(value))))
                .get(0);
        String type = Definition.typeOf(table, setting.column());
        int place = outputs.add(value);
        Carrier carrier = new Carrier.Choice(value, place, column, type, outputs, false).carrier();
        if (carrier.replaces(place, value)) {
            outputs.drop(place);
        }
        return new Step.Carried(setting.column(), carrier);
    }

    /** The proxy follows the assignments to amounts itself. What a plain one has done, only the server can say. */
    private Step secret(Bound.Part part, int place) throws SqlException, IOException {
        Setting.Secret secret = (Setting.Secret) part.settings().get(place);
        Term value = secret.value();
        Field.Encrypted field = secret.column().field();
        List<Setting.Plain> plain = plainOnes(part.settings());
        if (isSimultaneous(execution.rules())
                && part.settings().subList(0, place).stream()
                        .anyMatch(other -> other instanceof Setting.Secret earlier
                                && earlier.column().equals(secret.column()))) {
            throw Errors.of(
                    4140,
                    "HY000",
                    "The column " + Quoting.name(part.target().alias(), field.name())
                            + " cannot be changed more than once in a single UPDATE statement");
        } else if (plain.stream()
                .anyMatch(other ->
                        other.value().isPlain() && mentions(other.value().text(), field.stored()))) {
            throw Refusal.ASSIGNMENT_ORDER.of("whether " + field.name() + " is NULL");
        } else if (value == null) {
            return new Step.Secret(secret.column(), null, List.of());
        } else if (plain.stream().anyMatch(other -> other.value().has(Term.Trait.STATEFUL))
                && value.has(Term.Trait.WILD)) {
            throw Refusal.ASSIGNMENT_ORDER.of("a variable");
        }
        boolean follows = place > 0 && !change.joined() && !isSimultaneous(execution.rules());
        if (follows && value.all().anyMatch(term -> term instanceof Term.Stored && term.has(Term.Trait.COLUMN))) {
            // It keeps its old value until the row is written.
            throw Refusal.ASSIGNMENT_ORDER.of("a generated column");
        }
        if (follows
                && part.settings().subList(0, place).stream()
                        .anyMatch(other -> other instanceof Setting.Secret earlier
                                && plainTexts(value).stream()
                                        .anyMatch(sql -> mentions(
                                                sql, earlier.column().field().stored())))) {
            // In a subquery or a view's column the server makes that test, on the old cell.
            throw Refusal.ASSIGNMENT_ORDER.of("whether an amount is NULL");
        }
        List<Term> traced = List.of();
        if (follows && readsAssigned(part, plainOnes(part.settings().subList(0, place)), value)) {
            Trace.requireRepeatable(plain.stream());
            ReadPlan plan = plan(List.of(Block.Output.unnamed(Outputs.hidden(value))));
            Term split = ((ReadPlan.Result.Computed) plan.results().get(0)).term();
            // A plain subquery becomes the proxy's only in the plan, if it has a constant.
            if (value.has(Term.Trait.STATEFUL) || split.all().anyMatch(Term.Subquery.class::isInstance)) {
                throw Refusal.ASSIGNMENT_ORDER.of("a plain column for " + field.name());
            }
            traced =
                    split.all().filter(Term.Opaque.class::isInstance).distinct().toList();
        }
        return new Step.Secret(secret.column(), outputs.addAmount(value), traced);
    }

    private boolean readsAssigned(Bound.Part part, List<Setting.Plain> before, Term value)
            throws SqlException, IOException {
        List<String> read = plainTexts(value);
        if (before.isEmpty() || read.isEmpty()) {
            return false;
        }
        return before.stream().anyMatch(setting -> read.stream().anyMatch(sql -> mentions(sql, setting.column())))
                || Definition.of(writing, part.target().table()).generated().stream()
                        .anyMatch(column -> read.stream().anyMatch(sql -> mentions(sql, column)));
    }

    /** The condition and the amounts are worked out as the rows are read, and the plain values as they are written. */
    private void requireOneStep(List<Setting> settings) throws SqlException {
        List<Term> plain =
                plainOnes(settings).stream().map(Setting.Plain::value).toList();
        List<Term> amounts = settings.stream()
                .filter(Setting.Secret.class::isInstance)
                .flatMap(setting -> Stream.ofNullable(((Setting.Secret) setting).value()))
                .toList();
        if (change.joined()
                && Stream.concat(plain.stream(), amounts.stream())
                        .anyMatch(value -> value.has(Term.Trait.STATEFUL) && value.has(Term.Trait.COLUMN))) {
            throw Refusal.VARIABLE.of("the rows of a joined UPDATE");
        } else if (amounts.stream().anyMatch(Effects::areConditional)
                || Stream.concat(amounts.stream(), change.rows().where().stream())
                        .anyMatch(read -> plain.stream().anyMatch(written -> Effects.clash(read, written)))) {
            throw Refusal.VARIABLE.of("the parts of an UPDATE");
        }
    }

    /** In a join, whether an assignment sees those before it depends on the server's plan. */
    private void requireOldValues() throws SqlException {
        for (Bound.Part part : change.parts()) {
            for (int i = 0; i < part.settings().size(); i++) {
                for (Bound.Part other : change.parts()) {
                    List<Setting> later = other.settings()
                            .subList(
                                    other.equals(part) ? i + 1 : 0,
                                    other.settings().size());
                    for (Setting reader : later) {
                        requireUnread(part.target(), part.settings().get(i), reader);
                    }
                }
            }
        }
    }

    private static void requireUnread(Bound.Target target, Setting setting, Setting reader) throws SqlException {
        Term value = reader instanceof Setting.Plain plain ? plain.value() : ((Setting.Secret) reader).value();
        if (value == null) {
            return;
        }
        String column = setting instanceof Setting.Plain plain
                ? plain.column()
                : ((Setting.Secret) setting).column().field().name();
        String stored = setting instanceof Setting.Secret secret
                ? secret.column().field().stored()
                : column;
        String alias = Pattern.quote(target.alias());
        // A name after another table's is that table's column.
        String others = "(?i)(?<![\\w$`\"])(?![`\"]?" + alias
                + "[`\"]? ?\\.)[`\"]?[\\w$]+[`\"]? ?\\. ?[`\"]?[\\w$]+[`\"]?(?! ?[\\w$`\"]*\\.)";
        if ((setting instanceof Setting.Secret secret && value.all().anyMatch(secret.column()::equals))
                || plainTexts(value).stream().anyMatch(sql -> mentions(sql.replaceAll(others, ""), stored))) {
            throw Refusal.ASSIGNMENT_ORDER.of(column + " in a joined UPDATE");
        }
    }

    /** The server sees only the second step, which always names keys. */
    private void requireSafe(List<ChangePlan.Part> parts) throws SqlException {
        if (execution.variables().safeUpdates()
                && !change.rows().limit().isGiven()
                && change.rows().where().stream().noneMatch(term -> usesKey(term, parts))) {
            throw Errors.of(
                    1175,
                    "HY000",
                    "You are using safe update mode and you tried to update a table without a WHERE that"
                            + " uses a KEY column");
        }
    }

    private boolean usesKey(Term test, List<ChangePlan.Part> parts) {
        List<Term> operands = test.operands();
        if (test instanceof Term.Call call && call.name().equals("OR")) {
            return operands.stream().allMatch(operand -> usesKey(operand, parts));
        } else if (test instanceof Term.Call call && call.name().equals("AND")) {
            return operands.stream().anyMatch(operand -> usesKey(operand, parts));
        }
        // A variable or a subquery serves as a constant does.
        List<Term> columns = operands.stream()
                .filter(operand ->
                        plainTexts(operand).stream().anyMatch(sql -> !sql.matches("(?is)[( ]*(@|SELECT\\b).*")))
                .toList();
        return test.isPlain()
                && Shipping.isComparison(test)
                && (columns.size() == 1 || change.joined())
                && columns.stream()
                        .anyMatch(term -> term instanceof Term.Opaque column
                                && parts.stream().allMatch(part -> isKey(part, column.text())));
    }

    private static boolean isKey(ChangePlan.Part part, String column) {
        Field.Packing packing = part.target().table().packing();
        return part.locator().isNamedIn(column) || (packing != null && mentions(column, packing.keyColumn()));
    }

    private static List<String> plainTexts(Term value) {
        return value.all()
                .filter(term -> term.isPlain() && term.operands().isEmpty() && term.has(Term.Trait.COLUMN))
                .map(Term::text)
                .toList();
    }

    private static List<Setting.Plain> plainOnes(List<Setting> settings) {
        return settings.stream()
                .filter(Setting.Plain.class::isInstance)
                .map(Setting.Plain.class::cast)
                .toList();
    }
}
