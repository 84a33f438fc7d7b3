package hermes.sql.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;

/** Random settings, tables and expressions, which lean towards the edges of each type. */
final class Generator {
    private static final List<String> INTEGERS = List.of("tinyint", "smallint", "mediumint", "int", "bigint");
    private static final int[] BITS = {8, 16, 24, 32, 64};
    private static final String[] EDGES = """
            0 1 2 3 7 10 100 127 128 255 007 999999999 1000000000 2147483647 2147483648 4294967295 4294967296
            9007199254740992 9007199254740993 4611686018427387904 9223372036854775807 9223372036854775808
            18446744073709551615 18446744073709551616 0.0 0.5 .5 1.5 2.5 5. 0.3333 1.005 00.50 99.995
            9007199254740993.4 0.000000001 1e0 0e0 2.5e0 1e3 1.5e-3 1e15 1e-15 1e19 1e308 9007199254740992e0
            """.split("\\s+");
    private static final String[] FAULTY = {
        "", " ", "abc", "12abc", "1.5x", " 7", "7 ", "1.50 ", "+3", "1,5", "1e", "-", ".", "1e400", "1 2", "-0", "é"
    };

    private final Random random;
    private final List<String> types = new ArrayList<>();
    private final List<List<String>> rows = new ArrayList<>();
    private final List<String> seen = new ArrayList<>();

    Generator(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    boolean oneIn(int count) {
        return below(count) == 0;
    }

    String pick(String... choices) {
        return choices[below(choices.length)];
    }

    String modes() {
        return (oneIn(6) ? "" : "ERROR_FOR_DIVISION_BY_ZERO") + (oneIn(4) ? ",NO_UNSIGNED_SUBTRACTION" : "");
    }

    int divisionDigits() {
        return oneIn(4) ? Integer.parseInt(pick("0", "1", "7", "9", "10", "30")) : 4;
    }

    /** The types of a table's columns, which later rows and expressions use. */
    List<String> columns(int count) {
        while (types.size() < count) {
            String type = oneIn(8) ? "double" : oneIn(60) ? "varchar(12)" : exactType();
            types.add(type + (oneIn(3) ? " NOT NULL" : ""));
        }
        return types;
    }

    String exactType() {
        String sign = oneIn(4) ? (oneIn(5) ? " unsigned zerofill" : " unsigned") : "";
        if (oneIn(2)) {
            return INTEGERS.get(Math.min(below(7), 4)) + (oneIn(6) ? pick("(1)", "(4)", "(25)") : "") + sign;
        }
        return decimalType() + (oneIn(2) ? sign : "");
    }

    private String decimalType() {
        int precision = oneIn(12) ? 65 : 1 + below(oneIn(4) ? 65 : 20);
        return "decimal(" + precision + "," + below(Math.min(precision, oneIn(3) ? 30 : 4) + 1) + ")";
    }

    List<List<String>> rows(int count) {
        while (rows.size() < count) {
            rows.add(types.stream().map(this::value).toList());
        }
        return rows;
    }

    private String value(String type) {
        if (!type.endsWith("NOT NULL") && oneIn(8)) {
            return "NULL";
        } else if (type.startsWith("varchar")) {
            return pick("''", "'né'", "'12.5'");
        } else if (type.startsWith("double")) {
            return (oneIn(3) ? "-" : "") + (oneIn(2) ? pick(EDGES) : real());
        }
        boolean unsigned = type.contains("unsigned");
        String[] parts = type.split("[(,) ]");
        int scale = parts[0].equals("decimal") ? Integer.parseInt(parts[2]) : 0;
        BigInteger size = parts[0].equals("decimal")
                ? BigInteger.TEN.pow(Integer.parseInt(parts[1]))
                : BigInteger.ONE.shiftLeft(BITS[INTEGERS.indexOf(parts[0])] - (unsigned ? 0 : 1));
        BigInteger greatest = size.subtract(BigInteger.ONE);
        BigInteger digits = switch (below(8)) {
            case 0 -> size;
            case 1 -> BigInteger.ZERO;
            case 2 -> new BigInteger(size.bitLength() - 1, random);
            case 3 -> new BigDecimal(pick(EDGES)).movePointRight(scale).toBigInteger();
            case 4 -> new BigDecimal(plain()).movePointRight(scale).toBigInteger();
            case 5 -> BigInteger.valueOf(below(10));
            default -> new BigInteger(1 + below(size.bitLength()), random);
        };
        digits = !unsigned && oneIn(3)
                ? digits.min(parts[0].equals("decimal") ? greatest : size).negate()
                : digits.min(greatest);
        String value = new BigDecimal(digits, scale).toPlainString();
        seen.add(value);
        return value;
    }

    private String real() {
        return plain() + "e" + (oneIn(2) ? 0 : below(50) - 25);
    }

    private String plain() {
        BigInteger digits = new BigInteger(1 + below(oneIn(6) ? 100 : 16), random);
        return new BigDecimal(digits, oneIn(2) ? 0 : below(oneIn(6) ? 25 : 5)).toPlainString();
    }

    private String numeral() {
        return switch (below(8)) {
            case 0, 1, 2 -> (oneIn(5) ? "-" : "") + pick(EDGES);
            case 3 -> seen.get(below(seen.size()));
            case 4 -> oneIn(2) ? real() : String.valueOf(below(10));
            default -> (oneIn(5) ? "-" : "") + plain();
        };
    }

    Term constant() {
        if (oneIn(20)) {
            return Term.NULL;
        }
        return oneIn(5) ? string() : Term.number(numeral());
    }

    Term string() {
        return Term.string(oneIn(5) ? pick(FAULTY) : numeral());
    }

    Term term(int depth) {
        if (depth == 0) {
            return oneIn(3) ? constant() : Term.column(below(types.size()));
        }
        return switch (below(22)) {
            case 0, 1, 2, 3, 4, 5 -> call(pick("+", "-", "*", "/", "*", "/"), 2, depth);
            case 6 -> oneIn(4) ? zero() : call(pick("DIV", "MOD"), 2, depth);
            case 7, 8 -> call(pick("NEG", "ABS", "SIGN", "FLOOR", "CEIL", "CEILING", "ROUND", "SQRT"), 1, depth);
            case 9 -> {
                int places = oneIn(6) ? below(90) - 45 : below(10) - 3;
                Term fixed = oneIn(10) ? Term.string(String.valueOf(places)) : Term.number(String.valueOf(places));
                Term varying = Term.call("MOD", Term.cast(term(0), "SIGNED"), Term.number("5"));
                yield Term.call(pick("ROUND", "TRUNCATE"), operand(depth), oneIn(4) ? varying : fixed);
            }
            case 10 -> call(pick("=", "<>", "<", "<=", ">", ">=", "<=>", "NULLIF"), 2, depth);
            case 11 ->
                oneIn(2)
                        ? call(pick("BETWEEN", "NOT BETWEEN"), 3, depth)
                        : call(pick("IN", "NOT IN"), 2 + below(3), depth);
            case 12 -> closeComparison(depth);
            case 13 ->
                oneIn(2)
                        ? call(pick("AND", "OR"), 2 + below(2), depth)
                        : oneIn(2) ? call("XOR", 2, depth) : call("NOT", 1, depth);
            case 14 ->
                call(
                        pick("IS NULL", "IS NOT NULL", "ISNULL", "IS TRUE", "IS NOT TRUE", "IS FALSE", "IS NOT FALSE"),
                        1,
                        depth);
            case 15 -> oneIn(2) ? call("IF", 3, depth) : call("IFNULL", 2, depth);
            case 16 -> oneIn(2) ? call("CASE", 2 + below(4), depth) : call("CASE OF", 3 + below(4), depth);
            case 18, 19 -> magnified(operand(depth));
            case 17 -> call(pick("COALESCE", "GREATEST", "LEAST"), 2 + below(2), depth);
            default ->
                Term.cast(
                        operand(depth),
                        oneIn(2) ? decimalType().toUpperCase(Locale.ROOT) : pick("SIGNED", "UNSIGNED", "DOUBLE"));
        };
    }

    /** What only a report's last step does, and the rarer functions. */
    Term presentation() {
        Term number = oneIn(2) ? exactColumn() : Term.call(pick("+", "*", "/"), exactColumn(), term(below(2)));
        return switch (below(7)) {
            case 0, 1, 2 -> Term.call("FORMAT", number, Term.number(pick("0", "1", "2", "2", "4", "-1", "12", "40")));
            case 3 -> Term.cast(number, "CHAR");
            case 4, 5 ->
                Term.call(
                        "CONCAT",
                        Term.string(pick("$", "é ", "")),
                        oneIn(3) ? Term.call("FORMAT", number, Term.number("2")) : number);
            default -> Term.call(pick("DEGREES", "RADIANS"), number);
        };
    }

    /** Shows how many decimals a value carries, even a zero, by those that a quotient gets from it. */
    private Term magnified(Term value) {
        Term quotient = oneIn(2)
                ? Term.call("/", Term.call("+", value, Term.number("1")), Term.number("7"))
                : Term.call("/", Term.number("1"), Term.call("+", value, Term.number("7")));
        return Term.call("*", quotient, Term.number("1" + "0".repeat(10 + below(20))));
    }

    /** Often a negative zero, on MariaDB. */
    private Term zero() {
        Term value = term(0);
        return oneIn(2)
                ? Term.call("MOD", Term.call("NEG", value), value)
                : Term.call("/", value, Term.number("-3" + "0".repeat(10 + below(20))));
    }

    private Term exactColumn() {
        List<Integer> exact = new ArrayList<>();
        for (int i = 0; i < types.size(); i++) {
            if (!types.get(i).startsWith("double") && !types.get(i).startsWith("varchar")) {
                exact.add(i);
            }
        }
        return Term.column(exact.get(below(exact.size())));
    }

    /** Random operands are seldom close enough for the kind of a comparison to matter. */
    private Term closeComparison(int depth) {
        Term subject = exactColumn();
        String name = pick("=", "<", ">=", "<=>", "NULLIF", "BETWEEN", "IN", "CASE OF");
        List<Term> operands = new ArrayList<>();
        operands.add(
                oneIn(2)
                        ? subject
                        : oneIn(2)
                                ? Term.call("+", subject, Term.number("0"))
                                : Term.call("*", Term.call("/", subject, Term.number("3")), Term.number("3")));
        while (operands.size() < (List.of("IN", "BETWEEN", "CASE OF").contains(name) ? 3 : 2)) {
            operands.add(near(subject));
        }
        if (oneIn(4)) {
            Collections.swap(operands, 0, 1);
        }
        return new Term(Term.Form.CALL, name, operands);
    }

    private Term near(Term column) {
        String value = rows.get(below(rows.size())).get(column.index());
        if (value.equals("NULL") || oneIn(8)) {
            return oneIn(2) ? column : constant();
        }
        String close = new BigDecimal(value)
                .add(new BigDecimal(pick("0", "0", "1", "-1", "0.4", "-1e-20")))
                .toPlainString();
        if (oneIn(10)) {
            return Term.call("/", Term.number(close), Term.number("1"));
        }
        return oneIn(2) ? Term.string(close) : Term.number(oneIn(3) ? close + "e0" : close);
    }

    private Term operand(int depth) {
        return term(oneIn(2) ? depth - 1 : below(depth));
    }

    private Term call(String name, int count, int depth) {
        return new Term(
                Term.Form.CALL,
                name,
                Stream.generate(() -> operand(depth)).limit(count).toList());
    }
}
