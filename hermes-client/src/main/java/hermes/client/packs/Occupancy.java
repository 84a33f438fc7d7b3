package hermes.client.packs;

import hermes.HermesException;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.keys.KeyChain;
import hermes.core.pack.Pack;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The rows that a range still has. It tells the values that a plain DELETE left behind, which may be erased, from those
 * that have lost their row in any other way.
 *
 * @param end the row number at which the next range begins
 */
record Occupancy(TableName table, Packs.Range range, long end, Set<Long> present) {
    static Occupancy of(Rows rows, Packs.Range range, long end, boolean lock) throws SQLException {
        TableName table = rows.schema().table();
        List<Rows.Place> places = rows.places(range.pack(), end, lock);
        // A count is one row, so no limit on results can cut it as it could the list.
        if (rows.count(range.pack(), end, lock) != places.size()) {
            throw HermesException.of(
                    "the server or the driver listed only some of the rows of %s; nothing was changed there", table);
        }
        for (Rows.Place place : places) {
            if (place.pack() != range.pack()) {
                throw new DamageException(
                        table,
                        "row " + place.row() + " names pack " + place.pack() + ", which is missing or is not its own");
            }
        }
        if (places.size() > range.rowCount()) {
            throw new DamageException(
                    table,
                    "pack " + range.pack() + " was written for " + range.rowCount() + " rows, and the table has "
                            + places.size());
        }
        return new Occupancy(
                table, range, end, places.stream().map(Rows.Place::row).collect(Collectors.toSet()));
    }

    /** How many rows were deleted with plain SQL since the range was written. */
    int deleted() {
        return range.rowCount() - present.size();
    }

    /** Fails unless each value without a row can be that of a deleted one. */
    void requireExplained(Schema.Secret secret, Pack pack) {
        long[] orphans = Arrays.stream(pack.requireKeys().runs().toArray())
                .filter(row -> !present.contains(row))
                .toArray();
        if (orphans.length > deleted() || Arrays.stream(orphans).anyMatch(row -> row < range.pack() || row >= end)) {
            throw new DamageException(
                    table,
                    orphans.length + " values in pack " + range.pack() + " of " + secret.name()
                            + " have no row, and no DELETE explains that");
        }
    }

    /** The values of the rows that are there, by row number. */
    NavigableMap<Long, BigDecimal> values(KeyChain keys, Schema.Secret secret, Pack pack) {
        requireExplained(secret, pack);
        NavigableMap<Long, BigDecimal> values = Packs.decrypt(keys, pack);
        values.keySet().retainAll(present);
        return values;
    }
}
