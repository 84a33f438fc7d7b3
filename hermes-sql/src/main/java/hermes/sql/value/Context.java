package hermes.sql.value;

import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlError;
import hermes.proxy.handler.SqlException;
import hermes.sql.value.digits.Decimals;
import hermes.sql.value.digits.Numeral;
import java.math.BigDecimal;
import java.util.function.Consumer;

/** What the formulas of a statement share: the session's rules, and the way that a fault is reported. */
final class Context {
    static final BigDecimal MIN_SIGNED = BigDecimal.valueOf(Long.MIN_VALUE);
    static final BigDecimal MAX_SIGNED = BigDecimal.valueOf(Long.MAX_VALUE);
    static final BigDecimal MAX_UNSIGNED = new BigDecimal("18446744073709551615");

    final Rules rules;
    final boolean mariadb;
    final int maxScale;

    /** Whether the statement stores values, strictly or not. */
    boolean stores;

    private final Consumer<Warning> warnings;
    private final boolean writing;

    Context(Rules rules, Consumer<Warning> warnings, boolean writing) {
        this.rules = rules;
        this.mariadb = rules.mariadb();
        this.maxScale = mariadb ? 38 : 30;
        this.warnings = warnings;
        this.writing = writing;
    }

    static SqlException refusal(String what, String wayRound) {
        return error(1235, "42000", "Hermes cannot " + what + " with an encrypted value; " + wayRound);
    }

    static SqlException error(int code, String sqlState, String message) {
        return new SqlException(SqlError.of(code, sqlState, message));
    }

    /** The server quotes the expression, of which only the operator is known here. */
    static SqlException overflow(String type, String operator) {
        return error(1690, "22003", type + " value is out of range in '" + operator + "'");
    }

    static boolean fits(BigDecimal integer, boolean unsigned) {
        if (unsigned) {
            return integer.signum() >= 0 && (integer.precision() < 19 || integer.compareTo(MAX_UNSIGNED) <= 0);
        }
        return integer.precision() < 19 || (integer.compareTo(MIN_SIGNED) >= 0 && integer.compareTo(MAX_SIGNED) <= 0);
    }

    static BigDecimal checked(BigDecimal integer, boolean unsigned, String operator) throws SqlException {
        if (!fits(integer, unsigned)) {
            throw overflow(unsigned ? "BIGINT UNSIGNED" : "BIGINT", operator);
        }
        return integer;
    }

    static double checked(double value, String operator) throws SqlException {
        if (!Double.isFinite(value)) {
            throw overflow("DOUBLE", operator);
        }
        return value;
    }

    static SqlException failure(Decimals.TooLong cause, String operator) {
        return cause.overflow() ? overflow("DECIMAL", operator) : tooManyDigits();
    }

    static SqlException tooManyDigits() {
        return refusal("keep so many digits in one number", "ROUND or CAST the operands to fewer");
    }

    /** MariaDB lets a difference of unsigned DECIMALs be negative, and then makes zero of it in some places. */
    static SqlException unsignedNegative() {
        return refusal("convert a negative number whose type is UNSIGNED", "CAST it to DECIMAL first");
    }

    /** A computed double, whose length follows from its decimals. */
    static Type real(int decimals, boolean unsigned, boolean nullable) {
        return Type.real(decimals >= Type.FLOATING ? 23 : 17 + decimals, decimals, unsigned, nullable);
    }

    /** A computed integer, which MariaDB calls an INT if it is short. */
    Type integer(long length, boolean unsigned, boolean nullable) {
        return Type.integer(mariadb && length <= 9 ? FieldType.LONG : FieldType.LONGLONG, length, unsigned, nullable);
    }

    Type truth(boolean nullable) {
        return integer(1, false, nullable).ofCondition();
    }

    void report(String level, int code, String message) {
        warnings.accept(new Warning(level, code, message));
    }

    /** A warning, which a strict write makes an error. */
    void warn(int code, String sqlState, String message) throws SqlException {
        if (writing) {
            throw error(code, sqlState, message);
        }
        report("Warning", code, message);
    }

    void truncated(String type, String text) throws SqlException {
        warn(1292, "22007", "Truncated incorrect " + type + " value: '" + text + "'");
    }

    static void requireClear(Numeral numeral) throws SqlException {
        if (numeral.doubtful()) {
            throw refusal("read a string that only starts like a number", "write the number in full");
        }
    }

    /** A string read as a double. */
    double real(Numeral numeral) throws SqlException {
        check(
                numeral,
                "DOUBLE",
                !numeral.complete() || Double.isInfinite(numeral.real()) || (mariadb && !numeral.found()));
        return Math.max(-Double.MAX_VALUE, Math.min(numeral.real(), Double.MAX_VALUE));
    }

    /** A string read as a decimal. */
    BigDecimal decimal(Numeral numeral) throws SqlException {
        if (!Decimals.fits(numeral.value())) {
            throw tooManyDigits();
        }
        check(numeral, "DECIMAL", !numeral.complete() || !numeral.found());
        return numeral.value();
    }

    void check(Numeral numeral, String type, boolean faulty) throws SqlException {
        requireClear(numeral);
        if (faulty) {
            truncated(type, numeral.text());
        } else if (mariadb && !numeral.rest().isEmpty()) {
            report("Note", 1292, "Truncated incorrect " + type + " value: '" + numeral.text() + "'");
        }
    }

    void dividedByZero() throws SqlException {
        if (rules.modes().contains("ERROR_FOR_DIVISION_BY_ZERO")) {
            warn(1365, "22012", "Division by 0");
        }
    }
}
