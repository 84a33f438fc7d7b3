package hermes.fuzz;

import hermes.core.cell.Cell;
import hermes.core.cell.CellDecryptor;
import hermes.core.cell.CellKey;
import hermes.core.cell.CellScheme;
import hermes.core.cell.CellSummation;
import hermes.core.cell.CellTotal;
import hermes.core.cell.CellValue;
import hermes.core.cell.Positions;
import hermes.core.cell.Seed;
import hermes.core.format.CellFormat;
import hermes.core.format.Form;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** Cells, lists and totals. What is read is summed and decrypted, and whatever is written must be readable. */
public final class CellTarget implements Target {
    private static final CellKey KEY = new CellKey(Specimens.ID, Specimens.SECRET_KEY);

    public static void fuzzerTestOneInput(byte[] input) {
        new CellTarget().accepts(input);
    }

    @Override
    public List<byte[]> seeds() {
        String cell = "c1" + KEY.tag() + "07".repeat(Cell.BYTES - 4);
        Positions positions = new Positions(new Seed(1, 2, 2));
        positions.add(0, -3);
        positions.add(8191, 4);
        List<Long> body = List.of(0L, 0L, 0L, 0L);
        CellTotal total = new CellTotal(
                2,
                9,
                List.of(
                        new CellTotal.Part(
                                new CellTotal.Shape(KEY.tag(), 0, 26),
                                5,
                                body,
                                List.of(),
                                Specimens.zero(CellScheme.ring())),
                        new CellTotal.Part(new CellTotal.Shape(KEY.tag(), 2, 0), 7, body, List.of(positions), null)));
        // The length and the checksum of an envelope are filled in when it is read.
        String list = "8948524d01070000" + "00".repeat(12) + "02" + cell + "00" + cell + "042d312e35" + "00".repeat(4);
        HexFormat hex = HexFormat.of();
        return List.of(
                hex.parseHex(cell),
                Form.TEXT.fromBinary(hex.parseHex(cell)),
                hex.parseHex(list),
                CellFormat.write(total));
    }

    @Override
    public boolean accepts(byte[] input) {
        ByteBuffer envelope = Shorthand.envelope(input);
        Optional<CellValue> asItIs = Reading.of(input.length, () -> CellFormat.read(ByteBuffer.wrap(input)));
        Optional<CellValue> value = asItIs.or(() -> Reading.of(envelope.limit(), () -> CellFormat.read(envelope)));
        value.ifPresent(CellTarget::use);
        return value.isPresent();
    }

    private static void use(CellValue value) {
        CellDecryptor owner = new CellDecryptor(KEY);
        Reading.unlessRefused(() -> CellDecryptor.sum(value, tag -> owner));
        Reading.unlessRefused(() -> {
                    CellSummation sum = new CellSummation();
                    sum.add(value, BigDecimal.ONE);
                    sum.add(value, new BigDecimal("-1234567.89"));
                    return sum.total();
                })
                .ifPresent(total -> {
                    CellValue again = CellFormat.read(ByteBuffer.wrap(CellFormat.write(total)));
                    if (again.count() != 2 * value.count() || again.scale() != total.scale()) {
                        throw new AssertionError("a total changed by being written and read");
                    }
                });
    }
}
