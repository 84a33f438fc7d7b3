package hermes.sql.run;

import hermes.proxy.handler.SessionState;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Dialect;
import hermes.sql.term.Block;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.value.Rules;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a session's variables mean for its statements. */
public record Variables(
        Dialect dialect,
        Rules rules,
        Encoding statements,
        Encoding results,
        long sortBytes,
        long selectLimit,
        boolean safeUpdates) {
    private static final Pattern VERSION = Pattern.compile("(?:5\\.5\\.5-)?(\\d{1,3})\\.(\\d{1,2})\\.(\\d{1,2}).*");

    public static Variables of(SessionState state) throws SqlException {
        Matcher parts = VERSION.matcher(state.serverVersion());
        if (!parts.matches()) {
            throw Errors.failure("the server's version has no known form");
        }
        int version = Integer.parseInt(parts.group(1)) * 10_000
                + Integer.parseInt(parts.group(2)) * 100
                + Integer.parseInt(parts.group(3));
        boolean mariadb = state.serverVersion().contains("MariaDB");
        Set<String> modes = Set.copyOf(List.of(state.variable("sql_mode").split(",", -1)));
        return new Variables(
                new Dialect(mariadb, version, modes),
                new Rules(mariadb, modes, (int) number(state, "div_precision_increment")),
                Encoding.of(state.clientCharset()),
                Encoding.of(state.resultsCharset()),
                number(state, "max_sort_length"),
                number(state, "sql_select_limit"),
                Set.of("1", "ON").contains(state.variable("sql_safe_updates")));
    }

    public Variables withSelectLimit(String rows) {
        return new Variables(dialect, rules, statements, results, sortBytes, bounded(rows), safeUpdates);
    }

    public boolean backslashEscapes() {
        return !dialect.modes().contains("NO_BACKSLASH_ESCAPES");
    }

    public boolean isStrict() {
        return rules.modes().contains("STRICT_TRANS_TABLES") || rules.modes().contains("STRICT_ALL_TABLES");
    }

    private static long number(SessionState state, String name) throws SqlException {
        if (!state.variable(name).matches("\\d{1,20}")) {
            throw Errors.failure("the server gave no number for " + name);
        }
        return bounded(state.variable(name));
    }

    private static long bounded(String digits) {
        return new BigInteger(digits).min(BigInteger.valueOf(Block.Limit.ALL)).longValueExact();
    }
}
