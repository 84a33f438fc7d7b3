package hermes.core.cell;

import java.math.BigDecimal;
import java.util.List;

/** A sum of so few cells that they travel as they are, each with its weight. */
public record CellList(List<Term> terms) implements CellValue {
    public static final int MAX_TERMS = 127;

    /** A cell times a weight. */
    public record Term(Cell cell, BigDecimal weight) {
        public Term {
            CellSummation.requireWeight(weight);
        }
    }

    public CellList {
        terms = List.copyOf(terms);
    }

    @Override
    public int scale() {
        return terms.stream()
                .mapToInt(
                        term -> term.cell().scale() + Math.max(0, term.weight().scale()))
                .max()
                .orElse(0);
    }

    @Override
    public long count() {
        return terms.size();
    }
}
