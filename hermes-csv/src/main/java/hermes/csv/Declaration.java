package hermes.csv;

import hermes.HermesException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A type that is given rather than inferred. Without a scale, the cells decide it. */
record Declaration(CsvColumn.Type type, @Nullable Integer scale) {
    /** What the table, the flags and encryption demand of a column together, or null if they leave it open. */
    static @Nullable Declaration of(Field field, CsvOptions options, @Nullable CsvColumn known) {
        Declaration all = known == null ? null : new Declaration(known.type(), known.scale());
        all = combine(field, all, options.types.get(field.name()));
        all = combine(field, all, options.scales.get(field.name()));
        return combine(field, all, field.secret() ? new Declaration(CsvColumn.Type.NUMBER, null) : null);
    }

    private static @Nullable Declaration combine(Field field, @Nullable Declaration a, @Nullable Declaration b) {
        if (a == null || b == null) {
            return a == null ? b : a;
        }
        if (a.type != b.type || (a.scale != null && b.scale != null && !a.scale.equals(b.scale))) {
            throw HermesException.of(
                    "column %s cannot be both %s and %s. Check --type and --scale: an existing table keeps its types,"
                            + " and an encrypted column holds numbers",
                    field.name(), a.spelling(), b.spelling());
        }
        return a.scale == null ? b : a;
    }

    private String spelling() {
        if (type == CsvColumn.Type.NUMBER) {
            return scale == null ? "a number" : "decimal(" + scale + ")";
        }
        return type.name().toLowerCase(Locale.ROOT);
    }
}
