package hermes.core.pack;

import hermes.HermesException;
import hermes.core.bfv.Evaluator;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Sums and products of two values. */
public final class Arithmetic {
    private final PublicKeys keys;
    private final Evaluator evaluator;

    public Arithmetic(PublicKeys keys) {
        this.keys = keys;
        this.evaluator = keys.evaluator();
    }

    /** Two packs give a pack, value by value; two factors a factor; scalars and totals a total. */
    public Value add(Value a, Value b) {
        keys.id().require(a);
        keys.id().require(b);
        if (a instanceof Pack first && b instanceof Pack second) {
            return addPacks(first, second);
        }
        if (a instanceof Factor first && b instanceof Factor second) {
            return addFactors(first, second);
        }
        if ((a instanceof Scalar || a instanceof Total) && (b instanceof Scalar || b instanceof Total)) {
            return new Summation(keys).add(a).add(b).total();
        }
        throw HermesException.of(
                "wrong kind of ciphertext: a %s and a %s cannot be added; add two packs, two factors,"
                        + " or scalars and totals",
                a.kind(), b.kind());
    }

    public Factor multiply(Factor a, Factor b) {
        keys.id().require(a);
        keys.id().require(b);
        int degree = a.degree() + b.degree();
        // In doubles, which saturate where longs would wrap, and are exact up to every limit.
        long weight = (long) ((double) a.weight() * (double) b.weight());
        Factor.requireExact(degree, weight);
        if (!evaluator.canMultiply(a.ciphertext(), b.ciphertext())) {
            throw HermesException.of(
                    "the product is too deep for the %s parameters: the noise budget is spent",
                    keys.id().parameters());
        }
        return new Factor(
                keys.id(), a.scale() + b.scale(), degree, weight, evaluator.multiply(a.ciphertext(), b.ciphertext()));
    }

    private Factor addFactors(Factor a, Factor b) {
        requireOneScale(a, b);
        return new Factor(
                keys.id(),
                a.scale(),
                Math.max(a.degree(), b.degree()),
                a.weight() + b.weight(),
                evaluator.add(a.ciphertext(), b.ciphertext()));
    }

    private Pack addPacks(Pack first, Pack second) {
        requireOneScale(first, second);
        if (first.count() != second.count()) {
            throw HermesException.of("the packs differ in length: %d and %d values", first.count(), second.count());
        }
        if (!Objects.equals(first.keys(), second.keys())) {
            throw new HermesException("the packs differ in their row keys");
        }
        boolean aligned = first.slotMap().equals(second.slotMap());
        Pack a = aligned ? first : new Compactor(keys).compact(first);
        Pack b = aligned ? second : new Compactor(keys).compact(second);
        List<Pack.Segment> segments = new ArrayList<>();
        for (int i = 0; i < a.segments().size(); i++) {
            Pack.Segment x = a.segments().get(i);
            Pack.Segment y = b.segments().get(i);
            segments.add(new Pack.Segment(
                    Math.max(x.used(), y.used()),
                    evaluator.add(x.ciphertext(), y.ciphertext()).packed()));
        }
        return Editor.summable(
                new Pack(keys.id(), a.scale(), a.weight() + b.weight(), segments, a.slotMap(), a.keys()));
    }

    private static void requireOneScale(Value a, Value b) {
        if (a.scale() != b.scale()) {
            throw HermesException.of(
                    "the %ss differ in scale: %d and %d; encrypt both at one scale", a.kind(), a.scale(), b.scale());
        }
    }
}
