package hermes.proxy.settings;

import java.net.SocketAddress;
import java.security.PublicKey;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * The database server. Its caching_sha2_password may ask for the password itself, which goes only over TLS, over a Unix
 * socket, or encrypted with the server's RSA key.
 *
 * @param rsaKey that key, if it is known
 * @param askForRsaKey whether the server may be asked for it, which lets anyone on the path learn the password
 */
public record Upstream(
        SocketAddress address, @Nullable Tls tls, @Nullable PublicKey rsaKey, boolean askForRsaKey) {
    /** A server without TLS or RSA. */
    public static Upstream at(SocketAddress address) {
        return new Upstream(address, null, null, false);
    }

    /** The context says which certificates are trusted, in every mode, and may hold one for the proxy. */
    public record Tls(SSLContext context, Mode mode) {}

    /** What is asked of the server. */
    public enum Mode {
        /** TLS if the server offers it. */
        PREFERRED,
        /** TLS with a trusted certificate. */
        VERIFY_CA,
        /** The certificate must also name the host of the address; for a Unix socket, localhost. */
        VERIFY_IDENTITY
    }
}
