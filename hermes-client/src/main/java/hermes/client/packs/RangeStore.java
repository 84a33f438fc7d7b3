package hermes.client.packs;

import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.core.pack.Pack;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;

/** A table's packs as whole ranges of values, for a change of its layout. It reads no catalogue. */
public record RangeStore(Sql sql, Schema schema, KeyChain keys) {
    /** What {@link #after} gives past the last range. */
    public static final long END = Long.MAX_VALUE;

    /**
     * What one range holds.
     *
     * @param columns for each encrypted column, the values that are not NULL
     */
    public record Contents(Set<Long> rows, List<NavigableMap<Long, BigDecimal>> columns) {}

    /** Fails unless the service has the public key. */
    public void requireServed() throws SQLException {
        Packs.requireServed(sql, current());
    }

    /** Makes the table of packs, with a comment that needs no escaping. */
    public void create(String comment) throws SQLException {
        sql.execute(Packs.definition(packs().table()) + " COMMENT '" + comment + "'");
    }

    /** The most rows of a new range. */
    public int capacity() {
        return current().packer().keyId().parameters().capacity();
    }

    /** The row number at which the next range begins. */
    public long after(long row) throws SQLException {
        return packs().after(row);
    }

    /** For a packed table: the range that begins there, once it is known to fit the rows. */
    public Contents read(long pack) throws SQLException {
        Packs packs = packs();
        Packs.Range range = packs.between(pack, pack).stream().findFirst().orElseThrow(() -> packs.lost(pack));
        Occupancy occupancy = Occupancy.of(new Rows(sql, schema, keys), range, after(pack), false);
        List<NavigableMap<Long, BigDecimal>> columns = new ArrayList<>();
        for (Schema.Secret secret : schema.secrets()) {
            columns.add(occupancy.values(keys, secret, packs.read(secret, pack, false)));
        }
        return new Contents(occupancy.present(), columns);
    }

    /** For a packed table: fails if a row has a number that Hermes has not given out. */
    public void requireIssued(Catalogue.Frontier frontier) throws SQLException {
        new Rows(sql, schema, keys).requireIssued(frontier);
    }

    /** Whether the range that begins there decrypts to exactly this. */
    public boolean holds(long pack, Contents contents) throws SQLException {
        if (!packs().between(pack, pack).equals(List.of(range(pack, contents)))) {
            return false;
        }
        for (Schema.Secret secret : schema.secrets()) {
            Pack stored = packs().read(secret, pack, false);
            if (!Packs.decrypt(keys, stored).equals(contents.columns().get(secret.number() - 1))) {
                return false;
            }
        }
        return true;
    }

    /** Stores a range, in place of any that begins there. */
    public void write(long pack, Contents contents) throws SQLException {
        List<byte[]> ciphertexts = new ArrayList<>();
        for (Schema.Secret secret : schema.secrets()) {
            ciphertexts.add(Packs.encrypt(
                    current().packer(), secret.scale(), contents.columns().get(secret.number() - 1)));
        }
        packs().delete(pack);
        packs().insert(range(pack, contents), ciphertexts);
    }

    private Packs.Range range(long pack, Contents contents) {
        return new Packs.Range(pack, schema.keyId(), contents.rows().size());
    }

    private KeySet current() {
        return keys.byId(schema.keyId());
    }

    private Packs packs() {
        return new Packs(sql, schema);
    }
}
