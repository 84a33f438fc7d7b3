/**
 * The BFV scheme in residue form, with Microsoft SEAL's parameters, slot order and key structure. Ciphertexts stay in
 * NTT form and carry a worst-case bound on their noise; an operation that would pass the limit is refused.
 */
package hermes.core.bfv;
