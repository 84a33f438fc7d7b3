package hermes.cli.options;

import com.mysql.cj.conf.PropertyDefinitions.SslMode;
import com.mysql.cj.conf.PropertyKey;
import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.HermesException;
import hermes.cli.console.Failures;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The TLS options of an option file. Each is honoured or refused, and of several demands the strictest holds. */
record TlsOptions(Map<String, String> options) {
    private static final Set<String> HONOURED =
            Set.of("ssl", "ssl-mode", "ssl-ca", "ssl-verify-server-cert", "tls-version");
    /** A trust store must have one, though it holds no secret. */
    private static final String STORE_PASSWORD = "certificates";

    void applyTo(MysqlDataSource source) throws SQLException {
        for (String name : options.keySet()) {
            if (name.matches("(ssl|tls).*") && !HONOURED.contains(name)) {
                throw HermesException.of(
                        "the option file has %s, which Hermes cannot honour; remove it, or use --url with"
                                + " Connector/J's TLS properties",
                        name);
            }
        }
        source.setSslMode(mode().name());
        if (options.containsKey("ssl-ca")) {
            source.setTrustCertificateKeyStoreUrl(
                    trustStore(Path.of(options.get("ssl-ca"))).toUri().toString());
            source.setTrustCertificateKeyStoreType("PKCS12");
            source.setTrustCertificateKeyStorePassword(STORE_PASSWORD);
        }
        if (options.containsKey("tls-version")) {
            source.getStringProperty(PropertyKey.tlsVersions).setValue(options.get("tls-version"));
        }
        // Without TLS, caching_sha2_password encrypts the password with the server's RSA key.
        source.setAllowPublicKeyRetrieval(isOn("get-server-public-key"));
        if (options.containsKey("server-public-key-path")) {
            source.setServerRSAPublicKeyFile(options.get("server-public-key-path"));
        }
    }

    private SslMode mode() {
        String named = options.getOrDefault("ssl-mode", "PREFERRED").toUpperCase(Locale.ROOT);
        if (!named.matches("DISABLED|PREFERRED|REQUIRED|VERIFY_CA|VERIFY_IDENTITY")) {
            throw new HermesException("ssl-mode must be DISABLED, PREFERRED, REQUIRED, VERIFY_CA or VERIFY_IDENTITY");
        }
        if (named.equals("VERIFY_CA") && !options.containsKey("ssl-ca")) {
            throw new HermesException("ssl-mode=VERIFY_CA needs ssl-ca in the option file");
        }
        SslMode demanded = named.equals("VERIFY_IDENTITY") || isOn("ssl-verify-server-cert")
                ? SslMode.VERIFY_IDENTITY
                : options.containsKey("ssl-ca")
                        ? SslMode.VERIFY_CA
                        : named.equals("REQUIRED") || isOn("ssl") ? SslMode.REQUIRED : SslMode.PREFERRED;
        boolean off = named.equals("DISABLED") || (options.containsKey("ssl") && !isOn("ssl"));
        if (off && demanded != SslMode.PREFERRED) {
            throw new HermesException("the option file both asks for TLS and turns it off; remove one of the two");
        }
        return off ? SslMode.DISABLED : demanded;
    }

    private boolean isOn(String name) {
        return !options.getOrDefault(name, "0").matches("(?i)0|off|false");
    }

    /** Connector/J reads no PEM, so the certificates go into a key store that lasts as long as this process. */
    private static Path trustStore(Path pem) {
        try (InputStream in = Files.newInputStream(pem)) {
            KeyStore store = KeyStore.getInstance("PKCS12");
            store.load(null, null);
            for (Certificate authority : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                store.setCertificateEntry("authority" + store.size(), authority);
            }
            if (store.size() == 0) {
                throw new CertificateException("it is empty");
            }
            Path file = Files.createTempFile("hermes", ".p12");
            file.toFile().deleteOnExit();
            try (OutputStream out = Files.newOutputStream(file)) {
                store.store(out, STORE_PASSWORD.toCharArray());
            }
            return file;
        } catch (IOException e) {
            throw new HermesException("cannot use ssl-ca: " + Failures.describe(e), e);
        } catch (GeneralSecurityException e) {
            throw new HermesException("cannot use ssl-ca: " + pem + " holds no certificate", e);
        }
    }
}
