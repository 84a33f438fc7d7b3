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
    private final String table;
    private final List<BigDecimal> model;
    private final Random random = new Random(1);
    private final BigDecimal value;
    private byte[] operand;

    /** The pack is in the column {@code pack} of the row whose {@code id} is 0. */
    PackEdits(Database db, String table) throws SQLException {
        this.db = db;
        this.table = table;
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
                            "UPDATE " + table + " SET pack = HERMES_PACK_ADD(pack, ?, ?) WHERE id = 0",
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
                    db.execute("UPDATE " + table + " SET pack = HERMES_PACK_RMV(pack, ?) WHERE id = 0", index);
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
        db.execute("INSERT INTO " + table + " SELECT -1, pack FROM " + table + " WHERE id = 0");
        String update = "UPDATE " + table + " SET pack = LEFT(REPEAT(RANDOM_BYTES(1024), " + (size / 1024 + 1) + "), "
                + size + ") WHERE id = -1";
        return new Rival<>(() -> db.execute(update), rows -> {
            Stopwatch.require(1L, rows);
            check();
        });
    }

    private void check() throws SQLException {
        Stopwatch.require(model, db.owner.decryptValues(stored()));
    }

    private byte[] stored() throws SQLException {
        return (byte[])
                db.rows("SELECT pack FROM " + table + " WHERE id = 0").get(0).get(0);
    }
}
