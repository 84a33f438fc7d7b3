package hermes.client.cells;

import hermes.HermesException;
import hermes.client.Group;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeySet;
import hermes.client.layout.SumRequest;
import hermes.core.bfv.UndecryptableException;
import hermes.core.cell.Cell;
import hermes.core.cell.KeyTag;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Authenticates and decrypts every cell, and holds the server's sums to them. For one call. */
final class CellVerification {
    private static final int MAX_LISTED = 20;

    private final CellTable table;
    private final List<Schema.Secret> columns;
    private final List<SeedCensus> seeds = new ArrayList<>();
    private final List<BigDecimal> sums = new ArrayList<>();
    private final List<String> problems = new ArrayList<>();
    private final Set<KeyTag> tags = new HashSet<>();
    private long damaged;
    private long rows;

    CellVerification(CellTable table) {
        this.table = table;
        this.columns = table.schema().secrets();
        for (Schema.Secret column : columns) {
            seeds.add(new SeedCensus());
            sums.add(BigDecimal.valueOf(0, column.scale()));
        }
    }

    /** Gives the damage. What a refresh would tidy is none, and goes to the notes. */
    List<String> run(LongConsumer progress, Consumer<String> notes) throws SQLException {
        Schema schema = table.schema();
        for (String id : Stream.of(schema.keyId(), schema.oldKeyId())
                .filter(Objects::nonNull)
                .toList()) {
            KeySet keys = table.keys().byId(id);
            keys.cells();
            tags.add(keys.tag());
        }
        String key = schema.rowKey().stream()
                .map(column -> schema.plainColumn(column).selected(table.name()))
                .collect(Collectors.joining(", "));
        new CellReads(table).scan(Sql.quoteAll(table.storedColumns()) + ", " + key, row -> {
            for (int i = 0; i < columns.size(); i++) {
                check(row, i);
            }
            progress.accept(++rows);
        });
        if (damaged > MAX_LISTED) {
            problems.add((damaged - MAX_LISTED) + " more cells are damaged");
        }
        // A sum over a damaged cell would fail as a forged one does.
        if (problems.isEmpty()) {
            checkSums(notes);
        }
        return List.copyOf(problems);
    }

    private void check(ResultSet row, int index) throws SQLException {
        byte[] bytes = row.getBytes(index + 1);
        try {
            Declared.Secret declared =
                    table.schema().declared().column(columns.get(index).name());
            if (bytes == null) {
                declared.require(null);
                return;
            }
            Cell cell = Cell.of(bytes);
            BigDecimal value = table.decrypt(columns.get(index), cell);
            declared.require(value);
            sums.set(index, sums.get(index).add(value));
            seeds.get(index).add(cell);
            if (!tags.contains(cell.key())) {
                throw HermesException.of(
                        "it is under key %s..., which the table has left; hermes refresh moves it", cell.key());
            }
        } catch (HermesException e) {
            if (++damaged <= MAX_LISTED) {
                List<String> key = new ArrayList<>();
                for (String column : table.schema().rowKey()) {
                    key.add(column + " is " + row.getString(columns.size() + key.size() + 1));
                }
                problems.add(columns.get(index).name() + " of the row whose " + String.join(" and ", key) + ": "
                        + e.getMessage());
            }
        }
    }

    private void checkSums(Consumer<String> notes) throws SQLException {
        Iterator<Group.Sum> totals;
        try {
            totals = new CellReads(table)
                    .sum(SumRequest.EVERYTHING)
                    .get(0)
                    .sums()
                    .values()
                    .iterator();
        } catch (UndecryptableException e) {
            problems.add("every cell is sound, but of the server's sum, " + e.getMessage());
            return;
        }
        for (int i = 0; i < columns.size(); i++) {
            String name = columns.get(i).name();
            if (Objects.requireNonNullElse(totals.next().sum(), BigDecimal.ZERO).compareTo(sums.get(i)) != 0) {
                problems.add("the server's sum of " + name
                        + " is not the sum of its values; treat that as a value that does not"
                        + " decrypt (docs/security.md)");
            }
            int sparse = seeds.get(i).sparse().size();
            if (sparse > 0) {
                notes.accept(name + " has " + sparse
                        + " seeds with few cells each, as short-lived writers leave them. Each"
                        + " slows its sums a little, until hermes refresh joins them");
            }
        }
    }
}
