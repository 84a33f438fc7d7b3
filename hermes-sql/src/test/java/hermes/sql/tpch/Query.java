package hermes.sql.tpch;

import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.sandbox.Engine;
import hermes.sql.twin.Seen;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** One of the 22 queries, as Trino's generator has it but for what a server cannot read. Only Q15 has several steps. */
record Query(int number, List<String> statements) {
    static List<Query> all(Engine engine) throws IOException {
        List<Query> all = new ArrayList<>();
        for (int number = 1; number <= 22; number++) {
            try (InputStream file = TpchTable.class.getResourceAsStream("queries/q" + number + ".sql")) {
                String text = new String(file.readAllBytes(), UTF_8).replaceFirst("--.*", "");
                all.add(new Query(
                        number, List.of(adapted(number, text, engine).strip().split(";\\s*"))));
            }
        }
        return all;
    }

    private static String adapted(int number, String text, Engine engine) {
        return switch (number) {
            case 6 -> text.replaceAll("decimal '([0-9.]+)'", "$1");
            // MariaDB has no list of columns after a derived table.
            case 13 ->
                engine == Engine.MARIADB
                        ? text.replace("count(o_orderkey)", "count(o_orderkey) AS c_count")
                                .replace("(c_custkey, c_count)", "")
                        : text;
            case 15 -> text + "DROP VIEW revenue";
            default -> text;
        };
    }

    /** The rows in their order, or the error. */
    List<String> answer(Connection connection) {
        List<String> rows = new ArrayList<>();
        try {
            for (String statement : statements) {
                rows.addAll(Seen.rows(connection, statement));
            }
        } catch (SQLException e) {
            rows.add("error " + e.getErrorCode() + " " + e.getMessage());
        }
        return rows;
    }

    @Override
    public String toString() {
        return "Q" + number;
    }
}
