package hermes.sql.write;

import hermes.core.cell.Cell;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Type;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Values that the server notes in a variable while it runs a write, each at its place among the assignments. The proxy
 * takes that write back, works out the amounts, and has it run again; the second trace must agree with the first.
 */
final class Trace {
    /** The assignment that empties it. */
    static final String START = "@hermes$trace = X''";

    /** Holds LAST_INSERT_ID() as it was before a run that is taken back. */
    static final String LAST_ID = "@hermes$id";
    /** No cell, and yet enough like one for the table's own check. */
    static final String BLANK = Quoting.hex(new byte[] {Cell.MARK});

    private static final String VARIABLE = "@hermes$trace";

    private Trace() {}

    /** SQL that notes these values, and then gives the last argument's. */
    static String noting(List<String> values, String result) {
        return values.stream()
                .map(value -> ", IFNULL(CAST(CONVERT(HEX(CAST(" + value
                        + " AS BINARY)) USING ascii) AS BINARY), X'2D'), X'2C'")
                .collect(Collectors.joining(
                        "",
                        "IF((" + VARIABLE + " := CONCAT(" + VARIABLE,
                        ")) IS NULL, " + BLANK + ", " + result + ")"));
    }

    /** What has been noted. */
    static List<@Nullable Bytes> read(Writing writing) throws SqlException, IOException {
        Bytes trace = writing.values(VARIABLE).get(0);
        if (trace == null) {
            throw Errors.of(1153, "08S01", "The values that this statement reads do not fit max_allowed_packet");
        }
        List<@Nullable Bytes> values = new ArrayList<>();
        String[] parts = trace.decode(StandardCharsets.ISO_8859_1).split(",", -1);
        try {
            for (int i = 0; i < parts.length - 1; i++) {
                values.add(parts[i].equals("-") ? null : Bytes.of(HexFormat.of().parseHex(parts[i])));
            }
        } catch (IllegalArgumentException e) {
            throw malformed();
        }
        return values;
    }

    /** The types of plain terms over these tables. */
    static List<Type> types(Writing writing, List<String> terms, String tables) throws SqlException, IOException {
        return terms.isEmpty()
                ? List.of()
                : writing.execution().describe("SELECT " + String.join(", ", terms) + " FROM " + tables).stream()
                        .map(Type::of)
                        .toList();
    }

    static BigInteger number(@Nullable Bytes text) throws SqlException {
        String digits = text == null ? "" : text.decode(StandardCharsets.ISO_8859_1);
        if (!digits.matches("-?\\d{1,20}")) {
            throw malformed();
        }
        return new BigInteger(digits);
    }

    /** A write that changes a variable cannot be run twice. */
    static void requireRepeatable(Stream<Setting.Plain> settings) throws SqlException {
        // The trait is also that of LAST_INSERT_ID(n), which does the same each time.
        if (settings.map(Setting.Plain::value)
                .anyMatch(value ->
                        value.has(Term.Trait.STATEFUL) && value.text().matches("(?is).*(:=|NEXTVAL|SETVAL).*"))) {
            throw Refusal.ASSIGNMENT_ORDER.of("a variable");
        }
    }

    static SqlException malformed() {
        return Errors.failure("the server gave a malformed account of a write");
    }
}
