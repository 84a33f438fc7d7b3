package hermes.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A self-signed certificate for 127.0.0.1, which the servers, the proxy and the clients of the tests all use. */
final class Certificates {
    static final String PASSWORD = "changeit";
    static final Path STORE = Servers.FOLDER.resolve("store.p12");
    static final Path CERTIFICATE = Servers.FOLDER.resolve("certificate.pem");
    static final Path KEY = Servers.FOLDER.resolve("key.pem");

    /** Shows the certificate, and trusts it. */
    static final SSLContext TRUSTING;

    /** Trusts only the JVM's authorities. */
    static final SSLContext DISTRUSTING;

    static {
        try {
            List<String> command = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/keytool"));
            command.addAll(
                    List.of("-genkeypair -alias test -keyalg RSA -keysize 2048 -dname CN=test -ext san=ip:127.0.0.1"
                            .split(" ")));
            command.addAll(List.of("-keystore", STORE.toString(), "-storepass", PASSWORD));
            Process keytool =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
            assertThat(keytool.waitFor()).as(output).isZero();
            KeyStore store = KeyStore.getInstance(STORE.toFile(), PASSWORD.toCharArray());
            Files.writeString(
                    CERTIFICATE, pem("CERTIFICATE", store.getCertificate("test").getEncoded()));
            Files.writeString(
                    KEY,
                    pem(
                            "PRIVATE KEY",
                            store.getKey("test", PASSWORD.toCharArray()).getEncoded()));
            KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
            keys.init(store, PASSWORD.toCharArray());
            TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
            trust.init(store);
            TRUSTING = SSLContext.getInstance("TLS");
            TRUSTING.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
            DISTRUSTING = SSLContext.getDefault();
        } catch (IOException | GeneralSecurityException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private Certificates() {}

    private static String pem(String label, byte[] content) {
        String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content);
        return "-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n";
    }
}
