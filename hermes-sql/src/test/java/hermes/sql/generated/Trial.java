package hermes.sql.generated;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import hermes.sandbox.Engine;
import hermes.sql.twin.Marks;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Twins;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** A session on each twin, with the same settings. It puts a question to both, and judges the answers. */
final class Trial implements AutoCloseable {
    private static final String DRIVER = "mysql?useAffectedRows=true&jdbcCompliantTruncation=false&tinyInt1isBit=false"
            + "&useServerPrepStmts=true&emulateUnsupportedPstmts=false&characterSetResults=UTF-8"
            + "&enableEscapeProcessing=false&processEscapeCodesForPrepStmts=false&socketTimeout=120000"
            + "&allowLoadLocalInfile=true";
    private static final int OVERFLOW = 1690;

    /** Where no hint makes a server use a temporary table, or do without one. */
    private static final Pattern UNSTEERED = Pattern.compile(String.join(
            "|",
            "ROLLUP|DISTINCT| OVER ",
            "GROUP BY .*\\.id|\\.id AS c1.*GROUP BY c?1",
            "(JOIN |FROM paid |, (sale|cost|memo|paid|w) ).*GROUP BY",
            "\\(SELECT .* ORDER BY [^)]*$",
            "(IF\\(|CASE ).*\\(SELECT |\\(SELECT .*(IF\\(|CASE )"));

    private static final Pattern CHOICE = Pattern.compile("IF\\(|CASE ");

    /** The command that closes a prepared statement, whose number is new each time. */
    private static final Pattern CLOSING = Pattern.compile("(?s)\\x05\\x00{3}\\x19.{4}");

    /** If several rows or columns of a write are wrong, any of them may be the first. */
    private static final Set<Integer> BAD_ROW = Set.of(1048, 1062, 1264, 1364, 1690, 3819, 4025);

    /** The worst comes first. */
    enum Ruling {
        LEAK,
        ROWS,
        ERROR,
        HEAD,
        REFUSED,
        /** The twin gives the proxy's answer under another plan. */
        PLAN,
        /** Only the hidden digits of quotients differ, where the server may or may not use a temporary table. */
        HIDDEN_DIGITS,
        /** Only the trailing zeros of a choice's result differ, in such a place. */
        ZEROS,
        /** Only the count of an upsert differs, in which the server takes a NULL over a NULL for half a change. */
        NULL_OVER_NULL,
        /** Only the count of a REPLACE differs, which the server lowers for a row that stays the same. */
        SAME_ROW,
        /** One side worked out an overflowing term for a row where the other did not need to. */
        OVERFLOW,
        BOTH_FAIL,
        SAME;

        boolean wrong() {
            return compareTo(REFUSED) < 0;
        }
    }

    record Verdict(Ruling ruling, Answer plain, Answer proxy, List<String> heard) {
        /** What a shrunk statement must keep. */
        String kind() {
            return ruling
                    + switch (ruling) {
                        case REFUSED -> " " + proxy.head().replaceAll(";.*|.*Hermes cannot |\\b[twu]\\d*\\b", "");
                        case ERROR, OVERFLOW, BOTH_FAIL -> " plain " + plain.error() + ", proxy " + proxy.error();
                        default -> "";
                    };
        }

        @Override
        public String toString() {
            return ruling == Ruling.REFUSED
                    ? ""
                    : "  plain " + plain.beside(proxy) + "\n  proxy " + proxy.beside(plain) + "\n"
                            + (heard.isEmpty() ? "" : "  heard " + heard.get(0).replaceAll("[^ -~]+", "~") + "\n");
        }
    }

    private final Twins twins;
    private final Engine engine;
    private final Connection plain;
    private final Connection proxied;
    private final StringBuffer sent = new StringBuffer();

    Trial(Twins twins, Engine engine, boolean localSums) throws SQLException {
        this.twins = twins;
        this.engine = engine;
        plain = twins.plain(DRIVER);
        proxied = twins.proxied(DRIVER, localSums);
        twins.stage().tap().beforeEachCommand(proxied, sent::append);
    }

    void both(String sql) throws SQLException {
        Seen.rows(plain, sql);
        Seen.rows(proxied, sql);
    }

    /** @param kept whether a write commits by itself, and is not rolled back */
    Verdict ask(Question question, boolean kept) {
        try {
            sent.setLength(0);
            Answer given = answer(proxied, question, kept);
            List<String> heard = Marks.sent(sent.toString());
            // The tap keeps what all sessions send, and a pack is large.
            twins.stage().tap().take();
            // A refused write must leave its table alone, so the twin then only shows that.
            Answer wanted = given.refused() && question.written() != null
                    ? new Answer(0, "not run", contents(plain, question))
                    : answer(plain, question, kept);
            if (engine == Engine.MYSQL
                    && question.written() != null
                    && question.text().matches("(INSERT|REPLACE|LOAD).*")) {
                // MySQL can remember that a column was given NULL, and fail the table's later writes for it.
                Seen.rows(plain, "FLUSH LOCAL TABLES " + question.written());
            }
            Ruling ruling = heard.isEmpty() ? compare(wanted, given, question) : Ruling.LEAK;
            if (ruling == Ruling.HEAD && countsNulls(question, wanted, given)) {
                ruling = Ruling.NULL_OVER_NULL;
            } else if (ruling == Ruling.HEAD && !kept && countsSameRows(question, wanted, given)) {
                ruling = Ruling.SAME_ROW;
            } else if (ruling.wrong() && heard.isEmpty() && !kept) {
                ruling = byPlan(ruling, question, wanted, given);
            }
            if (ruling == Ruling.SAME && question.watched()) {
                heard = telling(question);
                ruling = heard.isEmpty() ? ruling : Ruling.LEAK;
            }
            return new Verdict(ruling, wanted, given, heard);
        } catch (SQLException e) {
            throw new IllegalStateException("a session broke at " + question + "\n" + endOfLog(), e);
        }
    }

    private String endOfLog() {
        try {
            String log = Files.readString(twins.stage().sandbox().folder().resolve("mysqld.log"), ISO_8859_1);
            return log.substring(Math.max(0, log.length() - 6000));
        } catch (IOException e) {
            return e.toString();
        }
    }

    private static boolean countsNulls(Question question, Answer wanted, Answer given) {
        long nulls = wanted.rows().stream()
                .filter(row -> row.get(0).matches("([^|]*\\|){2,3}null\\|.*"))
                .count();
        return question.text().contains("ON DUPLICATE KEY")
                && wanted.count() > given.count()
                && wanted.count() <= given.count() + nulls;
    }

    /** The twin gives the proxy's count once no row can stay the same. */
    private boolean countsSameRows(Question question, Answer wanted, Answer given) throws SQLException {
        if (!question.text().matches("(LOAD .*)?REPLACE .*") || wanted.count() >= given.count()) {
            return false;
        }
        Seen.rows(plain, "BEGIN");
        Seen.rows(plain, "UPDATE " + question.written() + " SET note = IFNULL(note, 'other')");
        Answer other = Answer.of(plain, question);
        Seen.rows(plain, "ROLLBACK");
        return other.error() == 0 && other.count() == given.count();
    }

    /** A difference stands unless the server's own answer depends on its plan. */
    private Ruling byPlan(Ruling found, Question question, Answer wanted, Answer given) throws SQLException {
        if (new OtherPlans(plain, engine).give(question, given)) {
            return Ruling.PLAN;
        } else if (found != Ruling.ROWS
                || question.written() != null
                || !UNSTEERED.matcher(question.text()).find()) {
            return found;
        } else if (sameNumbers(wanted, given, question)) {
            return Ruling.ZEROS;
        }
        Question rounded = question.withoutHiddenDigits();
        return !rounded.equals(question) && sameNumbers(Answer.of(plain, rounded), Answer.of(proxied, rounded), rounded)
                ? Ruling.HIDDEN_DIGITS
                : found;
    }

    private boolean sameNumbers(Answer wanted, Answer given, Question question) {
        return engine == Engine.MYSQL && CHOICE.matcher(question.text()).find()
                ? compare(wanted.withoutTrailingZeros(), given.withoutTrailingZeros(), question) == Ruling.SAME
                : compare(wanted, given, question) == Ruling.SAME;
    }

    /**
     * Marks cannot show a number that is computed from amounts, but a read must send the same whatever they are. What
     * the proxy asks about tables comes and goes with its caches, so only a difference that stays counts.
     */
    private List<String> telling(Question question) throws SQLException {
        List<String> texts = List.of();
        for (int attempt = 0; attempt < 4; attempt++) {
            Seen.rows(proxied, "BEGIN");
            String before = sentFor(question);
            for (String table : List.of("sale", "cost")) {
                Seen.rows(proxied, "UPDATE " + table + " SET pay = pay * 0 + id MOD 5, fee = fee * 0 + id MOD 3");
            }
            String after = sentFor(question);
            Seen.rows(proxied, "ROLLBACK");
            if (before == null || after == null || before.equals(after)) {
                return List.of();
            }
            texts = List.of(before + " and with other amounts " + after);
        }
        return texts;
    }

    /** Null after an error, which may have cut the steps short. */
    private String sentFor(Question question) {
        sent.setLength(0);
        return Answer.of(proxied, question).error() == 0 ? CLOSING.matcher(sent).replaceAll("") : null;
    }

    private static Ruling compare(Answer wanted, Answer given, Question question) {
        boolean write = question.written() != null;
        if (given.refused() && !wanted.refused()) {
            return write && !given.hasRowsOf(wanted, question) ? Ruling.ROWS : Ruling.REFUSED;
        } else if (given.error() != wanted.error()
                && !(write && BAD_ROW.contains(given.error()) && BAD_ROW.contains(wanted.error()))) {
            return given.error() + wanted.error() == OVERFLOW ? Ruling.OVERFLOW : Ruling.ERROR;
        } else if (!given.hasRowsOf(wanted, question)) {
            return Ruling.ROWS;
        } else if (given.error() != 0) {
            return Ruling.BOTH_FAIL;
        }
        return given.head().equals(wanted.head()) ? Ruling.SAME : Ruling.HEAD;
    }

    static Answer answer(Connection connection, Question question, boolean kept) throws SQLException {
        if (question.written() == null) {
            return Answer.of(connection, question);
        } else if (kept) {
            return Answer.of(connection, question).withRows(contents(connection, question));
        }
        Seen.rows(connection, "BEGIN");
        Answer answer = answer(connection, question, true);
        Seen.rows(connection, "ROLLBACK");
        return answer;
    }

    private static List<List<String>> contents(Connection connection, Question question) throws SQLException {
        return Seen.rows(connection, "SELECT id, ref, pay, fee, qty, name FROM " + question.written() + " ORDER BY id")
                .stream()
                .map(List::of)
                .toList();
    }

    @Override
    public void close() throws SQLException {
        try (plain) {
            proxied.close();
        }
    }
}
