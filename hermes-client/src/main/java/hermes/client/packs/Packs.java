package hermes.client.packs;

import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.keys.Ciphertexts;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Amount;
import hermes.core.pack.Amounts;
import hermes.core.pack.Pack;
import hermes.core.pack.Packer;
import hermes.core.pack.RowKeys;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The table of packs: for each range of row numbers, one keyed pack for each encrypted column. */
record Packs(Sql sql, Schema schema, String table) {
    /** Edits nest in one statement up to about this size, which MariaDB's default max_allowed_packet takes as hex. */
    private static final int STATEMENT_BYTES = 4 << 20;

    private static final int MAX_NESTING = 32;

    /** What the packs of one range have in common. */
    record Range(long pack, String keyId, int rowCount) {}

    /** One change to a pack: a row's new value, or null to take its value out. */
    record Edit(long row, @Nullable Amount amount) {}

    Packs(Sql sql, Schema schema) {
        this(sql, schema, schema.table().live().packs());
    }

    static String definition(String table) {
        return "CREATE TABLE " + table + " (column_number INT NOT NULL, pack BIGINT NOT NULL, key_id CHAR(16) NOT NULL,"
                + " row_count INT NOT NULL, ciphertext LONGBLOB NOT NULL, PRIMARY KEY (column_number, pack))"
                + " ENGINE = InnoDB CHARACTER SET ascii";
    }

    /** Fails unless the service has the public key: it could neither sum nor edit packs under it. */
    static void requireServed(Sql sql, KeySet keys) throws SQLException {
        sql.number("SELECT LENGTH(HERMES_PACK_COMPACT(?))", (Object)
                ValueFormat.write(keys.packer().pack(new Amounts(0))));
    }

    /** The pack of one column for rows from {@code firstRow} on. A null is a NULL, which has no slot. */
    static byte[] encrypt(Packer packer, int scale, long firstRow, List<@Nullable Amount> values) {
        Amounts amounts = new Amounts(scale);
        long[] rows = new long[values.size()];
        for (int i = 0; i < rows.length; i++) {
            Amount value = values.get(i);
            if (value != null) {
                rows[amounts.size()] = firstRow + i;
                amounts.add(value);
            }
        }
        return ValueFormat.write(packer.pack(amounts, RowKeys.of(rows, amounts.size())));
    }

    /** The pack of these values, by row number. */
    static byte[] encrypt(Packer packer, int scale, NavigableMap<Long, BigDecimal> values) {
        long[] rows = values.keySet().stream().mapToLong(Long::longValue).toArray();
        return ValueFormat.write(packer.packByKey(Amounts.of(values.values(), scale), rows));
    }

    /** The values of a pack, by row number. */
    static NavigableMap<Long, BigDecimal> decrypt(KeyChain keys, Pack pack) {
        Iterator<BigDecimal> values =
                keys.unpackerOf(pack).refreshableValues(pack).iterator();
        NavigableMap<Long, BigDecimal> byRow = new TreeMap<>();
        for (long row : pack.requireKeys().runs().toArray()) {
            byRow.put(row, values.next());
        }
        return byRow;
    }

    /** Fails if there are packs of a column that the catalogue has lost. */
    void requireNoOtherColumn() throws SQLException {
        long last = sql.number("SELECT MAX(column_number) FROM " + table);
        if (last > schema.secrets().size()) {
            throw new DamageException(
                    schema.table(),
                    "the catalogue lacks its encrypted column number " + last
                            + "; restore its rows in hermes_columns from a backup");
        }
    }

    /** Fails if new rows would go into a range that is not the last. */
    void requireLast(Catalogue.Frontier frontier) throws SQLException {
        if (frontier.nextRow() <= frontier.lastPack() || after(frontier.lastPack()) != Long.MAX_VALUE) {
            throw behind();
        }
    }

    DamageException behind() {
        return new DamageException(
                schema.table(), "its row in hermes_tables is older than its packs; restore both from one backup");
    }

    List<Range> ranges() throws SQLException {
        return between(Long.MIN_VALUE, Long.MAX_VALUE);
    }

    /** The ranges from one to another, both included. */
    List<Range> between(long first, long last) throws SQLException {
        return sql.list(
                "SELECT pack, key_id, row_count FROM " + table
                        + " WHERE column_number = 1 AND pack BETWEEN ? AND ? ORDER BY pack",
                List.of(first, last),
                row -> new Range(row.getLong(1), row.getString(2), row.getInt(3)));
    }

    /** The next pack, or the largest long if there is none. */
    long after(long pack) throws SQLException {
        return sql.number(
                "SELECT COALESCE(MIN(pack), ?) FROM " + table + " WHERE column_number = 1 AND pack > ?",
                Long.MAX_VALUE,
                pack);
    }

    /** Locks a range. Whoever changes any of its packs takes this lock first, and after any locks on rows. */
    Range lock(long pack) throws SQLException {
        String query = "SELECT key_id, row_count FROM " + table + " WHERE column_number = 1 AND pack = ? FOR UPDATE";
        return sql.list(query, List.of(pack), row -> new Range(pack, row.getString(1), row.getInt(2))).stream()
                .findFirst()
                .orElseThrow(() -> lost(pack));
    }

    /** A pack. With {@code latest} it reads past the transaction's snapshot, as one must before writing. */
    Pack read(Schema.Secret secret, long pack, boolean latest) throws SQLException {
        String query = "SELECT ciphertext FROM " + table + " WHERE column_number = ? AND pack = ?"
                + (latest ? " FOR UPDATE" : "");
        Pack stored =
                sql.list(query, List.of(secret.number(), pack), row -> Ciphertexts.readPack(row.getBytes(1))).stream()
                        .findFirst()
                        .orElseThrow(() -> lost(pack));
        if (stored.scale() != secret.scale()) {
            throw new DamageException(
                    schema.table(),
                    "pack " + pack + " of " + secret.name() + " has scale " + stored.scale() + ", not "
                            + secret.scale());
        }
        return stored;
    }

    /** Stores a new range, with one ciphertext for each column. */
    void insert(Range range, List<byte[]> ciphertexts) throws SQLException {
        for (int i = 0; i < ciphertexts.size(); i++) {
            // A literal, since MySQL escapes a bound ciphertext for its binary log, byte by byte.
            sql.executeDirectly(
                    "INSERT INTO " + table + " VALUES (" + (i + 1) + ", " + range.pack() + ", '" + range.keyId() + "', "
                            + range.rowCount() + ", X'" + HexFormat.of().formatHex(ciphertexts.get(i)) + "')");
        }
    }

    void replace(Range range, Schema.Secret secret, byte[] ciphertext) throws SQLException {
        change(
                range.pack(),
                secret,
                "key_id = ?, row_count = ?, ciphertext = ?",
                List.of(range.keyId(), range.rowCount(), ciphertext));
    }

    void delete(long pack) throws SQLException {
        for (Schema.Secret secret : schema.secrets()) {
            sql.execute("DELETE FROM " + table + " WHERE column_number = ? AND pack = ?", secret.number(), pack);
        }
    }

    /** Has the server edit a locked pack, with operands that are encrypted here. */
    void edit(long pack, Schema.Secret secret, Packer packer, List<Edit> edits, int moreRows) throws SQLException {
        if (sql.session().joins()
                && (!edits.isEmpty() || moreRows != 0)
                && !version(secret, pack, "").equals(version(secret, pack, " FOR UPDATE"))) {
            new OneMoment(sql, schema).noteMixed();
        }
        Iterator<Edit> rest = edits.iterator();
        for (int rows = moreRows; rest.hasNext() || rows != 0; rows = 0) {
            String expression = "ciphertext";
            List<Object> parameters = new ArrayList<>(List.of(rows));
            for (int depth = 0, bytes = 0; rest.hasNext() && depth < MAX_NESTING && bytes < STATEMENT_BYTES; depth++) {
                Edit edit = rest.next();
                parameters.add(edit.row());
                if (edit.amount() == null) {
                    expression = "HERMES_PACK_DELETE(" + expression + ", ?)";
                } else {
                    byte[] scalar = ValueFormat.write(packer.scalar(edit.amount()));
                    expression = "HERMES_PACK_PUT(" + expression + ", ?, ?)";
                    parameters.add(scalar);
                    bytes += scalar.length;
                }
            }
            change(pack, secret, "row_count = row_count + ?, ciphertext = " + expression, parameters);
        }
    }

    /** What any edit changes: the count, or the checksum at the pack's end. */
    private List<String> version(Schema.Secret secret, long pack, String locking) throws SQLException {
        return sql.list(
                "SELECT row_count, HEX(RIGHT(ciphertext, 4)) FROM " + table + " WHERE column_number = ? AND pack = ?"
                        + locking,
                List.of(secret.number(), pack),
                row -> row.getInt(1) + " " + row.getString(2));
    }

    private void change(long pack, Schema.Secret secret, String assignments, List<Object> values) throws SQLException {
        List<Object> parameters = new ArrayList<>(values);
        parameters.addAll(List.of(secret.number(), pack));
        if (sql.update("UPDATE " + table + " SET " + assignments + " WHERE column_number = ? AND pack = ?", parameters)
                != 1) {
            throw lost(pack);
        }
    }

    DamageException lost(long pack) {
        return new DamageException(
                schema.table(), "pack " + pack + " is missing; run hermes verify, and restore from a backup");
    }
}
