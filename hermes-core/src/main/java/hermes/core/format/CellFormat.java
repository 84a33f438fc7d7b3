package hermes.core.format;

import hermes.HermesException;
import hermes.core.cell.Cell;
import hermes.core.cell.CellList;
import hermes.core.cell.CellScheme;
import hermes.core.cell.CellTotal;
import hermes.core.cell.CellValue;
import hermes.core.cell.KeyTag;
import hermes.core.cell.Positions;
import hermes.core.cell.Seed;
import hermes.core.pack.Amount;
import hermes.core.ring.Polynomial;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** The stored form of cells and of their sums. A cell has no envelope: its own 48 bytes are all. */
public final class CellFormat {
    /** A cell has 64 characters of base64, of which the mark decides the first and a part of the second. */
    private static final Pattern TEXT = Pattern.compile("w[Q-Za-f][A-Za-z0-9+/]{62}");

    private static final int TEXT_BYTES = 64;
    private static final Pattern WEIGHT = Pattern.compile("-?\\d+(?:\\.\\d+)?");
    private static final int MAX_WEIGHT_BYTES = 127;

    private CellFormat() {}

    /** The form that these bytes are in, if they are a cell or stored bytes at all. */
    public static Form form(ByteBuffer bytes) {
        return isCellText(bytes) ? Form.TEXT : Form.of(bytes);
    }

    /** Whether these bytes, in either form, are meant as a cell or a sum of cells. The buffer is not consumed. */
    public static boolean recognises(ByteBuffer bytes) {
        if (!Form.recognises(bytes)) {
            return isCellText(bytes) || isCell(bytes);
        }
        int kind = Envelope.kindCode(bytes);
        return kind == Kind.CELL_TOTAL.code || kind == Kind.CELL_LIST.code;
    }

    /** Reads either form. The value refers to the buffer's array, which must stay unchanged while it is in use. */
    public static CellValue read(ByteBuffer bytes) {
        if (isCell(bytes) || !Form.recognises(bytes)) {
            ByteBuffer cell = isCellText(bytes) ? Base64.getDecoder().decode(bytes.duplicate()) : bytes;
            return Cell.at(cell.array(), cell.arrayOffset() + cell.position(), cell.remaining());
        }
        Reader in = Envelope.open(Form.toBinary(bytes), "ciphertext");
        return in.finish(
                switch (in.kind) {
                    case CELL_TOTAL -> readTotal(in);
                    case CELL_LIST -> readList(in);
                    default ->
                        throw HermesException.of(
                                "wrong kind of ciphertext: expected a cell or a total of cells, not the kind \"%s\"",
                                in.kind);
                });
    }

    public static byte[] write(CellTotal total) {
        return Writer.write(Kind.CELL_TOTAL, null, total.scale(), out -> {
            out.number(total.count()).number(total.parts().size());
            total.parts().forEach(part -> writePart(out, part));
        });
    }

    private static boolean isCell(ByteBuffer bytes) {
        return Cell.recognises(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
    }

    private static boolean isCellText(ByteBuffer bytes) {
        return bytes.remaining() == TEXT_BYTES
                && TEXT.matcher(StandardCharsets.ISO_8859_1.decode(bytes.duplicate()))
                        .matches();
    }

    private static void writePart(Writer out, CellTotal.Part part) {
        CellTotal.Shape shape = part.shape();
        out.number(shape.key().bits())
                .number(shape.scale())
                .number(shape.shift())
                .number(part.weight());
        part.body().forEach(out::signed);
        out.number(part.listed().size());
        for (Positions positions : part.listed()) {
            out.bytes(positions.seed().bytes()).number(positions.seed().scale()).number(positions.size());
            for (int i = 0; i < positions.size(); i++) {
                out.number(positions.index(i)).signed(positions.weight(i));
            }
        }
        Polynomial folded = part.folded();
        out.number(folded == null ? 0 : 1);
        if (folded != null) {
            out.polynomial(folded);
        }
    }

    private static CellTotal readTotal(Reader in) {
        if (in.scale > CellTotal.MAX_SCALE) {
            throw in.damaged("its scale is out of range");
        }
        long count = in.number(Long.MAX_VALUE);
        List<CellTotal.Part> parts = new ArrayList<>();
        int seeds = CellTotal.MAX_SEEDS;
        for (int left = in.number(CellTotal.MAX_PARTS); left > 0; left--) {
            CellTotal.Part part = readPart(in, seeds);
            seeds -= part.listed().size();
            parts.add(part);
        }
        return new CellTotal(in.scale, count, parts);
    }

    private static CellTotal.Part readPart(Reader in, int maxSeeds) {
        CellTotal.Shape shape = new CellTotal.Shape(
                new KeyTag(in.number(KeyTag.MAX)), in.number(CellTotal.MAX_SCALE), in.number(CellTotal.MAX_SHIFT));
        long weight = in.number(CellScheme.MAX_WEIGHT);
        List<Long> body = CellScheme.ring().primes().stream()
                .map(prime -> in.signed(prime.modulus().value() / 2))
                .toList();
        List<Positions> listed = new ArrayList<>();
        int room = CellTotal.MAX_LISTED;
        for (int seeds = in.number(Math.min(room, maxSeeds)); seeds > 0; seeds--) {
            Positions positions = new Positions(Seed.of(in.bytes(Seed.BYTES), in.number(Amount.MAX_SCALE)));
            for (int left = in.number(room); left > 0; left--) {
                positions.add(in.number(CellScheme.DEGREE - 1), in.signed(weight));
            }
            if (positions.size() == 0) {
                throw in.damaged("a seed in it has no cell");
            }
            room -= positions.size();
            listed.add(positions);
        }
        return new CellTotal.Part(
                shape, weight, body, listed, in.number(1) == 0 ? null : in.polynomial(CellScheme.ring()));
    }

    /** Only the shim writes a list. A weight is the server's own text, and none stands for 1. */
    private static CellList readList(Reader in) {
        List<CellList.Term> terms = new ArrayList<>();
        for (int left = in.number(CellList.MAX_TERMS); left > 0; left--) {
            Cell cell = Cell.of(in.bytes(Cell.BYTES));
            String weight = new String(in.bytes(in.number(MAX_WEIGHT_BYTES)), StandardCharsets.ISO_8859_1);
            if (!weight.isEmpty() && !WEIGHT.matcher(weight).matches()) {
                throw in.damaged("a weight in it is no number");
            }
            terms.add(new CellList.Term(cell, weight.isEmpty() ? BigDecimal.ONE : new BigDecimal(weight)));
        }
        return new CellList(terms);
    }
}
