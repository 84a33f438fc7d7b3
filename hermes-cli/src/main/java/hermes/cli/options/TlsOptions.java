package hermes.cli.options;

import com.mysql.cj.conf.PropertyDefinitions.SslMode;
import com.mysql.cj.conf.PropertyKey;
import com.mysql.cj.jdbc.MysqlDataSource;
import hermes.HermesException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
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
            source.setTrustCertificateKeyStoreUrl(InlineUrls.of(trustStore(Path.of(options.get("ssl-ca")))));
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

    /** Connector/J reads no PEM, so the certificates go into a key store. */
    private static byte[] trustStore(Path pem) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            new PemFile("ssl-ca", pem).authorities().store(bytes, STORE_PASSWORD.toCharArray());
            return bytes.toByteArray();
        } catch (IOException | GeneralSecurityException e) {
            throw new HermesException("cannot use ssl-ca: " + e.getMessage(), e);
        }
    }
}
