package hermes.bench;

import hermes.bench.Stopwatch.Rival;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Committed edits of one stored pack, each checked against a plain list. */
final class PackEdits {
    private final Database db;
    private final List<BigDecimal> model;
    private final Random random = new Random(1);
    private final BigDecimal value;
    private byte[] operand;

    /** Makes the table {@code packs} from a column, with one pack for each value of {@code group}, and edits pack 0. */
    PackEdits(Database db, String column, String from, String group) throws SQLException {
        db.execute("DROP TABLE IF EXISTS packs");
        db.execute("CREATE TABLE packs (id INT PRIMARY KEY, pack LONGBLOB)");
        db.execute("INSERT INTO packs SELECT %s AS id, FROM_BASE64(HERMES_PACK_CONVERT(%s)) FROM %s GROUP BY id"
                .formatted(group, column, from));
        Stopwatch.require(db.number("SELECT SUM(" + column + ") FROM " + from), db.encryptedSum("pack", "packs"));
        this.db = db;
        this.model = new ArrayList<>(db.owner.decryptValues(stored()));
        this.value = model.get(0);
        this.operand = db.writer.encryptScalar(value);
    }

    /** With an encrypted operand, the time includes sending it but not making it. */
    Rival<Integer> insert(boolean encrypted) {
        return new Rival<>(
                () -> {
                    int index = random.nextInt(model.size() + 1);
                    db.execute(
                            "UPDATE packs SET pack = HERMES_PACK_ADD(pack, ?, ?) WHERE id = 0",
                            encrypted ? operand : value,
                            index);
                    return index;
                },
                index -> {
                    model.add(index, value);
                    operand = db.writer.encryptScalar(value);
                    check();
                });
    }

    Rival<Integer> delete() {
        return new Rival<>(
                () -> {
                    int index = random.nextInt(model.size());
                    db.execute("UPDATE packs SET pack = HERMES_PACK_RMV(pack, ?) WHERE id = 0", index);
                    return index;
                },
                index -> {
                    model.remove(index.intValue());
                    check();
                });
    }

    /** An UPDATE that writes as many random bytes, made in the server, over another row's. */
    Rival<Long> randomBytes() throws SQLException {
        int size = stored().length;
        db.execute("INSERT INTO packs SELECT -1, pack FROM packs WHERE id = 0");
        String update = "UPDATE packs SET pack = LEFT(REPEAT(RANDOM_BYTES(1024), " + (size / 1024 + 1) + "), " + size
                + ") WHERE id = -1";
        return new Rival<>(() -> db.execute(update), rows -> {
            Stopwatch.require(1L, rows);
            check();
        });
    }

    private void check() throws SQLException {
        Stopwatch.require(model, db.owner.decryptValues(stored()));
    }

    private byte[] stored() throws SQLException {
        return (byte[]) db.rows("SELECT pack FROM packs WHERE id = 0").get(0).get(0);
    }
}
