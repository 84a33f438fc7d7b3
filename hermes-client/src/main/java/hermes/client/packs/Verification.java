package hermes.client.packs;

import hermes.HermesException;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import hermes.client.layout.SumRequest;
import hermes.core.bfv.UndecryptableException;
import hermes.core.pack.Pack;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Checks every pack against the rows, and the server's sums against the decrypted values. For one call. */
final class Verification {
    private final Sql sql;
    private final Schema schema;
    private final KeyChain keys;
    private final Packs packs;
    private final Rows rows;
    private final List<String> problems = new ArrayList<>();
    private final Map<String, BigDecimal> sums = new HashMap<>();
    private long deleted;

    Verification(Sql sql, Schema schema, KeyChain keys) {
        this.sql = sql;
        this.schema = schema;
        this.keys = keys;
        this.packs = new Packs(sql, schema);
        this.rows = new Rows(sql, schema, keys);
    }

    /** Gives the damage. What a refresh would tidy is none, and goes to the notes. */
    List<String> run(LongConsumer progress, Consumer<String> notes) throws SQLException {
        keys.byId(schema.keyId()).unpacker();
        if (schema.oldKeyId() != null) {
            keys.byId(schema.oldKeyId()).unpacker();
        }
        try {
            checkAll(progress);
        } catch (DamageException e) {
            problems.add(e.finding());
        } catch (UndecryptableException e) {
            // Each further outcome would answer one more question of a server that cheats.
            problems.add("nothing more was checked, since " + e.getMessage());
        }
        if (problems.isEmpty() && deleted > 0) {
            notes.accept((deleted == 1 ? "1 row was" : deleted + " rows were")
                    + " deleted with plain SQL or by a cascade. Sums leave"
                    + " them out, and the key holder can read their values until hermes refresh erases them");
        }
        return List.copyOf(problems);
    }

    private void checkAll(LongConsumer progress) throws SQLException {
        List<Packs.Range> ranges = packs.ranges();
        problems.addAll(rows.strays(ranges));
        long checked = 0;
        for (int i = 0; i < ranges.size(); i++) {
            try {
                Occupancy range = Occupancy.of(rows, ranges.get(i), Rows.end(ranges, i), false);
                check(range);
                deleted += range.deleted();
                checked += range.present().size();
            } catch (DamageException e) {
                problems.add(e.finding());
            }
            progress.accept(checked);
        }
        packs.requireLast(new Catalogue(sql, schema.table()).frontier());
        if (problems.isEmpty()) {
            new Sums(sql, schema, keys).sum(SumRequest.EVERYTHING).get(0).sums().forEach((column, total) -> {
                BigDecimal sum = total.sum() == null ? BigDecimal.ZERO : total.sum();
                if (sum.compareTo(sums.getOrDefault(column, BigDecimal.ZERO)) != 0) {
                    problems.add("the server's sum of " + column
                            + " is not the sum of its values; treat that as a value that does not"
                            + " decrypt (docs/security.md)");
                }
            });
        }
    }

    private void check(Occupancy occupancy) throws SQLException {
        Packs.Range range = occupancy.range();
        for (Schema.Secret secret : schema.secrets()) {
            String where = "pack " + range.pack() + " of " + secret.name() + ": ";
            try {
                Pack pack = packs.read(secret, range.pack(), false);
                if (!pack.keyId().toString().equals(range.keyId())) {
                    problems.add(where + "it is under key " + pack.keyId() + ", not " + range.keyId());
                }
                BigDecimal sum =
                        occupancy.values(keys, secret, pack).values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
                sums.merge(secret.name(), sum, BigDecimal::add);
            } catch (UndecryptableException e) {
                throw new UndecryptableException("in " + where + e.getMessage());
            } catch (DamageException e) {
                problems.add(where + e.finding());
            } catch (HermesException e) {
                problems.add(where + e.getMessage());
            }
        }
    }
}
