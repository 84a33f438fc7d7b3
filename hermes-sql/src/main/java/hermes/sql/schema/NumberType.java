package hermes.sql.schema;

import hermes.client.catalogue.Declared;
import hermes.core.pack.Amount;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Dialect;
import hermes.sql.parse.Lexer;
import hermes.sql.parse.Token;
import hermes.sql.parse.UnreadableException;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import hermes.sql.value.Warning;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * An integer or DECIMAL type.
 *
 * @param text as the server would print it
 */
record NumberType(String text, int scale, BigDecimal least, BigDecimal most) {
    private static final int MAX_DIGITS = 65;
    private static final Map<String, String> SYNONYMS = Map.of(
            "integer",
            "int",
            "int1",
            "tinyint",
            "int2",
            "smallint",
            "int3",
            "mediumint",
            "middleint",
            "mediumint",
            "int4",
            "int",
            "int8",
            "bigint",
            "numeric",
            "decimal",
            "dec",
            "decimal",
            "fixed",
            "decimal");
    private static final Map<String, Integer> BITS =
            Map.of("tinyint", 8, "smallint", 16, "mediumint", 24, "int", 32, "bigint", 64);

    /** That of an encrypted column. */
    static NumberType of(Declared.Secret column, Dialect dialect) throws SqlException {
        try {
            return read(new Scan(Lexer.first(column.type(), 0, dialect)), column.name(), warning -> {});
        } catch (UnreadableException e) {
            throw Errors.failure("the catalogue has no known type for " + column.name());
        }
    }

    static NumberType read(Scan in, String column, Consumer<Warning> warnings) throws SqlException {
        String word = in.name().toLowerCase(Locale.ROOT);
        boolean truth = word.equals("bool") || word.equals("boolean");
        String name = truth ? "tinyint" : SYNONYMS.getOrDefault(word, word);
        if (!name.equals("decimal") && !BITS.containsKey(name)) {
            throw Refusal.STATEMENT.of("a change of " + column + " to a type that is no integer or DECIMAL");
        }
        List<Integer> sizes = in.sees("(") ? sizes(in.bracket()) : List.of();
        boolean unsigned = false;
        boolean zeros = false;
        while (in.sees("SIGNED", "UNSIGNED", "ZEROFILL")) {
            zeros |= in.sees("ZEROFILL");
            unsigned |= !in.next().is("SIGNED");
        }
        boolean mariadb = in.source().dialect().mariadb();
        if (zeros) {
            throw Refusal.STATEMENT.of("a change of " + column + " with ZEROFILL");
        } else if (name.equals("decimal")) {
            if (unsigned && !mariadb) {
                warnings.accept(deprecated(
                        "UNSIGNED for decimal and floating point data types is deprecated and support for it"));
            }
            return decimal(sizes, unsigned, column);
        } else if (sizes.size() > 1) {
            throw in.unreadable();
        } else if (!sizes.isEmpty() && !mariadb) {
            warnings.accept(deprecated("Integer display width is deprecated and"));
        }
        return integer(name, truth ? List.of(1) : sizes, unsigned, mariadb);
    }

    /** Whether every value of the other is one of this. */
    boolean contains(NumberType other) {
        return scale >= other.scale && holds(other.least) && holds(other.most);
    }

    boolean holds(BigDecimal value) {
        return value.compareTo(least) >= 0 && value.compareTo(most) <= 0;
    }

    private static List<Integer> sizes(Scan in) throws SqlException {
        List<Integer> sizes = new ArrayList<>();
        do {
            Token size = in.next();
            if (size.kind() != Token.Kind.NUMBER || !size.value().matches("\\d{1,3}") || sizes.size() == 2) {
                throw in.unreadable();
            }
            sizes.add(Integer.valueOf(size.value()));
        } while (in.take(","));
        in.expectEnd();
        return sizes;
    }

    private static NumberType decimal(List<Integer> sizes, boolean unsigned, String column) throws SqlException {
        int scale = sizes.size() < 2 ? 0 : sizes.get(1);
        int digits = sizes.isEmpty() || sizes.get(0) + scale == 0 ? 10 : sizes.get(0);
        if (digits > MAX_DIGITS) {
            throw Errors.of(
                    1426, "42000", "Too-big precision " + digits + " specified for '" + column + "'. Maximum is 65.");
        } else if (scale > Amount.MAX_SCALE) {
            throw Refusal.STATEMENT.of("a change of " + column + " to more than " + Amount.MAX_SCALE + " decimals");
        } else if (scale > digits) {
            throw Errors.of(
                    1427,
                    "42000",
                    "For float(M,D), double(M,D) or decimal(M,D), M must be >= D (column '" + column + "').");
        }
        BigDecimal most = new BigDecimal(BigInteger.TEN.pow(digits).subtract(BigInteger.ONE), scale);
        return new NumberType(
                "decimal(" + digits + "," + scale + ")" + (unsigned ? " unsigned" : ""),
                scale,
                unsigned ? BigDecimal.ZERO : most.negate(),
                most);
    }

    /** MySQL keeps no width but that of a truth value, and MariaDB has one for each. */
    private static NumberType integer(String name, List<Integer> sizes, boolean unsigned, boolean mariadb) {
        int bits = Objects.requireNonNull(BITS.get(name));
        BigInteger bound = BigInteger.ONE.shiftLeft(unsigned ? bits : bits - 1);
        int widest = Math.min(20, BigInteger.ONE.shiftLeft(bits).toString().length() + (unsigned ? 0 : 1));
        int width = sizes.isEmpty() || sizes.get(0) == 0 ? widest : sizes.get(0);
        boolean shown = mariadb || (name.equals("tinyint") && width == 1 && !unsigned);
        return new NumberType(
                name + (shown ? "(" + width + ")" : "") + (unsigned ? " unsigned" : ""),
                0,
                unsigned ? BigDecimal.ZERO : new BigDecimal(bound.negate()),
                new BigDecimal(bound.subtract(BigInteger.ONE)));
    }

    private static Warning deprecated(String start) {
        return new Warning("Warning", 1681, start + " will be removed in a future release.");
    }
}
