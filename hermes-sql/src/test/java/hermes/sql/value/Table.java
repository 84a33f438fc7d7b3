package hermes.sql.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sandbox.Engine;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A plain table on a real server, and its rows in memory, so that both sides can be asked the same question. */
final class Table implements AutoCloseable {
    /** The server's answer, and that of the formulas. */
    record Answers(String sql, Outcome server, Outcome hermes) {
        boolean agree() {
            return server.equals(hermes);
        }
    }

    private interface Work {
        Outcome run(Formulas formulas, List<Warning> warnings) throws SqlException;
    }

    private final Client client;
    private final Rules rules;
    private final String modes;
    private final int collation;
    private final List<Type> types = new ArrayList<>();
    private final List<Object[]> rows = new ArrayList<>();
    private Type target;

    /** The columns are named c0, c1 and so on, and the values are SQL. */
    Table(Engine engine, String modes, int divisionDigits, List<String> columns, List<List<String>> values)
            throws Exception {
        this.modes = modes;
        this.rules = new Rules(engine == Engine.MARIADB, Set.copyOf(Arrays.asList(modes.split(","))), divisionDigits);
        client = Servers.connect(engine);
        client.query("SET NAMES utf8mb4, sql_mode = '" + modes + "', div_precision_increment = " + divisionDigits);
        // Without a key, so that the server does not take a row's values for constants.
        client.query(IntStream.range(0, columns.size())
                .mapToObj(i -> "c" + i + " " + columns.get(i))
                .collect(Collectors.joining(", ", "CREATE TEMPORARY TABLE t (", ", id int)")));
        for (int id = 0; id < values.size(); id++) {
            client.query("INSERT INTO t VALUES (" + String.join(", ", values.get(id)) + ", " + id + ")");
        }
        Client.Result result = client.query("SELECT 'text', t.* FROM t");
        collation = result.columns().get(0).collation();
        for (int i = 0; i < columns.size(); i++) {
            Type sent = Type.of(result.columns().get(i + 1));
            // An encrypted column's type comes from its declaration, and a plain one's from a result.
            types.add(i % 2 == 0 && sent.numeric() ? declared(columns.get(i)) : sent);
        }
        for (List<Bytes> row : result.rows()) {
            rows.add(IntStream.range(0, columns.size())
                    .mapToObj(i -> types.get(i).read(row.get(i + 1)))
                    .toArray());
        }
    }

    private Type declared(String column) throws SqlException {
        return Type.declared(column.replace(" NOT NULL", ""), !column.endsWith("NOT NULL"), rules);
    }

    Answers select(Term term, int row) throws IOException {
        String sql = "SELECT " + term.sql() + " AS x FROM t WHERE id = " + row;
        return new Answers(sql, ask(sql), work(false, (formulas, warnings) -> {
            Formula formula = term.build(formulas, types, collation);
            return outcome(formula.type(), formula.value(rows.get(row)), warnings);
        }));
    }

    /** An aggregate of the first rows, alone or as the one group of a GROUP BY. */
    Answers aggregate(String name, boolean distinct, Term term, int count, boolean grouped) throws IOException {
        String sql = "SELECT %s(%s%s) AS x FROM t WHERE id < %d%s"
                .formatted(name, distinct ? "DISTINCT " : "", term.sql(), count, grouped ? " GROUP BY id DIV 100" : "");
        return new Answers(sql, ask(sql), work(false, (formulas, warnings) -> {
            Formula operand = term.build(formulas, types, collation);
            Aggregation aggregation = formulas.aggregate(name, distinct, operand);
            Accumulator group = grouped ? aggregation.startInTable() : aggregation.start();
            for (Object[] row : rows.subList(0, count)) {
                // The server counts what cannot be NULL without working it out.
                boolean counted =
                        name.equals("COUNT") && !distinct && !operand.type().nullable();
                group.add(counted ? BigDecimal.ONE : operand.value(row));
            }
            return outcome(aggregation.type(), group.result(), warnings);
        }));
    }

    /** Gives the table the column that {@link #store} writes. */
    void target(String type) throws IOException, SqlException {
        client.query("ALTER TABLE t " + (target == null ? "" : "DROP target, ") + "ADD target " + type);
        target = declared(type);
    }

    Answers store(Term term, int row, boolean strict) throws IOException, SqlException {
        String sql = "UPDATE t SET target = " + term.sql() + " WHERE id = " + row;
        client.query("SET sql_mode = '" + modes + (strict ? ",STRICT_ALL_TABLES'" : "'"));
        Outcome server;
        try {
            List<Warning> warnings = warnings(client.query(sql));
            Bytes stored = client.query("SELECT target FROM t WHERE id = " + row)
                    .rows()
                    .get(0)
                    .get(0);
            server = Outcome.of(stored, null, warnings);
        } catch (SqlException e) {
            server = Outcome.error(e);
        }
        return new Answers(
                (strict ? "strict " : "") + target + " " + sql, server, work(strict, (formulas, warnings) -> {
                    Storing storing = formulas.storing(target, "target", !strict);
                    BigDecimal stored = storing.store(term.build(formulas, types, collation), rows.get(row), row + 1);
                    return Outcome.of(target.write(stored), null, warnings);
                }));
    }

    private static Outcome outcome(Type type, Object value, List<Warning> warnings) {
        return Outcome.of(type.write(value), type.column(Bytes.EMPTY), warnings);
    }

    private Outcome work(boolean writing, Work work) {
        List<Warning> warnings = new ArrayList<>();
        try {
            return work.run(new Formulas(rules, warnings::add, writing), warnings);
        } catch (SqlException e) {
            return Outcome.error(e);
        }
    }

    private Outcome ask(String sql) throws IOException {
        try {
            Client.Result result = client.query(sql);
            return Outcome.of(result.rows().get(0).get(0), result.columns().get(0), warnings(result));
        } catch (SqlException e) {
            return Outcome.error(e);
        }
    }

    private List<Warning> warnings(Client.Result result) throws IOException, SqlException {
        if (result.warnings() == 0) {
            return List.of();
        }
        return client.query("SHOW WARNINGS").rows().stream()
                .map(row -> row.stream().map(text -> text.decode(UTF_8)).toList())
                .map(row -> new Warning(row.get(0), Integer.parseInt(row.get(1)), row.get(2)))
                .toList();
    }

    @Override
    public void close() throws IOException {
        client.close();
    }
}
