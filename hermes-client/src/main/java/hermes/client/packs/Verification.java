package hermes.client.packs;

import hermes.HermesException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import hermes.client.layout.SumRequest;
import hermes.core.pack.Pack;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;

/** Checks every pack against the rows, and the server's sums against the decrypted values. For one call. */
final class Verification {
    private final Sql sql;
    private final Schema schema;
    private final KeyChain keys;
    private final Packs packs;
    private final Rows rows;
    private final List<String> problems = new ArrayList<>();
    private final Map<String, BigDecimal> sums = new HashMap<>();

    Verification(Sql sql, Schema schema, KeyChain keys) {
        this.sql = sql;
        this.schema = schema;
        this.keys = keys;
        this.packs = new Packs(sql, schema);
        this.rows = new Rows(sql, schema, keys);
    }

    List<String> run(LongConsumer progress) throws SQLException {
        keys.byId(schema.keyId()).unpacker();
        if (schema.oldKeyId() != null) {
            keys.byId(schema.oldKeyId()).unpacker();
        }
        List<Packs.Range> ranges = packs.ranges();
        long checked = 0;
        for (int i = 0; i < ranges.size(); i++) {
            checked += check(ranges.get(i), Rows.end(ranges, i));
            progress.accept(checked);
        }
        long homeless = sql.number("SELECT COUNT(*) FROM " + rows.table()) - checked;
        if (homeless != 0) {
            problems.add(homeless + " rows name a pack that is missing, or is not the one for their row number");
        }
        if (problems.isEmpty()) {
            new Sums(sql, schema, keys).sum(SumRequest.EVERYTHING).get(0).sums().forEach((column, total) -> {
                BigDecimal sum = total.sum() == null ? BigDecimal.ZERO : total.sum();
                if (sum.compareTo(sums.getOrDefault(column, BigDecimal.ZERO)) != 0) {
                    problems.add("the server's sum of " + column + " is not the sum of its values");
                }
            });
        }
        return List.copyOf(problems);
    }

    /** Gives the number of rows that belong to the range. */
    private int check(Packs.Range range, long end) throws SQLException {
        Set<Long> present = rows.places(range.pack(), end, false).stream()
                .filter(place -> place.pack() == range.pack())
                .map(Rows.Place::row)
                .collect(Collectors.toSet());
        if (present.size() != range.rowCount()) {
            problems.add("pack " + range.pack() + " was written for " + range.rowCount() + " rows, and the table has "
                    + present.size() + " of them");
        }
        for (Schema.Secret secret : schema.secrets()) {
            String where = "pack " + range.pack() + " of " + secret.name() + ": ";
            try {
                Pack pack = packs.read(secret, range.pack(), false);
                if (!pack.keyId().toString().equals(range.keyId())) {
                    problems.add(where + "it is under key " + pack.keyId() + ", not " + range.keyId());
                }
                long orphans = Arrays.stream(pack.requireKeys().runs().toArray())
                        .filter(row -> !present.contains(row))
                        .count();
                if (orphans > 0) {
                    problems.add(where + orphans
                            + " values have no row; if their rows were deleted with plain SQL,"
                            + " hermes refresh erases them");
                }
                sums.merge(secret.name(), keys.unpackerOf(pack).sum(pack), BigDecimal::add);
            } catch (HermesException e) {
                problems.add(where + e.getMessage());
            }
        }
        return present.size();
    }
}
