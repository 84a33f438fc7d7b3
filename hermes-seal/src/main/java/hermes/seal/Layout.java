package hermes.seal;

import hermes.core.ring.Ring;

/**
 * The constants and sizes of SEAL's serialisation. All numbers are little-endian. Every object starts with a header,
 * also inside another object, and only the outermost may be compressed.
 */
final class Layout {
    /** The magic number 0xA15E, then the header's own size. */
    static final int SIGNATURE = 0x10A15E;

    static final int MAJOR_VERSION = 4;
    static final int MINOR_VERSION = 1;
    static final int HEADER_BYTES = 16;

    static final int UNCOMPRESSED = 0;
    static final int ZLIB = 1;
    static final int ZSTD = 2;

    static final int BFV = 1;

    /** The scale serves CKKS and the correction factor BGV; in BFV both are 1. */
    static final long UNIT_SCALE = Double.doubleToLongBits(1);

    static final long UNIT_CORRECTION = 1;

    static final int MODULUS_BYTES = HEADER_BYTES + Long.BYTES;

    private Layout() {}

    static long residues(Ring ring) {
        return (long) ring.size() * ring.degree();
    }

    /** A length, then that many words. */
    static long arrayBytes(long words) {
        return HEADER_BYTES + (1 + words) * Long.BYTES;
    }

    /** A ciphertext or public key: the id, the NTT flag, three dimensions, scale, correction, and two polynomials. */
    static long pairBytes(Ring ring) {
        return HEADER_BYTES + ParmsId.BYTES + 1 + 5 * Long.BYTES + arrayBytes(2 * residues(ring));
    }

    /** The position of a rotation key in the table of Galois keys, which has a place for each odd number under 2N. */
    static int galoisPlace(int element) {
        return element / 2;
    }

    static int galoisElement(int place) {
        return 2 * place + 1;
    }
}
