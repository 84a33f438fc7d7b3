package hermes.sql.value;

import static hermes.sql.value.Term.call;
import static hermes.sql.value.Term.cast;
import static hermes.sql.value.Term.column;
import static hermes.sql.value.Term.number;
import static hermes.sql.value.Term.string;
import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each surprising rule, with the answer of MySQL and then of MariaDB, which the real server must give too. */
class FindingsTest {
    private static final String OVERFLOW = "error 1690 22003";
    private static final String REFUSED = "refused";
    private static final List<String> COLUMNS = List.of(
            "int",
            "decimal(10,2)",
            "bigint",
            "bigint unsigned",
            "decimal(30,2)",
            "int(4) unsigned zerofill",
            "decimal(65,30)",
            "varchar(9)",
            "char(3)",
            "text",
            "float",
            "date",
            "decimal(5,2) unsigned",
            "year");
    private static final List<String> ROW = List.of(
            "1",
            "1.50",
            "9007199254740993",
            "18446744073709551615",
            "1234567890123456789.01",
            "7",
            "19.99",
            "'né'",
            "'ab'",
            "'long'",
            "0.1",
            "'2024-01-02'",
            "1.25",
            "2024");
    private static final Term ONE = column(0);
    private static final Term PRICE = column(1);
    private static final Term BIG = column(2);
    private static final Term HUGE = column(3);
    private static final Term WIDE = column(4);
    private static final Term FILLED = column(5);
    private static final Term WIDEST = column(6);
    private static final Term NAME = column(7);
    private static final Term NATURAL = column(12);
    private static final Term THIRD = call("/", ONE, number("3"));

    private interface Question {
        Table.Answers ask(Table table) throws Exception;
    }

    private final List<Table> tables = new ArrayList<>();

    @BeforeEach
    void open() throws Exception {
        open("ERROR_FOR_DIVISION_BY_ZERO", 4);
    }

    private void open(String modes, int divisionDigits) throws Exception {
        close();
        for (Engine engine : Engine.values()) {
            tables.add(new Table(engine, modes, divisionDigits, COLUMNS, List.of(ROW, ROW, ROW)));
        }
    }

    @AfterEach
    void close() throws Exception {
        for (Table table : tables) {
            table.close();
        }
        tables.clear();
    }

    /** One answer stands for both engines. */
    private void expect(Question question, String... wanted) throws Exception {
        for (int i = 0; i < tables.size(); i++) {
            Table.Answers answers = question.ask(tables.get(i));
            boolean refused = answers.hermes().refused();
            assertThat(refused ? REFUSED : answers.hermes().value())
                    .as("%s", answers)
                    .isEqualTo(wanted[i % wanted.length]);
            assertThat(refused || answers.agree()).as("%s", answers).isTrue();
        }
    }

    private void gives(Term term, String... wanted) throws Exception {
        expect(table -> table.select(term, 0), wanted);
    }

    private void stores(String type, Term term, boolean strict, String... wanted) throws Exception {
        for (Table table : tables) {
            table.target(type);
        }
        expect(table -> table.store(term, 0, strict), wanted);
    }

    @Test
    void aQuotientCarriesWholeWordsOfHiddenDigits() throws Exception {
        gives(THIRD, "0.3333");
        gives(call("*", THIRD, number("3")), "1.0000");
        gives(call("*", THIRD, number("1000000000000")), "333333333000.0000");
        open("", 10);
        gives(call("*", THIRD, number("1000000000000")), "333333333333.3333330000");
    }

    @Test
    void onlyMariadbsOperatorsCompareWithoutHiddenDigits() throws Exception {
        gives(call("=", THIRD, number("0.3333")), "0", "1");
        gives(call("IN", THIRD, number("0.3333"), number("7")), "0");
        gives(call("BETWEEN", THIRD, number("0"), number("0.3333")), "0");
    }

    @Test
    void aTemporaryTableRoundsEachRunningTotal() throws Exception {
        expect(table -> table.aggregate("SUM", false, THIRD, 3, false), "1.0000");
        expect(table -> table.aggregate("SUM", false, THIRD, 3, true), "0.9999");
        expect(table -> table.aggregate("AVG", false, THIRD, 3, false), "0.33333333");
        expect(table -> table.aggregate("AVG", false, THIRD, 3, true), "0.33330000");
        expect(table -> table.aggregate("AVG", true, THIRD, 3, false), "0.33330000");
    }

    @Test
    void anEmptyGroupHasACountAndNothingElse() throws Exception {
        for (String name : List.of("SUM", "AVG", "MIN", "MAX", "STD", "VAR_SAMP")) {
            expect(table -> table.aggregate(name, false, PRICE, 0, false), "NULL");
        }
        expect(table -> table.aggregate("COUNT", false, PRICE, 0, false), "0");
    }

    @Test
    void mysqlsCaseShowsItsResultAsThatWouldShowItself() throws Exception {
        gives(call("IF", ONE, ONE, PRICE), "1", "1.00");
        gives(call("CASE", ONE, FILLED, PRICE), "0007", "7.00");
        gives(call("COALESCE", ONE, PRICE), "1.00");
        expect(table -> table.aggregate("MAX", false, call("IF", ONE, ONE, PRICE), 3, false), "1.00");
    }

    @Test
    void aBranchThatIsNotTakenCannotFail() throws Exception {
        Term failing = call("+", HUGE, ONE);
        gives(failing, OVERFLOW);
        gives(call("IF", ONE, ONE, failing), "1");
        gives(call("COALESCE", ONE, failing), "1");
        gives(call("OR", ONE, failing), "1");
    }

    @Test
    void textsAreHandedOn() throws Exception {
        gives(call("CASE", call(">", PRICE, number("5")), string("high"), NAME), "né");
        gives(call("IF", ONE, string("high"), string("low")), "high");
        gives(call("IF", ONE, column(8), NAME), "ab");
        gives(call("IF", ONE, column(8), column(8)), "ab");
        gives(call("IF", ONE, column(9), string("short")), "long");
        gives(call("COALESCE", PRICE, string("none")), "1.50");
    }

    @Test
    void whatNeedsACollationADateOrLostBitsIsRefused() throws Exception {
        gives(call("=", call("IF", ONE, NAME, NAME), string("NE")), REFUSED);
        for (Term other : List.of(NAME, column(10), column(11))) {
            gives(call("+", PRICE, other), REFUSED);
            gives(call("<", PRICE, other), REFUSED);
        }
    }

    @Test
    void anUnsignedDifferenceCannotBeNegative() throws Exception {
        gives(call("-", FILLED, number("8")), OVERFLOW);
        gives(call("-", NATURAL, call("+", NATURAL, NATURAL)), OVERFLOW, "-1.25");
        open("NO_UNSIGNED_SUBTRACTION", 4);
        gives(call("-", FILLED, number("8")), "-1");
        gives(call("-", HUGE, ONE), OVERFLOW);
    }

    @Test
    void theLeastBigintIsOutOfMysqlsReach() throws Exception {
        gives(call("*", number("-4611686018427387904"), number("2")), OVERFLOW, "-9223372036854775808");
        gives(call("DIV", number("-9223372036854775808"), ONE), OVERFLOW, "-9223372036854775808");
        gives(call("-", number("0"), number("-9223372036854775808")), OVERFLOW, REFUSED);
    }

    @Test
    void divCutsTowardsZeroAndModHasTheDividendsSign() throws Exception {
        gives(call("DIV", number("-7"), PRICE), "-4");
        gives(call("MOD", number("-7"), PRICE), "-1.00");
        gives(call("MOD", number("7"), number("-2")), "1");
        gives(call("MOD", PRICE, number("0")), "NULL");
    }

    @Test
    void eachServerHasANegativeZeroOfItsOwn() throws Exception {
        Term rest = call("MOD", call("NEG", PRICE), number("0.5"));
        gives(rest, "0.00", "-0.00");
        gives(call("=", rest, number("0")), "1", "0");
        gives(call("*", call("NEG", ONE), number("0e0")), "-0", "0");
    }

    @Test
    void exactNumbersRoundHalfAwayAndDoublesHalfEven() throws Exception {
        gives(call("ROUND", number("-2.5")), "-3");
        gives(call("ROUND", number("2.5e0")), "2");
        gives(call("ROUND", PRICE, number("4")), "1.50", "1.5000");
        gives(call("ROUND", THIRD, number("8")), "0.3333", "0.33333333");
        gives(call("ROUND", PRICE, call("-", ONE, ONE)), "2.00");
    }

    @Test
    void aStringBesideADecimalColumnIsExactOnlyForTheOperators() throws Exception {
        Term next = string("1234567890123456789.02");
        gives(call("=", WIDE, next), "0");
        gives(call("IN", WIDE, next, string("3")), "1");
        gives(call("BETWEEN", WIDE, next, next), "0", "1");
        gives(call("+", PRICE, string("0.1")), "1.6");
    }

    @Test
    void aConstantBesideABigintColumnBecomesAnInteger() throws Exception {
        Term below = string("9007199254740992");
        gives(call("=", BIG, below), "0");
        gives(call("IN", BIG, below, string("3")), "0");
        gives(call("=", call("+", BIG, number("0")), below), "1", "0");
        gives(call("BETWEEN", BIG, string("1"), number("9007199254740992")), "1", "0");
    }

    @Test
    void onlyMysqlCutsAProductAfterThirtySixDecimals() throws Exception {
        Term tiny = number("0." + "0".repeat(24) + "1");
        gives(call("IS TRUE", call("*", tiny, tiny)), "0", "1");
        gives(call("ROUND", call("*", WIDEST, WIDEST), number("4")), "399.6001");
        gives(call("ROUND", call("/", WIDEST, WIDEST), number("4")), "1.0000");
    }

    @Test
    void onMysqlAQuotientOfZeroCarriesNoDecimals() throws Exception {
        Term zero = call("/", PRICE, number("1" + "0".repeat(20)));
        gives(
                call("*", call("/", call("+", zero, ONE), number("3")), number("1000000000000")),
                "333333333000.0000000000",
                "333333333333.3333330000");
    }

    @Test
    void aDecimalOverflowsAfterEightyOneDigits() throws Exception {
        Term large = number("1" + "0".repeat(35));
        gives(call("*", large, large), "1" + "0".repeat(70));
        gives(call("*", call("*", large, large), large), OVERFLOW);
    }

    @Test
    void mariadbsExtremeConvertsEachOperand() throws Exception {
        gives(cast(call("GREATEST", BIG, number("2.5e0")), "DECIMAL(20,0)"), "9007199254740992", "9007199254740993");
    }

    @Test
    void integersWrapInACastAndOtherNumbersAreRefused() throws Exception {
        gives(cast(HUGE, "SIGNED"), "-1");
        gives(cast(call("NEG", ONE), "UNSIGNED"), "18446744073709551615");
        gives(cast(call("NEG", PRICE), "UNSIGNED"), REFUSED);
        gives(cast(WIDE, "DECIMAL(3,1)"), "99.9");
    }

    @Test
    void aSearchThatTheServersGetWrongIsRefused() throws Exception {
        gives(call("IN", number("-1"), HUGE, ONE), REFUSED);
    }

    @Test
    void aYearIsAnIntegerInArithmetic() throws Exception {
        Term year = column(13);
        gives(call("+", ONE, year), "2025");
        gives(call("*", PRICE, year), "3036.00");
        gives(call("/", year, PRICE), "1349.3333");
        gives(call("-", ONE, year), OVERFLOW);
        gives(call("MOD", year, BIG), "2024");
        gives(call("DIV", year, PRICE), "1349");
        gives(call("<", PRICE, year), "1");
        gives(call("=", year, number("24")), REFUSED);
    }

    @Test
    void aChoiceAmongDatesHandsOneOn() throws Exception {
        Term date = column(11);
        for (Table table : tables) {
            for (Term choice : List.of(call("IF", ONE, date, Term.NULL), call("COALESCE", Term.NULL, date, date))) {
                Table.Answers answers = table.select(choice, 0);
                // MySQL counts its length in the bytes of a text.
                assertThat(answers.hermes().toString())
                        .isEqualTo(answers.server().toString().replace("(40,", "(10,"));
            }
        }
        gives(call("IF", ONE, date, PRICE), REFUSED);
    }

    @Test
    void numbersBecomeTexts() throws Exception {
        gives(call("FORMAT", WIDE, number("1")), "1,234,567,890,123,456,789.0");
        gives(call("CONCAT", NAME, string(": "), FILLED, THIRD), "né: 00070.3333");
        gives(call("CONCAT", PRICE, Term.NULL), "NULL");
        gives(call("IF", ONE, cast(PRICE, "CHAR"), string("none")), "1.50");
        gives(call("CONCAT", PRICE, column(9)), REFUSED);
    }

    @Test
    void aTextMayBeNullInAStrictMode() throws Exception {
        open("STRICT_TRANS_TABLES", 4);
        gives(call("CONCAT", number("1.50")), "1.50");
        gives(call("FORMAT", number("1.50"), number("0")), "2");
        gives(cast(number("1.50"), "CHAR"), "1.50");
    }

    @Test
    void bitsAreGatheredAsUnsigned() throws Exception {
        expect(table -> table.aggregate("BIT_OR", false, call("NEG", ONE), 3, false), "18446744073709551615");
        expect(table -> table.aggregate("BIT_XOR", false, HUGE, 2, true), "0");
        expect(table -> table.aggregate("BIT_AND", false, ONE, 0, false), "18446744073709551615");
        expect(table -> table.aggregate("BIT_AND", false, BIG, 3, false), "9007199254740993");
        expect(table -> table.aggregate("BIT_OR", false, PRICE, 3, false), REFUSED);
    }

    @Test
    void aLongListIsSearchedInOrder() throws Exception {
        List<Term> operands = Stream.concat(
                        Stream.of(PRICE),
                        Stream.iterate(0, i -> i + 1).limit(3000).map(i -> number(i + ".5")))
                .toList();
        gives(new Term(Term.Form.CALL, "IN", operands), "1");
    }

    @Test
    void doublesHaveTheirShortestText() throws Exception {
        for (String text : List.of(
                "2e23", "5e-324", "1e15", "100000000000000", "0.000000000000001", "1e-16", "1.7976931348623157e308")) {
            gives(call("*", ONE, number(text.contains("e") ? text : text + "e0")), text);
        }
    }

    @Test
    void storingRoundsClampsOrFails() throws Exception {
        stores("decimal(4,2)", string("12.505"), true, "12.51");
        stores("decimal(4,2)", number("99.995"), true, "error 1264 22003");
        stores("decimal(4,2)", number("99.995"), false, "99.99");
        stores("decimal(4,2)", string("12abc"), true, "error 1366 HY000", "error 1265 01000");
        stores("int", string(""), true, "error 1366 HY000", "error 1366 22007");
        stores("int", string("2.5"), true, "3");
        stores("int", number("2.5e0"), true, "2");
        stores("int unsigned", number("-0.3"), true, "error 1264 22003");
        stores("int", call("/", ONE, number("0")), true, "error 1365 22012");
        stores("decimal(12,9)", THIRD, true, "0.333333333");
        stores("decimal(6,2)", call("CASE OF", ONE, number("1"), string("12.50"), PRICE), true, "12.50");
    }
}
