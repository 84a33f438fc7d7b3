package hermes.bench;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import hermes.core.bfv.Evaluator;
import hermes.core.bfv.Parameters;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.Amount;
import hermes.core.pack.Amounts;
import hermes.core.pack.Editor;
import hermes.core.pack.Pack;
import hermes.core.pack.ParameterSet;
import hermes.core.pack.PublicKeys;
import hermes.core.pack.Unpacker;
import hermes.core.ring.Kernels;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.LongStream;

/** How many inserts by the paper's Algorithm 1, as written, a ciphertext survives; and Hermes' edits beside that. */
record LiteralUpdates(Effort effort, Report report) {
    private static final int DEGREE = 16384;
    private static final int ROW = DEGREE / 2;
    private static final long PLAIN_MODULUS = 65537;
    private static final int INDEX = 3;

    void run() {
        report.begin("survival", "Edits after which a pack still decrypts", "edits");
        List<Long> primes = LongStream.iterate((1L << 40) + 1, p -> p - 2 * DEGREE)
                .filter(p -> p < 1L << 40 && BigInteger.valueOf(p).isProbablePrime(80))
                .limit(4)
                .boxed()
                .toList();
        report.add("Algorithm 1 at N = 16384, t = 65537, a 120-bit modulus", Sample.of(survived(primes)));
        if (!effort.quick()) {
            report.add(
                    "The same with SEAL's largest secure modulus, 389 bits",
                    Sample.of(survived(ParameterSet.LARGE.context().parameters().primes())));
        }
        report.add(
                "Hermes at default, inserts and deletes, until the run stops",
                Sample.of(edit(effort.quick() ? 100 : 10_000)));
    }

    private static int survived(List<Long> primes) {
        Scheme scheme = Scheme.of(new Parameters(DEGREE, primes, PLAIN_MODULUS), Kernels.best());
        Evaluator evaluator = scheme.evaluator();
        long[] slots = new long[DEGREE];
        Arrays.setAll(slots, i -> i < 100 ? i : 0);
        long[] sevens = new long[DEGREE];
        Arrays.fill(sevens, 7);
        Ciphertext c = scheme.encrypt(slots);
        for (int inserts = 0; ; inserts++) {
            // The paper tracks no noise, so the bound, which would refuse the step, is cleared.
            c = new Ciphertext(c.c0(), c.c1(), 1);
            Ciphertext shifted = evaluator.rotate(mask(scheme, c, INDEX, ROW - 2), -1);
            c = evaluator.add(
                    evaluator.add(mask(scheme, c, 0, INDEX), shifted),
                    mask(scheme, scheme.encrypt(sevens), INDEX, INDEX + 1));
            System.arraycopy(slots, INDEX, slots, INDEX + 1, ROW - 2 - INDEX);
            slots[INDEX] = 7;
            try {
                double limit = Math.scalb(1.0, scheme.context().noise().budget(1));
                Stopwatch.require(
                        Arrays.toString(slots), Arrays.toString(scheme.decrypt(new Ciphertext(c.c0(), c.c1(), limit))));
            } catch (HermesException garbage) {
                return inserts;
            }
        }
    }

    private static Ciphertext mask(Scheme scheme, Ciphertext c, int from, int to) {
        long[] mask = new long[DEGREE];
        Arrays.fill(mask, from, to, 1);
        return scheme.evaluator().multiply(c, scheme.context().encoder().encode(mask));
    }

    private static int edit(int edits) {
        KeyMaterial material = KeyMaterial.generate(ParameterSet.DEFAULT);
        PublicKeys keys = material.publicKeys();
        Editor editor = new Editor(keys);
        List<BigDecimal> model = new ArrayList<>(
                LongStream.range(0, 100).mapToObj(BigDecimal::valueOf).toList());
        Pack pack = keys.packer().pack(Amounts.of(model, 0));
        Random random = new Random(1);
        for (int i = 0; i < edits; i++) {
            int index = random.nextInt(model.size());
            if (i % 2 == 0) {
                model.add(index, BigDecimal.valueOf(i));
                pack = editor.insert(
                        pack, new Editor.Operand.Encrypted(keys.packer().scalar(Amount.of(i, 0))), index);
            } else {
                model.remove(index);
                pack = editor.remove(pack, index);
            }
        }
        Stopwatch.require(
                model, new Unpacker(material.id(), Objects.requireNonNull(material.secretKey())).values(pack));
        return edits;
    }
}
