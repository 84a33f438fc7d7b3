package hermes.sql.session;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.value.Warning;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** SHOW WARNINGS and SHOW ERRORS, of those that the proxy holds. */
record ShowWarnings(Source source, List<Warning> warnings) implements Task {
    /** @param kind WARNINGS or ERRORS */
    static Task count(String kind, long count) {
        return (execution, answer) -> {
            answer.columns(columns(execution, "SHOW COUNT(*) " + kind));
            answer.row(Arrays.asList(Bytes.utf8(Long.toString(count))));
            return new Ending(Outcome.NOTHING, true, null, Diagnosed.AS_BEFORE);
        };
    }

    /** They differ from server to server. */
    private static List<Column> columns(Execution execution, String sql) throws SqlException, IOException {
        return execution.server().query(Bytes.utf8(sql)).columns();
    }

    @Override
    public Ending run(Execution execution, Answer answer) throws SqlException, IOException {
        Matcher limit = Pattern.compile("(?i)(?:LIMIT (?:(\\d{1,18}) , )?(\\d{1,18}))?")
                .matcher(source.tokens().stream().skip(2).map(Token::value).collect(Collectors.joining(" ")));
        if (!limit.matches()) {
            throw Errors.syntax("only a LIMIT may follow SHOW WARNINGS");
        }
        answer.columns(columns(execution, "SHOW WARNINGS"));
        Encoding results = execution.results();
        for (Warning warning : warnings.stream()
                .filter(warning -> source.has(1, "WARNINGS") || warning.level().equals("Error"))
                .skip(limit.group(1) == null ? 0 : Long.parseLong(limit.group(1)))
                .limit(limit.group(2) == null ? Long.MAX_VALUE : Long.parseLong(limit.group(2)))
                .toList()) {
            answer.row(Arrays.asList(
                    results.show(warning.level()),
                    Bytes.utf8(Integer.toString(warning.code())),
                    results.show(warning.message())));
        }
        return new Ending(Outcome.NOTHING, true, null, Diagnosed.AS_BEFORE);
    }
}
