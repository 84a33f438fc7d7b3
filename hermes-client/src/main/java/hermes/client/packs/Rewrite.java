package hermes.client.packs;

import hermes.HermesException;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.Sql;
import hermes.client.jdbc.Transactions;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.core.pack.Pack;
import hermes.core.pack.Packer;
import hermes.core.ring.SeededPolynomial;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;

/**
 * Encrypts a table's packs anew, under the table's current key. Each step is a short transaction that leaves the table
 * whole, and skips packs that need nothing: so it runs beside writers, and resumes by being run again. It drops a
 * value only once {@link Occupancy} has shown, under its locks, that the row was deleted.
 */
record Rewrite(TableName table, Transactions transactions, KeyChain keys) {
    /** Gives the number of ranges that were written. */
    long refresh(LongConsumer progress) throws SQLException {
        transactions.read(this::requireNoStray);
        // The first pass may find that ranges have fewer rows than they were written for, and so can be joined too.
        return pass(true, progress) + pass(false, rows -> {});
    }

    private long pass(boolean everyRange, LongConsumer progress) throws SQLException {
        Schema schema = transactions.read(sql -> new Catalogue(sql, table).schema());
        Packer packer = keys.byId(schema.keyId()).unpacker().packer();
        List<Packs.Range> ranges = transactions.read(sql -> new Packs(sql, schema).ranges());
        long written = 0;
        long rowsDone = 0;
        for (int first = 0, next; first < ranges.size(); first = next) {
            // Neighbours are joined while they fit one segment. The last range, which inserts go to, stays apart.
            int rowCount = ranges.get(first).rowCount();
            for (next = first + 1;
                    next < ranges.size() - 1 && rowCount + ranges.get(next).rowCount() <= capacity(packer);
                    next++) {
                rowCount += ranges.get(next).rowCount();
            }
            long firstPack = ranges.get(first).pack();
            long lastPack = ranges.get(next - 1).pack();
            if (everyRange || firstPack != lastPack) {
                written += transactions.write(sql -> rewrite(sql, firstPack, lastPack)) ? 1 : 0;
            }
            rowsDone += rowCount;
            progress.accept(rowsDone);
        }
        return written;
    }

    /** Gives the number of ranges that were written. */
    long rekey(KeySet target, LongConsumer progress) throws SQLException {
        target.unpacker();
        transactions.write(sql -> begin(sql, target));
        long written = 0;
        do {
            written += refresh(progress);
        } while (!transactions.write(sql -> end(sql, target)));
        return written;
    }

    private boolean begin(Sql sql, KeySet target) throws SQLException {
        Catalogue catalogue = new Catalogue(sql, table);
        if (!catalogue.lockFrontier().keyId().equals(target.id())) {
            Schema schema = catalogue.schema();
            if (schema.oldKeyId() != null && !schema.oldKeyId().equals(target.id())) {
                throw HermesException.of(
                        "%s is still changing from key %s to %s; finish that first",
                        table, schema.oldKeyId(), schema.keyId());
            }
            Packer old = keys.byId(schema.keyId()).unpacker().packer();
            if (old.keyId().parameters() != target.packer().keyId().parameters()) {
                throw new HermesException("the new key has another parameter set; export the table and load it anew");
            }
            Packs.requireServed(sql, target);
            catalogue.setKeys(target.id(), schema.keyId());
        }
        return true;
    }

    private boolean end(Sql sql, KeySet target) throws SQLException {
        Catalogue catalogue = new Catalogue(sql, table);
        if (!catalogue.lockFrontier().keyId().equals(target.id())) {
            throw HermesException.of("another rekey of %s has started meanwhile", table);
        }
        if (new Packs(sql, catalogue.schema())
                .ranges().stream().anyMatch(range -> !range.keyId().equals(target.id()))) {
            return false;
        }
        catalogue.setKeys(target.id(), null);
        return true;
    }

    /** Writes the ranges from {@code first} to {@code last} as one. Gives whether anything was written. */
    private boolean rewrite(Sql sql, long first, long last) throws SQLException {
        // The entry, then rows, then packs: the order of every writer. The first lock also holds off inserts, other
        // rewrites and a change of keys, so the ranges that are read next stay as they are.
        Catalogue catalogue = new Catalogue(sql, table);
        Packer packer = keys.byId(catalogue.lockFrontier().keyId()).unpacker().packer();
        Schema schema = catalogue.schema();
        Packs packs = new Packs(sql, schema);
        Rows rows = new Rows(sql, schema, keys);
        List<Packs.Range> known = packs.between(first, last);
        if (known.isEmpty()) {
            return false;
        }
        long end = packs.after(last);
        // Counting locks the rows.
        rows.count(first, end, true);
        List<Occupancy> ranges = new ArrayList<>();
        for (int i = 0; i < known.size(); i++) {
            ranges.add(Occupancy.of(rows, packs.lock(known.get(i).pack()), Math.min(Rows.end(known, i), end), true));
        }
        Packs.Range target = new Packs.Range(
                known.get(0).pack(),
                packer.keyId().toString(),
                ranges.stream().mapToInt(range -> range.present().size()).sum());
        boolean changed = ranges.size() > 1 || !ranges.get(0).range().equals(target);
        boolean written = false;
        for (Schema.Secret secret : schema.secrets()) {
            NavigableMap<Long, BigDecimal> values = new TreeMap<>();
            boolean stale = changed;
            for (Occupancy range : ranges) {
                Pack pack = packs.read(secret, range.range().pack(), true);
                stale |= !isFresh(pack);
                if (stale) {
                    values.putAll(range.values(keys, secret, pack));
                }
            }
            if (stale) {
                packs.replace(target, secret, Packs.encrypt(packer, secret.scale(), values));
                written = true;
            }
        }
        for (Packs.Range joined : known.subList(1, known.size())) {
            packs.delete(joined.pack());
        }
        if (known.size() > 1) {
            rows.move(known.get(1).pack(), end, target.pack());
        }
        return written;
    }

    /** A row that was renumbered with plain SQL would pass for a deleted one in the range that it has left. */
    private boolean requireNoStray(Sql sql) throws SQLException {
        new Rows(sql, PackedLayout.writable(sql, table), keys).requireInPlace();
        return true;
    }

    /** Whether encrypting the pack anew would gain nothing: it has no dead slot, and is as small as it can be. */
    private static boolean isFresh(Pack pack) {
        return pack.deadSlots() == 0
                && pack.segments().size() <= 1
                && pack.ciphertexts().stream().allMatch(ciphertext -> ciphertext.c1() instanceof SeededPolynomial);
    }

    private static int capacity(Packer packer) {
        return packer.keyId().parameters().capacity();
    }
}
