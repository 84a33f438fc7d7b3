package hermes.sql.value;

import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.Type.Kind;
import java.util.List;

/** The one type of several results, of which CASE or a function like it gives any. */
final class Blend {
    private static final int CHAR = 254;
    private static final List<Integer> INTEGERS =
            List.of(FieldType.TINY, FieldType.SHORT, FieldType.INT24, FieldType.LONG, FieldType.LONGLONG);

    private static final List<Integer> TIMES =
            List.of(FieldType.DATE, FieldType.DATETIME, FieldType.TIMESTAMP, FieldType.TIME);

    private final Context context;
    private final List<Node> all;
    private final List<Node> typed;
    private final boolean nullable;

    Blend(List<Node> results, boolean nullable) {
        this.context = results.get(0).context;
        this.all = results;
        this.typed = results.stream().filter(each -> !each.is(Kind.NULL)).toList();
        this.nullable = nullable;
    }

    Type type() throws SqlException {
        if (typed.isEmpty()) {
            return Type.nothing();
        } else if (areLikeTimes()) {
            return typed.get(0).handedOn(nullable);
        } else if (any(Kind.OTHER)) {
            throw Context.refusal(
                    "choose a date, a time, a FLOAT, a DOUBLE(M,D), a BIT, an ENUM or JSON",
                    "CAST it to CHAR, DECIMAL or DOUBLE");
        } else if (any(Kind.TEXT)) {
            return text();
        }
        // To MariaDB a NULL is signed.
        List<Node> signed = context.mariadb ? all : typed;
        boolean unsigned = signed.stream().allMatch(Node::unsigned);
        boolean mixed = !unsigned && signed.stream().anyMatch(Node::unsigned);
        if (any(Kind.DOUBLE)) {
            return real(unsigned && !context.mariadb);
        } else if (any(Kind.DECIMAL) || (mixed && context.mariadb)) {
            return decimal(unsigned);
        }
        // MariaDB makes a BIGINT of a NULL and then a MEDIUMINT.
        boolean widened = context.mariadb && all.get(0).is(Kind.NULL) && typed.get(0).type.code == FieldType.INT24;
        int widest = widened
                ? INTEGERS.size() - 1
                : typed.stream().mapToInt(Blend::rank).max().orElseThrow();
        if (mixed && typed.stream().anyMatch(each -> each.unsigned() && rank(each) == widest)) {
            return widest + 1 == INTEGERS.size()
                    ? decimal(false)
                    : Type.integer(INTEGERS.get(widest + 1), width(), false, nullable);
        }
        int digits = typed.stream().mapToInt(Node::precision).max().orElseThrow();
        long length = context.mariadb ? Type.length(digits, 0, unsigned) : width();
        Type type = Type.integer(INTEGERS.get(widest), length, unsigned, nullable);
        return all.stream().allMatch(each -> each.type.condition()) ? type.ofCondition() : type;
    }

    /** MariaDB's GREATEST and LEAST compare with NULL as doubles. */
    Type ofExtreme() throws SqlException {
        Type type = type();
        if (!context.mariadb || !type.numeric() || (type.exact() && typed.size() == all.size())) {
            return type;
        }
        return Context.real(typed.stream().mapToInt(Node::realScale).max().orElseThrow(), false, nullable);
    }

    /** Dates or times of one type, whose text the choice leaves as it is. */
    private boolean areLikeTimes() {
        Type first = typed.get(0).type;
        return TIMES.contains(first.code)
                && typed.stream().allMatch(each -> each.type.code == first.code && each.scale() == first.scale());
    }

    private static int rank(Node integer) {
        return INTEGERS.indexOf(integer.type.code);
    }

    private boolean any(Kind kind) {
        return typed.stream().anyMatch(each -> each.is(kind));
    }

    private long width() {
        return typed.stream().mapToLong(Node::width).max().orElseThrow();
    }

    private Type decimal(boolean unsigned) {
        int scale = typed.stream().mapToInt(Node::scale).max().orElseThrow();
        int whole = (context.mariadb ? all : typed)
                .stream().mapToInt(Node::wholeDigits).max().orElseThrow();
        return Type.decimal(Math.min(whole + scale, Type.MAX_PRECISION), scale, unsigned, nullable);
    }

    private Type real(boolean unsigned) {
        int scale = typed.stream().mapToInt(Node::realScale).max().orElseThrow();
        long whole = typed.stream()
                .mapToLong(each -> each.width() - each.scale())
                .max()
                .orElseThrow();
        return Type.real(scale < Type.FLOATING ? whole + scale : width(), scale, unsigned, nullable);
    }

    private Type text() throws SqlException {
        List<Node> texts = typed.stream().filter(each -> each.is(Kind.TEXT)).toList();
        // A binary result is not converted to the character set of results, as the others already were.
        if (texts.stream()
                        .map(each -> each.type.collation == Column.BINARY_COLLATION)
                        .distinct()
                        .count()
                > 1) {
            throw Context.refusal("choose between a binary string and a text", "CAST the binary string to CHAR");
        }
        int collation =
                texts.stream().filter(each -> !each.constant).findFirst().orElse(texts.get(0)).type.collation;
        long width = typed.stream()
                .mapToLong(each -> each.is(Kind.DOUBLE) && !context.mariadb ? 22 : each.width())
                .max()
                .orElseThrow();
        Type plain = Leaves.textType(context, width, collation, nullable);
        int code = texts.stream().allMatch(each -> each.type.code == CHAR) ? CHAR : FieldType.VAR_STRING;
        if (texts.stream().anyMatch(each -> each.type.code == FieldType.BLOB)) {
            // The servers take the bytes of a TEXT for its characters once more.
            long length = Math.min(plain.length * Leaves.bytesPerCharacter(collation), 0xFFFFFFFFL);
            code = !context.mariadb || plain.length <= 0xFFFF
                    ? FieldType.BLOB
                    : plain.length <= 0xFFFFFF ? FieldType.MEDIUM_BLOB : FieldType.LONG_BLOB;
            return Type.text(code, length, plain.scale(), collation, nullable);
        }
        return Type.text(code, plain.length, context.mariadb && width == 0 ? 0 : plain.scale(), collation, nullable);
    }
}
