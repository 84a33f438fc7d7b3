package hermes.cli.options;

import hermes.HermesException;
import hermes.cli.console.Failures;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;

/** Certificates or a private key as MySQL and OpenSSL write them, and the option that named the file. */
public record PemFile(String option, Path path) {
    private static final Pattern KEY = Pattern.compile("-----BEGIN (RSA |EC )?PRIVATE KEY-----([\\w\\s+/=]+)-----END");

    /** At least one. */
    public Certificate[] certificates() {
        try (InputStream in = Files.newInputStream(path)) {
            Certificate[] all = CertificateFactory.getInstance("X.509")
                    .generateCertificates(in)
                    .toArray(Certificate[]::new);
            if (all.length == 0) {
                throw new CertificateException("it is empty");
            }
            return all;
        } catch (IOException e) {
            throw unusable(Failures.describe(e), e);
        } catch (CertificateException e) {
            throw unusable(path + " holds no certificate", e);
        }
    }

    /** A store that trusts these certificates. */
    public KeyStore authorities() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        for (Certificate authority : certificates()) {
            store.setCertificateEntry("authority" + store.size(), authority);
        }
        return store;
    }

    /** The private key, which must be that of this public one: a mismatch would show only at a client's handshake. */
    public PrivateKey keyOf(PublicKey certified) {
        Matcher block = KEY.matcher(text());
        if (!block.find()) {
            throw HermesException.of("cannot use %s: %s holds no private key, or one under a passphrase", option, path);
        }
        try {
            byte[] encoded = Base64.getMimeDecoder().decode(block.group(2));
            if (block.group(1) != null) {
                // The older formats lack the algorithm, which the JDK needs and the certificate has.
                SubjectPublicKeyInfo info = SubjectPublicKeyInfo.getInstance(certified.getEncoded());
                encoded = new PrivateKeyInfo(info.getAlgorithm(), ASN1Primitive.fromByteArray(encoded)).getEncoded();
            }
            PrivateKey key =
                    KeyFactory.getInstance(certified.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(encoded));
            requirePair(key, certified);
            return key;
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw unusable(path + " is not the key of the certificate", e);
        }
    }

    private static void requirePair(PrivateKey key, PublicKey certified) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        signature.initSign(key);
        signature.update((byte) 1);
        byte[] signed = signature.sign();
        signature.initVerify(certified);
        signature.update((byte) 1);
        if (!signature.verify(signed)) {
            throw new GeneralSecurityException("the keys are no pair");
        }
    }

    private String text() {
        try {
            return Files.readString(path, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw unusable(Failures.describe(e), e);
        }
    }

    private HermesException unusable(String reason, Exception cause) {
        return new HermesException("cannot use " + option + ": " + reason, cause);
    }
}
