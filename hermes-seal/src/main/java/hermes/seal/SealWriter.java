package hermes.seal;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Context;
import hermes.core.bfv.Parameters;
import hermes.core.bfv.PublicKey;
import hermes.core.bfv.SecretKey;
import hermes.core.bfv.SwitchingKey;
import hermes.core.keys.KeyFile;
import hermes.core.pack.ParameterSet;
import hermes.core.ring.Polynomial;
import hermes.core.ring.Prime;
import hermes.core.ring.Ring;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes objects of one parameter set to a stream, byte for byte as SEAL 4.1 saves them without compression. */
public final class SealWriter {
    private final ParameterSet set;
    private final Context context;
    private final OutputStream out;

    public SealWriter(ParameterSet set, OutputStream out) {
        this.set = set;
        this.context = set.context();
        this.out = out;
    }

    public void parameters() {
        Parameters parameters = context.parameters();
        int primes = parameters.primes().size();
        header(Layout.HEADER_BYTES + 1 + 2 * Long.BYTES + (primes + 1L) * Layout.MODULUS_BYTES);
        write(new byte[] {Layout.BFV});
        words(parameters.degree(), primes);
        parameters.primes().forEach(this::modulus);
        modulus(parameters.plainModulus());
    }

    public void secretKey(SecretKey key) {
        Ring ring = context.keyRing();
        byte[] small = key.reveal();
        double[] coefficients = ring.newRow();
        Arrays.setAll(coefficients, k -> small[k]);
        long residues = Layout.residues(ring);
        header(Layout.HEADER_BYTES + ParmsId.BYTES + 2 * Long.BYTES + Layout.arrayBytes(residues));
        write(ParmsId.of(set, ring));
        words(residues, Layout.UNIT_SCALE);
        header(Layout.arrayBytes(residues));
        words(residues);
        polynomial(ring.fromCoefficients(coefficients), true);
    }

    public void publicKey(PublicKey key) {
        pair(key.b(), key.a(), true);
    }

    public void relinearisationKey(SwitchingKey key) {
        table(1, Map.of(0, key));
    }

    /** Takes the keys by Galois element. */
    public void galoisKeys(Map<Integer, SwitchingKey> keys) {
        Map<Integer, SwitchingKey> byPlace = new HashMap<>();
        keys.forEach((element, key) -> byPlace.put(Layout.galoisPlace(element), key));
        table(context.ring().degree(), byPlace);
    }

    public void ciphertext(Ciphertext ciphertext) {
        pair(ciphertext.c0(), ciphertext.c1(), false);
    }

    private void table(int places, Map<Integer, SwitchingKey> keys) {
        long keyBytes = context.ring().size() * Layout.pairBytes(context.keyRing());
        header(Layout.HEADER_BYTES + ParmsId.BYTES + (1L + places) * Long.BYTES + keys.size() * keyBytes);
        write(ParmsId.of(set, context.keyRing()));
        words(places);
        for (int place = 0; place < places; place++) {
            SwitchingKey key = keys.get(place);
            List<PublicKey> digits = key == null ? List.of() : key.digits();
            words(digits.size());
            digits.forEach(this::publicKey);
        }
    }

    private void pair(Polynomial first, Polynomial second, boolean transformed) {
        Ring ring = first.ring();
        header(Layout.pairBytes(ring));
        write(ParmsId.of(set, ring));
        write(new byte[] {(byte) (transformed ? 1 : 0)});
        words(2, ring.degree(), ring.size(), Layout.UNIT_SCALE, Layout.UNIT_CORRECTION);
        header(Layout.arrayBytes(2 * Layout.residues(ring)));
        words(2 * Layout.residues(ring));
        polynomial(first, transformed);
        polynomial(second, transformed);
    }

    private void polynomial(Polynomial polynomial, boolean transformed) {
        Ring ring = polynomial.ring();
        double[] scratch = ring.newRow();
        long[] residues = new long[ring.degree()];
        for (int i = 0; i < ring.size(); i++) {
            Prime prime = ring.prime(i);
            double[] row = polynomial.row(i, scratch);
            if (!transformed) {
                ring.kernels().inverse(prime, row, scratch);
            }
            for (int k = 0; k < residues.length; k++) {
                double centred = transformed ? row[Prime.position(k, residues.length)] : scratch[k];
                residues[k] = prime.modulus().lift((long) centred);
            }
            words(residues);
        }
    }

    private void modulus(long modulus) {
        header(Layout.MODULUS_BYTES);
        words(modulus);
    }

    /** The compression mode and the reserved bytes, which end the first word, are zero. */
    private void header(long size) {
        words(Layout.SIGNATURE | (long) Layout.MAJOR_VERSION << 24 | (long) Layout.MINOR_VERSION << 32, size);
    }

    private void words(long... words) {
        ByteBuffer bytes = ByteBuffer.allocate(words.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asLongBuffer().put(words);
        write(bytes.array());
    }

    private void write(byte[] bytes) {
        try {
            out.write(bytes);
        } catch (IOException e) {
            throw new HermesException("cannot write the SEAL object: " + KeyFile.reason(e), e);
        }
    }
}
