package hermes.seal;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import hermes.HermesException;
import hermes.core.pack.ParameterSet;
import hermes.core.ring.DensePolynomial;
import hermes.core.ring.Modulus;
import hermes.core.ring.Prime;
import hermes.core.ring.Ring;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.zip.InflaterInputStream;

/**
 * The fields of one serialised object, from raw bytes or base64, decompressed as they are asked for. No length in the
 * input ever sizes an allocation, so a hostile file costs no more than an honest one.
 */
final class SealInput {
    /** The first character of the signature in base64. */
    private static final int BASE64_START = 'X';

    /** SEAL compresses with a window of 2^21 bytes. The decoder allocates whatever window a frame asks for. */
    private static final int MAX_LOG_WINDOW = 24;

    private final InputStream body;

    /** What reads an object's fields. */
    interface Parser<T> {
        T parse(SealInput in) throws IOException;
    }

    private record Header(int compression, long size) {}

    private SealInput(InputStream body) {
        this.body = body;
    }

    /** Parses the one object that the stream holds. Every failure is a {@link HermesException}. */
    static <T> T read(InputStream source, Parser<T> parser) {
        try {
            BufferedInputStream raw = new BufferedInputStream(source);
            raw.mark(1);
            boolean text = raw.read() == BASE64_START;
            raw.reset();
            InputStream binary =
                    text ? new BufferedInputStream(Base64.getMimeDecoder().wrap(raw)) : raw;
            Header header = new SealInput(binary).header();
            InputStream stored = new SizedStream(binary, header.size() - Layout.HEADER_BYTES);
            try (InputStream body = decompress(stored, header.compression())) {
                T result = parser.parse(new SealInput(body));
                require(body.read() < 0 && stored.read() < 0 && onlyBlanksIn(raw), "it has bytes after its end");
                return result;
            }
        } catch (EOFException e) {
            throw new HermesException("the SEAL object is cut short", e);
        } catch (IOException e) {
            throw new HermesException("the SEAL object is damaged or unreadable: " + e.getMessage(), e);
        }
    }

    static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new HermesException("the SEAL object is damaged or of another kind: " + otherwise);
        }
    }

    /** Reads the header of an object inside another, and gives the size that it states. */
    long nested() throws IOException {
        Header header = header();
        require(header.compression() == Layout.UNCOMPRESSED, "a part of it is compressed on its own");
        return header.size();
    }

    int flag() throws IOException {
        return bytes(1).get();
    }

    long word() throws IOException {
        return bytes(Long.BYTES).getLong();
    }

    void expect(long expected, String field) throws IOException {
        require(word() == expected, "its " + field + " is wrong");
    }

    void expectId(ParameterSet set, Ring ring) throws IOException {
        ParmsId.require(bytes(ParmsId.BYTES).array(), set, ring);
    }

    /** A polynomial, which SEAL stores as values of the NTT or as coefficients. */
    DensePolynomial polynomial(Ring ring, boolean transformed) throws IOException {
        int degree = ring.degree();
        double[][] rows = ring.newRows();
        for (int i = 0; i < rows.length; i++) {
            ByteBuffer words = bytes(degree * Long.BYTES);
            Modulus q = ring.prime(i).modulus();
            // Without a branch, since these may be the residues of the secret key.
            long outside = 0;
            for (int k = 0; k < degree; k++) {
                long residue = words.getLong();
                outside |= residue | (q.value() - 1 - residue);
                rows[i][transformed ? Prime.position(k, degree) : k] = (double) q.centre(residue);
            }
            require(outside >= 0, "it holds a residue that is out of range");
            if (!transformed) {
                ring.kernels().forward(ring.prime(i), rows[i], rows[i]);
            }
        }
        return new DensePolynomial(ring, rows);
    }

    private Header header() throws IOException {
        ByteBuffer header = bytes(Layout.HEADER_BYTES);
        require((header.getInt(0) & 0xffffff) == Layout.SIGNATURE, "it lacks SEAL's header");
        if (header.get(3) != Layout.MAJOR_VERSION) {
            throw HermesException.of(
                    "the SEAL object has format version %d.%d; save it with SEAL %d",
                    header.get(3), header.get(4), Layout.MAJOR_VERSION);
        }
        long size = header.getLong(8);
        require(size >= Layout.HEADER_BYTES, "its size is wrong");
        return new Header(header.get(5), size);
    }

    private ByteBuffer bytes(int length) throws IOException {
        byte[] bytes = new byte[length];
        if (body.readNBytes(bytes, 0, length) < length) {
            throw new EOFException();
        }
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static InputStream decompress(InputStream stored, int compression) throws IOException {
        return switch (compression) {
            case Layout.UNCOMPRESSED -> stored;
            case Layout.ZLIB -> new InflaterInputStream(stored);
            case Layout.ZSTD -> zstd(stored);
            default ->
                throw HermesException.of(
                        "the SEAL object has the unknown compression mode %d; save it with none, zlib or zstd",
                        compression);
        };
    }

    private static InputStream zstd(InputStream stored) throws IOException {
        try {
            return new ZstdInputStreamNoFinalizer(stored).setLongMax(MAX_LOG_WINDOW);
        } catch (LinkageError e) {
            throw new HermesException("the zstd library does not load here; save the object with none or zlib", e);
        }
    }

    /** The base64 decoder stops at padding, and would hide a second object after it. */
    private static boolean onlyBlanksIn(InputStream raw) throws IOException {
        int next = raw.read();
        while (next >= 0 && Character.isWhitespace(next)) {
            next = raw.read();
        }
        return next < 0;
    }
}
