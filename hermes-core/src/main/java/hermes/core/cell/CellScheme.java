package hermes.core.cell;

import hermes.core.pack.ParameterSet;
import hermes.core.ring.Ring;
import hermes.core.ring.Sampler;

/**
 * The constants of the construction. A sum's phase is 2^57 V + E, where |V| &lt;= 2^64 W and |E| &lt;= 21 W for weights
 * whose sizes add up to W. For W &lt;= 2^51, E stays under 2^56 and the phase under Q/2, so rounding gives V exactly.
 */
public final class CellScheme {
    /** The cells under one seed. */
    public static final int DEGREE = 8192;

    /** The residues of a body. */
    public static final int PRIMES = 4;

    static final int NOISE_BITS = 57;
    static final int NOISE_BOUND = Sampler.NOISE_BOUND;
    static final int WEIGHT_BITS = 51;

    /** The most that the sizes of one part's weights add up to. */
    public static final long MAX_WEIGHT = 1L << WEIGHT_BITS;

    private CellScheme() {}

    /** That of the default parameters, whatever the key's own are. */
    public static Ring ring() {
        return ParameterSet.DEFAULT.context().ring();
    }
}
