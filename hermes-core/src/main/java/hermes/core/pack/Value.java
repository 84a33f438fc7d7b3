package hermes.core.pack;

import hermes.core.bfv.Ciphertext;
import java.util.List;
import java.util.Locale;

/** An encrypted value that stands alone. All but its ciphertexts' contents is public. */
public sealed interface Value permits Pack, Scalar, Factor, Total {
    KeyId keyId();

    /** The number of decimals. */
    int scale();

    /** The number of values in it, or behind it. */
    long count();

    List<Ciphertext> ciphertexts();

    /** "pack", "scalar", "factor" or "total". */
    default String kind() {
        return getClass().getSimpleName().toLowerCase(Locale.ROOT);
    }

    /** The bits of noise budget that the worst of its bounds leaves. */
    default int noiseBudget() {
        double worst =
                ciphertexts().stream().mapToDouble(Ciphertext::noise).max().orElse(0);
        return keyId().parameters().context().noise().budget(worst);
    }
}
