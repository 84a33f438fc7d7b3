package hermes.sql.finish;

import hermes.proxy.handler.SqlException;
import hermes.sql.plan.ReadPlan;
import hermes.sql.run.Execution;
import hermes.sql.run.Memory;
import hermes.sql.term.Lookup;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.value.Formula;
import hermes.sql.value.Type;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A subquery as a value of the rows around it. It holds its rows by their keys, and finishes them when asked. */
final class Subquery implements Formula {

    private final ReadPlan plan;
    private final Steps steps;
    private final Memory memory;
    private final @Nullable Formula key;
    private final List<Formula> outerArguments;
    private final @Nullable Object[] arguments;
    private final Question question;
    private final Map<@Nullable Object, Bucket> buckets = new HashMap<>();

    /** The rows of one key. */
    private static final class Bucket {
        /** Any row with this key, for the outer columns in it. */
        final @Nullable Object[] blank;

        final List<@Nullable Object[]> rows = new ArrayList<>();
        Question.@Nullable Answer answer;

        Bucket(@Nullable Object[] blank) {
            this.blank = blank;
        }
    }

    Subquery(Execution execution, Feeds feeds, Lookup lookup, List<Formula> operands) throws SqlException {

        plan = feeds.plan();
        memory = execution.memory();
        int first = lookup.keyed() == null ? 0 : 1;
        int compared = first + lookup.arguments().size();
        key = first == 0 ? null : operands.get(0);
        outerArguments = operands.subList(first, compared);
        arguments = new Object[outerArguments.size()];
        Map<Term, Formula> given = new HashMap<>();
        for (Term.Argument argument : lookup.arguments()) {
            given.put(
                    argument, new Argument(outerArguments.get(argument.index()).type(), argument.index(), this));
        }
        steps = new Steps(execution, feeds, given);
        question = Question.of(
                execution.formulas(),
                lookup,
                operands.subList(compared, operands.size()),
                steps.values().subList(0, lookup.rows().outputs().size()));
    }

    void load() throws SqlException, IOException {
        if (key == null && arguments.length == 0) {
            Bucket only = new Bucket(new Object[0]);
            only.answer = question.answer(steps.all().within(plan.limit()), memory);
            buckets.put(null, only);
        } else {
            hold(steps.read());
        }
        steps.feed().abandon();
        steps.release();
    }

    private void hold(Rows read) throws SqlException, IOException {
        List<Formula> values = steps.values();
        Formula ownKey = key == null ? null : values.get(values.size() - 2);
        if (ownKey == null) {
            buckets.put(null, new Bucket(steps.blank()));
        }
        Rows rows = steps.filtered(ownKey == null ? read : noting(read, ownKey, values.get(values.size() - 1)));
        if (ownKey != null && groupsEarly()) {
            rows = steps.groupedBy(ownKey, rows);
        }
        boolean kept = arguments.length == 0
                && plan.having().isEmpty()
                && plan.windows().isEmpty()
                && plan.distinct().isEmpty()
                && plan.sort().isEmpty()
                && plan.limit().offset() == 0;
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
            Bucket bucket = Objects.requireNonNull(buckets.get(ownKey == null ? null : ownKey.value(row)));
            if (!kept || bucket.rows.size() < question.enough()) {
                memory.hold(Memory.sizeOf(Arrays.asList(row)));
                bucket.rows.add(row);
            }
        }
    }

    /** Notes every key, and gives the rows that are real. */
    private Rows noting(Rows read, Formula ownKey, Formula present) {
        return () -> {
            for (@Nullable Object[] row = read.next(); row != null; row = read.next()) {
                Object own = ownKey.value(row);
                if (!buckets.containsKey(own)) {
                    memory.hold(2 * Memory.sizeOf(Arrays.asList(row)));
                    buckets.put(own, new Bucket(row.clone()));
                }
                if (present.value(row) != null) {
                    return row;
                }
            }
            return null;
        };
    }

    private boolean groupsEarly() {
        return plan.grouping() != null && arguments.length == 0;
    }

    @Override
    public Type type() {
        return question.type();
    }

    @Override
    public @Nullable Object value(@Nullable Object[] row) throws SqlException {
        Object wanted = key == null ? null : key.value(row);
        Bucket bucket = key != null && wanted == null ? null : buckets.get(wanted);
        if (bucket == null) {
            throw Errors.failure("a subquery has no answer for a row, which its tables gave only once; try again");
        }
        if (bucket.answer != null) {
            return bucket.answer.value(row);
        }
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = outerArguments.get(i).value(row);
        }
        try (Memory passing = memory.part()) {
            Rows rows = Rows.of(bucket.rows);
            rows = groupsEarly() && !bucket.rows.isEmpty() ? rows : steps.grouped(rows, bucket.blank);
            Question.Answer answer = question.answer(
                    steps.finished(rows).within(plan.limit()), arguments.length == 0 ? memory : passing);
            bucket.answer = arguments.length == 0 ? answer : null;
            return answer.value(row);
        } catch (IOException e) {
            throw new IllegalStateException("held rows are not read from anywhere", e);
        } finally {
            steps.release();
        }
    }

    private record Argument(Type type, int index, Subquery of) implements Formula {
        @Override
        public @Nullable Object value(@Nullable Object[] row) {
            return of.arguments[index];
        }
    }
}
