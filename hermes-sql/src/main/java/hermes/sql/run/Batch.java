package hermes.sql.run;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.SqlException;
import hermes.sql.term.Block;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import hermes.sql.value.Type;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The queries of one read. Several are sent as one statement, a UNION ALL in which each has columns of its own, since
 * only a single statement sees one snapshot at every isolation level. The cursors can be used once it is sealed.
 * Rows arrive in the order of adding; those that are passed over must be held.
 */
public final class Batch {
    /** MariaDB allows no more in a WITH. */
    private static final int MARIADB_STEPS = 64;
    /**
     * MariaDB stores a sorted step in pages, and fills their gaps with later rows. It keeps the order only for a
     * statement that calls this function.
     */
    private static final String KEEP_ORDER = " /*M!100601 + (SELECT 0 * ROWNUM()) */";

    private static final Pattern SKIPS = Pattern.compile(" OFFSET \\d+[^()]*$");

    private final Execution execution;
    private final boolean runs;
    private final List<Part> parts = new ArrayList<>();
    private boolean sealed;
    private @Nullable Cursor stream;
    private int reached;

    /** @param runs false if only the columns are wanted, and every query is to give no rows */
    public Batch(Execution execution, boolean runs) {
        this.execution = execution;
        this.runs = runs;
    }

    /** For a query whose rows may come in any order. */
    Cursor add(String sql) {
        return add(sql, sql);
    }

    /** @param nested the same query as it must be written inside another */
    Cursor add(String sql, String nested) {
        if (sealed) {
            throw new IllegalStateException("the queries have been sent");
        }
        Part part = new Part(sql, nested);
        parts.add(part);
        return part;
    }

    public boolean runs() {
        return runs;
    }

    /** Learns the columns of every query. A single one is sent for that, which spares a round trip. */
    public void seal() throws SqlException, IOException {
        sealed = true;
        if (parts.size() > MARIADB_STEPS && execution.rules().mariadb()) {
            throw Refusal.CLAUSE.of("more than " + MARIADB_STEPS + " steps in one read");
        }
        if (runs && parts.size() == 1) {
            stream = execution.query(parts.get(0).sql);
            parts.get(0).columns = stream.columns();
            return;
        }
        int first = 1;
        for (Part part : parts) {
            part.columns = execution.describe(part.sql);
            part.first = first;
            first += part.columns.size();
        }
    }

    private String union() {
        List<String> tables = new ArrayList<>();
        List<String> selects = new ArrayList<>();
        for (Part part : parts) {
            String name = "`hermes$step" + tables.size() + "`";
            List<String> items = new ArrayList<>(List.of(tables.size() + (tables.isEmpty() ? KEEP_ORDER : "")));
            parts.forEach(other ->
                    items.addAll(other == part ? part.names() : Collections.nCopies(other.columns.size(), "NULL")));
            selects.add("SELECT " + String.join(", ", items) + " FROM " + name);
            tables.add(name + " (" + String.join(", ", part.names()) + ") AS (" + part.nested + ")");
        }
        return "WITH " + String.join(", ", tables) + " " + String.join(" UNION ALL ", selects)
                + (execution.variables().selectLimit() < Block.Limit.ALL ? " LIMIT " + Block.Limit.ALL : "");
    }

    private @Nullable List<@Nullable Bytes> next(Part wanted) throws SqlException, IOException {
        if (!sealed) {
            throw new IllegalStateException("the queries have not been sent");
        } else if (!runs) {
            return null;
        } else if (stream == null) {
            stream = execution.query(union());
        }
        if (parts.size() == 1) {
            return stream.next();
        }
        if (!wanted.early.isEmpty()) {
            execution.memory().release(Memory.sizeOf(wanted.early.getFirst()));
            return wanted.early.removeFirst();
        }
        while (reached < parts.size() && reached <= parts.indexOf(wanted)) {
            List<@Nullable Bytes> row = stream.next();
            reached = row == null ? parts.size() : step(row.get(0));
            if (row != null) {
                parts.get(reached).silent = false;
            }
            if (row != null && parts.get(reached) == wanted) {
                return wanted.own(row);
            } else if (row != null && !parts.get(reached).abandoned) {
                List<@Nullable Bytes> own = parts.get(reached).own(row);
                execution.memory().hold(Memory.sizeOf(own));
                parts.get(reached).early.add(own);
            }
        }
        if (reached == parts.size()
                && wanted.silent
                && SKIPS.matcher(wanted.sql).find()) {
            // Past the last row only the server can give FOUND_ROWS(), and it has counted the rows of all steps.
            wanted.silent = false;
            execution.send(wanted.sql);
        }
        return null;
    }

    private int step(@Nullable Bytes number) throws SqlException {
        String digits = number == null ? "" : execution.results().decode(number);
        int step = digits.matches("\\d{1,6}") ? Integer.parseInt(digits) : -1;
        if (step < reached || step >= parts.size()) {
            throw Errors.failure("the server mixed the rows of a query's steps");
        }
        return step;
    }

    private final class Part implements Cursor {
        final String sql;
        final String nested;
        final Deque<List<@Nullable Bytes>> early = new ArrayDeque<>();
        List<Column> columns = List.of();
        int first;
        boolean abandoned;
        boolean silent = true;

        Part(String sql, String nested) {
            this.sql = sql;
            this.nested = nested;
        }

        List<String> names() {
            return IntStream.rangeClosed(1, columns.size())
                    .mapToObj(i -> "c" + i)
                    .toList();
        }

        /** A UNION keeps the text of every value, but for the zeros of ZEROFILL. */
        List<@Nullable Bytes> own(List<@Nullable Bytes> row) {
            List<@Nullable Bytes> values = new ArrayList<>(row.subList(first, first + columns.size()));
            for (int i = 0; i < values.size(); i++) {
                Column column = columns.get(i);
                Bytes text = values.get(i);
                if (text != null
                        && (column.flags() & Column.ZEROFILL_FLAG) != 0
                        && text.length() < column.length()
                        && (column.type() <= FieldType.DOUBLE || Type.of(column).exact())) {
                    String zeros = "0".repeat((int) column.length() - text.length());
                    values.set(i, Bytes.utf8(zeros + text.decode(StandardCharsets.US_ASCII)));
                }
            }
            return values;
        }

        @Override
        public List<Column> columns() {
            return columns;
        }

        @Override
        public @Nullable List<@Nullable Bytes> next() throws SqlException, IOException {
            return Batch.this.next(this);
        }

        @Override
        public void abandon() {
            abandoned = true;
        }
    }
}
