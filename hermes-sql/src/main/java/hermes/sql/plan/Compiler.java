package hermes.sql.plan;

import hermes.client.inventory.Field;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Sameness;
import hermes.sql.parse.Expr;
import hermes.sql.term.Term;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import hermes.sql.value.Formula;
import hermes.sql.value.Formulas;
import hermes.sql.value.Rules;
import hermes.sql.value.Storing;
import hermes.sql.value.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns split terms into formulas. */
public record Compiler(Formulas formulas, Rules rules, Encoding results, Inputs inputs) {
    /** The server names the collation of results, and clients read only its character set from that. */
    private static final int UTF8MB4 = 45;

    private static final int LATIN1 = 8;
    private static final String WEIGHTS = Sameness.WEIGHTS;

    /** Gives the formula of a value that the proxy is given, or of an aggregate. */
    public interface Inputs {
        Formula of(Term term) throws SqlException;
    }

    public List<Formula> compile(List<Term> terms) throws SqlException {
        List<Formula> compiled = new ArrayList<>();
        for (Term term : terms) {
            compiled.add(compile(term));
        }
        return compiled;
    }

    public Formula compile(Term term) throws SqlException {
        if (term instanceof Term.Constant constant) {
            return constant(constant);
        } else if (term instanceof Term.Call call && call.name().equals(Sameness.UNASKED)) {
            return new Mapped(compile(call.operands().get(0)).type(), row -> {
                throw Refusal.CLAUSE.of("a comparison of texts, in this kind of statement,");
            });
        } else if (term instanceof Term.Call call && call.name().equals(WEIGHTS)) {
            return new Weights(compile(call.operands().get(0)));
        } else if (term instanceof Term.Call call && call.operands().stream().allMatch(Compiler::isWeights)) {
            return sameWeights(call.name(), compile(call.operands()));
        } else if (term instanceof Term.Call call) {
            return Formulas.knowsText(call.name(), call.operands().size())
                    ? text(call.name(), call)
                    : formulas.call(call.name(), compile(call.operands()));
        } else if (term instanceof Term.Cast cast) {
            return cast.type().equals("CHAR")
                    ? text("CHAR", cast)
                    : formulas.cast(compile(cast.operand()), cast.type());
        } else if (term instanceof Term.Local local) {
            return compile(local.operand());
        } else if (term instanceof Term.Stored stored) {
            return stored(compile(stored.operand()), stored.field());
        }
        return term instanceof Term.Sum sum ? new Parts(sum, compile(sum.operands()), formulas) : inputs.of(term);
    }

    private static boolean isWeights(Term term) {
        return term instanceof Term.Local local
                ? isWeights(local.operand())
                : term instanceof Term.Call call && call.name().equals(WEIGHTS);
    }

    /** @param operator =, <> or <=> */
    private Formula sameWeights(String operator, List<Formula> both) throws SqlException {
        Type type = formulas.call(operator, List.of(formulas.number("1"), formulas.nothing()))
                .type();
        return new Mapped(type, row -> {
            Object one = both.get(0).value(row);
            Object other = both.get(1).value(row);
            if ((one == null || other == null) && !operator.equals("<=>")) {
                return null;
            }
            return Objects.equals(one, other) != operator.equals("<>") ? BigDecimal.ONE : BigDecimal.ZERO;
        });
    }

    /** A text as the server weighs it in one collation, which can therefore be compared byte for byte. */
    public record Weights(Formula text) implements Formula {
        @Override
        public Type type() {
            return text.type();
        }

        @Override
        public @Nullable Object value(@Nullable Object[] row) throws SqlException {
            return text.value(row);
        }
    }

    private Formula text(String name, Term term) throws SqlException {
        return formulas.text(name, compile(term.operands()), results.name().startsWith("utf8") ? UTF8MB4 : LATIN1);
    }

    private Formula constant(Term.Constant constant) throws SqlException {
        String value = constant.value();
        if (constant.kind() != Expr.Literal.Kind.STRING) {
            return constant.kind() == Expr.Literal.Kind.NULL ? formulas.nothing() : formulas.number(value);
        }
        if (results.name().startsWith("utf8")) {
            return formulas.string(value, results.show(value), UTF8MB4);
        } else if (!results.name().equals("latin1") && !Encoding.isAscii(value)) {
            throw Refusal.CHARACTER_SET.of(results.name());
        }
        return formulas.string(value, results.show(value), LATIN1);
    }

    private Formula stored(Formula operand, Field.@Nullable Computed field) throws SqlException {
        if (field == null) {
            return new Mapped(operand.type(), row -> operand.type().round(operand.value(row)));
        }
        Type type = Type.declared(field.type(), field.nullable(), rules);
        if (!type.exact()) {
            Formula real = formulas.cast(operand, "DOUBLE");
            return new Mapped(type, real::value);
        }
        // The notes of rounding belong to the write that made the row.
        Storing storing = new Formulas(rules, warning -> {}, false).storing(type, field.name(), false);
        return new Mapped(type, row -> storing.store(operand, row, 1));
    }

    private interface Evaluation {
        @Nullable
        Object value(@Nullable Object[] row) throws SqlException;
    }

    private record Mapped(Type type, Evaluation evaluation) implements Formula {
        @Override
        public @Nullable Object value(@Nullable Object[] row) throws SqlException {
            return evaluation.value(row);
        }
    }

    private record Parts(Term.Sum sum, List<Formula> operands, Formulas formulas) implements Formula {
        @Override
        public Type type() {
            return sum.type();
        }

        @Override
        public @Nullable Object value(@Nullable Object[] row) throws SqlException {
            BigDecimal total = null;
            long count = 0;
            for (int i = 0; i < operands.size(); i++) {
                if (!(operands.get(i).value(row) instanceof BigDecimal part)) {
                    continue;
                }
                if (i < sum.coefficients().size()) {
                    BigDecimal term = part.multiply(sum.coefficients().get(i));
                    total = total == null ? term : total.add(term);
                } else {
                    count += part.longValueExact();
                }
            }
            if (total != null && total.scale() > sum.scale()) {
                throw Errors.failure("a total has more decimals than its column; run hermes verify");
            }
            total = total == null ? null : total.setScale(sum.scale());
            return sum.average() ? formulas.average(total, count) : total;
        }
    }
}
