package hermes.core.bfv;

/** Encrypts, with new randomness each time. Safe to share between threads. */
public sealed interface Encryptor permits AheadEncryptor, PublicKeyEncryptor, SecretKeyEncryptor {
    Ciphertext encrypt(Plaintext plaintext);

    /** An encryption that more can be added to. */
    CiphertextSum startSum(Plaintext plaintext);
}
