package hermes.sql.generated;

import hermes.sandbox.Engine;
import hermes.sql.twin.Seen;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/**
 * Asks the plain twin the same question under other plans. A temporary table drops a quotient's hidden digits and
 * respells a number, and a sort reads only the start of a long key, so the server has several answers to some.
 * Its optimiser also has faults, such as a hash join in which NULL equals 0.00.
 */
record OtherPlans(Connection plain, Engine engine) {
    /** Whether any of them gives the proxy's answer. */
    boolean give(Question question, Answer given) throws SQLException {
        String literal = "derived_merge=off,semijoin=off,"
                + (engine == Engine.MYSQL
                        ? "materialization=off,derived_condition_pushdown=off,block_nested_loop=off"
                        : "materialization=off,exists_to_in=off,subquery_cache=off,condition_pushdown_for_derived=off,"
                                + "condition_pushdown_from_having=off,split_materialized=off");
        String stored = engine == Engine.MYSQL
                ? "subquery_materialization_cost_based=off"
                : "materialization=on,in_to_exists=off";
        try {
            for (String switches : List.of("default", "derived_merge=off", literal, stored)) {
                for (int buffered = 0; buffered < 2; buffered++) {
                    Seen.rows(
                            plain,
                            "SET optimizer_switch = DEFAULT, optimizer_switch = '%s', sql_buffer_result = %d,"
                                            .formatted(switches, buffered)
                                    + " max_sort_length = 8192, sort_buffer_size = 4194304");
                    for (Question other : wordings(question)) {
                        if (gives(other, given)) {
                            return true;
                        }
                    }
                }
            }
            return false;
        } finally {
            Seen.rows(plain, "SET optimizer_switch = DEFAULT, sql_buffer_result = DEFAULT, max_sort_length = DEFAULT");
        }
    }

    /** Each means the same, and some go round a fault that docs/arithmetic.md lists. */
    private List<Question> wordings(Question question) {
        String signed = "SET STATEMENT sql_mode = CONCAT(@@sql_mode, ',NO_UNSIGNED_SUBTRACTION') FOR ";
        return Stream.of(
                        question,
                        engine == Engine.MYSQL ? question : question.reworded(signed + question.text()),
                        question.reworded(question.text().replaceAll("\\{?-0\\.50}?", "(0 - 0.50)")),
                        question.reworded(question.text().replaceAll("OVER \\([^()]*ORDER BY ", "$0RAND() < 0, ")),
                        question.withoutWith(),
                        question.reworded(question.text().replace("SELECT ", "SELECT SQL_BIG_RESULT ")),
                        question.reworded(question.text().replaceAll("(sale|cost|memo) t\\d+", "$0 USE INDEX ()")))
                .distinct()
                .toList();
    }

    /** No hint keeps a server from sorting in a temporary table, so the values are also asked for with no order. */
    private boolean gives(Question question, Answer given) throws SQLException {
        Answer other = Trial.answer(plain, question, false);
        if (given.error() != 0 || other.error() != 0) {
            return false;
        } else if (given.head().equals(other.head()) && given.hasRowsOf(other, question)) {
            return true;
        } else if (question.ordered().isEmpty()) {
            return false;
        }
        Answer unordered = Answer.of(plain, question.unordered());
        return given.head().equals(unordered.head()) && given.isChoiceFrom(unordered, other, question);
    }
}
