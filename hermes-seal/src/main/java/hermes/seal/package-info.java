/**
 * Keys and ciphertexts in the format of Microsoft SEAL 4, and the {@code hermes seal} commands that exchange them. With
 * these an owner makes keys, encrypts and decrypts in SEAL, and Hermes only evaluates.
 */
package hermes.seal;
