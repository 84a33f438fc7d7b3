package hermes.sql.serve;

import com.mysql.cj.conf.PropertyDefinitions.SslMode;
import com.mysql.cj.conf.PropertyKey;
import com.mysql.cj.conf.PropertySet;
import hermes.HermesException;
import hermes.proxy.settings.Upstream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Connector/J's TLS properties, for the proxy's own connections. They are never weaker than the driver's. */
record ServerTls(PropertySet settings) {
    private static final Pattern VERSIONS = Pattern.compile("TLSv1\\.[23]");

    /** Forward secrecy and authenticated encryption: those that the driver approves of, without those it tolerates. */
    private static final Pattern CIPHERS =
            Pattern.compile("TLS_((ECDHE_(RSA|ECDSA)|DHE_RSA)_WITH_)?(AES_\\d+_GCM|CHACHA20_POLY1305)_SHA\\d+");

    private record Store(KeyStore content, String password) {}

    Upstream.@Nullable Tls tls() {
        SslMode mode = settings.<SslMode>getEnumProperty(PropertyKey.sslMode).getValue();
        if (mode == SslMode.DISABLED) {
            return null;
        }
        try {
            boolean verifies = mode == SslMode.VERIFY_CA || mode == SslMode.VERIFY_IDENTITY;
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(identity(), verifies ? authorities() : new TrustManager[] {new AnyCertificate()}, null);
            SSLParameters usual = context.getDefaultSSLParameters();
            return new Upstream.Tls(
                    new NarrowContext(
                            context,
                            chosen(PropertyKey.tlsVersions, usual.getProtocols(), VERSIONS),
                            chosen(PropertyKey.tlsCiphersuites, usual.getCipherSuites(), CIPHERS)),
                    switch (mode) {
                        case PREFERRED -> Upstream.Mode.PREFERRED;
                        case VERIFY_IDENTITY -> Upstream.Mode.VERIFY_IDENTITY;
                        default -> Upstream.Mode.VERIFY_CA;
                    });
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new HermesException("the proxy cannot set up TLS to the server: " + e.getMessage(), e);
        }
    }

    private KeyManager @Nullable [] identity() throws IOException, GeneralSecurityException {
        Store store = store("clientCertificateKeyStore", PropertyKey.fallbackToSystemKeyStore, "keyStore");
        if (store == null) {
            return null;
        }
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store.content(), store.password().toCharArray());
        return factory.getKeyManagers();
    }

    private TrustManager[] authorities() throws IOException, GeneralSecurityException {
        Store store = store("trustCertificateKeyStore", PropertyKey.fallbackToSystemTrustStore, "trustStore");
        if (store == null && !isOn(PropertyKey.fallbackToSystemTrustStore)) {
            throw new HermesException("the URL asks to verify the server's certificate, and trusts no authority");
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store == null ? null : store.content());
        return factory.getTrustManagers();
    }

    /** The store that the driver's properties name, or else the JVM's. */
    private @Nullable Store store(String driver, PropertyKey fallback, String jvm)
            throws IOException, GeneralSecurityException {
        String place = text(driver + "Url");
        String type = text(driver + "Type");
        String password = text(driver + "Password");
        if (place.isEmpty() && isOn(fallback)) {
            place = System.getProperty("javax.net.ssl." + jvm, "").replaceFirst("^(?!\\w+:)(?=.)", "file:");
            type = System.getProperty("javax.net.ssl." + jvm + "Type", type);
            password = System.getProperty("javax.net.ssl." + jvm + "Password", "");
        }
        if (place.isEmpty()) {
            return null;
        }
        KeyStore content = KeyStore.getInstance(type);
        try (InputStream in = URI.create(place.replace(" ", "%20")).toURL().openStream()) {
            content.load(in, password.isEmpty() ? null : password.toCharArray());
        }
        return new Store(content, password);
    }

    private String[] chosen(PropertyKey key, String[] offered, Pattern sound) {
        String named = text(key.getKeyName());
        List<String> wanted = Arrays.asList(named.isEmpty() ? offered : named.split("\\s*,\\s*", -1));
        String[] chosen = Arrays.stream(offered)
                .filter(sound.asMatchPredicate().and(wanted::contains))
                .toArray(String[]::new);
        if (chosen.length == 0) {
            throw HermesException.of("%s allows only %s, which the proxy does not use", key.getKeyName(), named);
        }
        return chosen;
    }

    private String text(String name) {
        String value = settings.getStringProperty(name).getValue();
        return value == null ? "" : value;
    }

    private boolean isOn(PropertyKey key) {
        return settings.getBooleanProperty(key).getValue();
    }

    /** For the modes PREFERRED and REQUIRED, which encrypt and do not verify. */
    private static final class AnyCertificate implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String kind) {}

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String kind) {}

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }
}
