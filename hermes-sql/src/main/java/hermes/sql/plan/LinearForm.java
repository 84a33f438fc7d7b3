package hermes.sql.plan;

import hermes.sql.layout.Layout;
import hermes.sql.parse.Expr;
import hermes.sql.term.Shipping;
import hermes.sql.term.Term;
import hermes.sql.term.Term.Trait;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A term as cases, each a sum of pieces that hold at most one cell. In a row that fits no case, the term is NULL. The
 * server can add up each piece over all rows, and the constants never leave the proxy.
 */
record LinearForm(List<Case> cases) {
    /** Each piece is an aggregate on the server. Past this many, sending the cells costs less. */
    private static final int MAX_PIECES = 16;

    private static final LinearForm NOTHING = new LinearForm(List.of());

    /**
     * @param conditions all must be true
     * @param present none may be NULL
     * @param unseen neither may these, which the server cannot test
     */
    record Case(List<String> conditions, Set<String> present, Set<Term.Cell> unseen, List<Piece> pieces) {
        /** The test of a row, for a piece whose own NULLs the aggregate skips anyway; null if every row passes. */
        @Nullable
        String test(Collection<String> skipped) {
            List<String> tests = new ArrayList<>(conditions);
            present.stream()
                    .filter(value -> !skipped.contains(value))
                    .forEach(value -> tests.add(value + " IS NOT NULL"));
            return tests.isEmpty() ? null : String.join(" AND ", tests);
        }
    }

    /** A constant, times a cell if there is one, times plain factors. */
    record Piece(BigDecimal coefficient, Term.@Nullable Cell cell, List<String> factors) {}

    /** Null if the term is not linear in its cells, or has a part that is no fit argument for a HERMES_ call. */
    static @Nullable LinearForm of(Term term) {
        LinearForm form = term.has(Trait.WILD) ? null : form(term, false);
        return form == null
                        || form.cases.stream()
                                        .mapToInt(one -> one.pieces.size())
                                        .sum()
                                > MAX_PIECES
                ? null
                : form;
    }

    private static @Nullable LinearForm form(Term term, boolean factor) {
        if (term instanceof Term.Cell cell) {
            Piece piece = new Piece(BigDecimal.ONE, cell, List.of());
            return Layout.of(cell.field()).showsNull()
                    ? single(Set.of(cell.stored()), piece)
                    : new LinearForm(List.of(new Case(List.of(), Set.of(), Set.of(cell), List.of(piece))));
        } else if (term instanceof Term.Constant constant) {
            return constant(constant);
        } else if (term instanceof Term.Local local) {
            return form(local.operand(), false);
        } else if (term instanceof Term.Stored stored) {
            // A temporary table changes a value only by dropping its hidden digits.
            return stored.field() == null && !Shipping.hasHiddenDigits(stored.operand())
                    ? form(stored.operand(), false)
                    : null;
        } else if (term.isPlain()
                && term.has(Trait.COLUMN)
                && !(factor ? Shipping.hasHiddenDigits(term) : Shipping.mustStay(term))) {
            String sql = "(" + term.sql() + ")";
            return single(Set.of(sql), new Piece(BigDecimal.ONE, null, List.of(sql)));
        }
        return term instanceof Term.Call call ? call(call) : null;
    }

    private static @Nullable LinearForm constant(Term.Constant constant) {
        if (constant.kind() == Expr.Literal.Kind.NULL) {
            return NOTHING;
        }
        return constant.kind() == Expr.Literal.Kind.NUMBER && constant.value().matches("[0-9.]{1,66}")
                ? single(Set.of(), new Piece(new BigDecimal(constant.value()), null, List.of()))
                : null;
    }

    private static @Nullable LinearForm call(Term.Call call) {
        List<Term> operands = call.operands();
        return switch (call.name()) {
            case "NEG" -> negated(form(operands.get(0), false));
            case "+" -> combined(form(operands.get(0), false), form(operands.get(1), false), false);
            case "-" -> combined(form(operands.get(0), false), negated(form(operands.get(1), false)), false);
            case "*" -> combined(form(operands.get(0), !call.isPlain()), form(operands.get(1), !call.isPlain()), true);
            case "IF", "CASE" -> choice(operands);
            case "IFNULL", "COALESCE" -> firstPresent(operands);
            default -> null;
        };
    }

    private static LinearForm single(Set<String> present, Piece piece) {
        return new LinearForm(List.of(new Case(List.of(), present, Set.of(), List.of(piece))));
    }

    private static @Nullable LinearForm negated(@Nullable LinearForm form) {
        return combined(form, single(Set.of(), new Piece(BigDecimal.ONE.negate(), null, List.of())), true);
    }

    private static @Nullable LinearForm combined(
            @Nullable LinearForm left, @Nullable LinearForm right, boolean product) {
        if (left == null || right == null || left.cases.size() * right.cases.size() > MAX_PIECES) {
            return null;
        }
        List<Case> cases = new ArrayList<>();
        for (Case one : left.cases) {
            for (Case other : right.cases) {
                List<Piece> pieces = product ? products(one.pieces, other.pieces) : joined(one.pieces, other.pieces);
                if (pieces == null || pieces.size() > MAX_PIECES) {
                    return null;
                }
                Set<String> present = new TreeSet<>(one.present);
                present.addAll(other.present);
                Set<Term.Cell> unseen = new HashSet<>(one.unseen);
                unseen.addAll(other.unseen);
                cases.add(new Case(joined(one.conditions, other.conditions), present, unseen, pieces));
            }
        }
        return new LinearForm(cases);
    }

    private static @Nullable List<Piece> products(List<Piece> left, List<Piece> right) {
        List<Piece> pieces = new ArrayList<>();
        for (Piece one : left) {
            for (Piece other : right) {
                if (one.cell != null && other.cell != null) {
                    return null;
                }
                pieces.add(new Piece(
                        one.coefficient.multiply(other.coefficient),
                        one.cell == null ? other.cell : one.cell,
                        joined(one.factors, other.factors)));
            }
        }
        return pieces;
    }

    /** @param operands a condition and its value, any number of times, and last the value otherwise, if any */
    private static @Nullable LinearForm choice(List<Term> operands) {
        List<Case> cases = new ArrayList<>();
        List<String> earlier = new ArrayList<>();
        for (int i = 0; i < operands.size(); i += 2) {
            boolean otherwise = i + 1 == operands.size();
            Term condition = operands.get(i);
            LinearForm value = form(operands.get(otherwise ? i : i + 1), false);
            if (value == null || !(otherwise || (condition.isPlain() && !Shipping.testsConstants(condition)))) {
                return null;
            }
            cases.addAll(value.under(otherwise ? earlier : joined(earlier, List.of("(" + condition.sql() + ")"))));
            earlier.add("(" + condition.sql() + ") IS NOT TRUE");
        }
        return new LinearForm(cases);
    }

    private static @Nullable LinearForm firstPresent(List<Term> operands) {
        List<Case> cases = new ArrayList<>();
        List<String> earlier = new ArrayList<>();
        for (Term operand : operands) {
            LinearForm value = form(operand, false);
            if (value == null || value.cases.stream().anyMatch(one -> !one.unseen.isEmpty())) {
                return null;
            }
            cases.addAll(value.under(earlier));
            for (Case one : value.cases) {
                earlier.add("(" + Objects.requireNonNullElse(one.test(List.of()), "TRUE") + ") IS NOT TRUE");
            }
        }
        return new LinearForm(cases);
    }

    private List<Case> under(List<String> conditions) {
        return cases.stream()
                .map(one -> new Case(joined(conditions, one.conditions), one.present, one.unseen, one.pieces))
                .toList();
    }

    private static <T> List<T> joined(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
