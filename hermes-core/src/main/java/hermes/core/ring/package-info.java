/**
 * Polynomials modulo X^N + 1 and a product of primes: modular arithmetic, the number-theoretic transform (NTT), the
 * kernels that do the heavy loops, and the samplers.
 *
 * <p>A polynomial has one <em>row</em> of N residues for each prime. A row is a {@code double[]} of exact integers,
 * centred: each lies in [-(q-1)/2, (q-1)/2].
 */
package hermes.core.ring;
