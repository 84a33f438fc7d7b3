/**
 * Exact integers on top of BFV: the four kinds of value, and the edits and sums that need no secret key. {@link
 * hermes.core.pack.Slots} says how numbers lie in a ciphertext; {@link hermes.core.pack.Unpacker} alone can decrypt.
 */
package hermes.core.pack;
