package hermes.proxy.settings;

import hermes.HermesException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Where clients connect: a TCP address, whose port may be 0, or a Unix socket. */
public record Listener(SocketAddress address, @Nullable Tls tls) {
    public Listener {
        boolean local = address instanceof UnixDomainSocketAddress
                || (address instanceof InetSocketAddress tcp
                        && !tcp.isUnresolved()
                        && tcp.getAddress().isLoopbackAddress());
        if (!local && (tls == null || tls.mode() == Mode.OPTIONAL)) {
            throw HermesException.of(
                    "%s is not a loopback address, and the proxy's answers are plaintext; require TLS, or listen on"
                            + " loopback or a Unix socket",
                    address);
        }
    }

    /** The context holds the proxy's certificate, and says whose clients' certificates are trusted. */
    public record Tls(SSLContext context, Mode mode) {}

    /** What is asked of a client. */
    public enum Mode {
        /** The client chooses. */
        OPTIONAL,
        REQUIRED,
        /** TLS with a trusted certificate, as well as the password. */
        VERIFY_CLIENT
    }
}
