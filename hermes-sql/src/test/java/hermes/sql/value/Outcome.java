package hermes.sql.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlError;
import hermes.proxy.handler.SqlException;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a client sees of one value.
 *
 * @param value its text, NULL, or the code and state of an error
 * @param warnings each once, because the server evaluates some operands several times
 */
record Outcome(String value, String metadata, Set<String> warnings) {
    private static final int NOT_NULL = 1;

    static Outcome of(Bytes text, Column column, Collection<Warning> warnings) {
        String metadata = column == null
                ? ""
                : "type %d(%d,%d)%s%s"
                        .formatted(
                                column.type(),
                                column.length(),
                                column.decimals(),
                                column.unsigned() ? " unsigned" : "",
                                (column.flags() & NOT_NULL) != 0 ? " not null" : "");
        Set<String> lines = new TreeSet<>();
        for (Warning warning : warnings) {
            // A CAST's warning names the select item, which no formula knows.
            String message = warning.message().replaceFirst("column '(?!target').*' at row \\d+", "a CAST");
            // MariaDB names the database and the table too.
            message = message.replace("`hermes`.`t`.`target`", "'target'");
            lines.add(warning.level() + " " + warning.code() + " " + message);
        }
        return new Outcome(text == null ? "NULL" : text.decode(UTF_8), metadata, lines);
    }

    static Outcome error(SqlException failure) {
        SqlError error = failure.error();
        String reason = error.code() == 1235 ? " " + error.message().decode(UTF_8) : "";
        return new Outcome("error " + error.code() + " " + error.sqlState() + reason, "", Set.of());
    }

    boolean refused() {
        return value.startsWith("error 1235");
    }

    @Override
    public String toString() {
        return value + " " + metadata + " " + warnings;
    }
}
