package hermes.cli.sql;

import hermes.HermesException;
import hermes.cli.options.PemFile;
import hermes.core.keys.KeyFile;
import hermes.sql.serve.RunningProxy;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Where the proxy's clients reach it. */
final class ListenOptions {
    private static final String USUAL = "127.0.0.1:3307";
    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[.+]|[^:]+):(\\d{1,5})");
    private static final int LAST_PORT = 65_535;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--listen",
            paramLabel = "HOST:PORT",
            description = "By default " + USUAL + "; port 0 takes a free one. Beyond loopback it needs --tls-cert.")
    private @Nullable String listen;

    @Option(names = "--socket", paramLabel = "PATH", description = "Or a Unix socket, for this user alone.")
    private @Nullable Path socket;

    @Option(names = "--socket-group", paramLabel = "GROUP", description = "Open the socket to this group too.")
    private @Nullable String group;

    @Option(names = "--tls-cert", paramLabel = "PEM", description = "The proxy's certificates. Clients must use TLS.")
    private @Nullable Path certificate;

    @Option(names = "--tls-key", paramLabel = "PEM", description = "Its private key.")
    private @Nullable Path key;

    @Option(
            names = "--tls-client-ca",
            paramLabel = "PEM",
            description = "Clients need a certificate from this authority, as well as their password.")
    private @Nullable Path clientAuthority;

    void applyTo(RunningProxy.Builder proxy) {
        if (listen != null && socket != null) {
            throw wrongCall("Give --listen or --socket, not both");
        }
        if (group != null && socket == null) {
            throw wrongCall("--socket-group needs --socket");
        }
        SocketAddress address = socket != null ? UnixDomainSocketAddress.of(socket) : tcp();
        if (certificate != null && key != null) {
            proxy.listen(address, tls(certificate, key), clientAuthority != null);
        } else if (certificate != null || key != null || clientAuthority != null) {
            throw wrongCall("TLS needs both --tls-cert and --tls-key");
        } else if (address instanceof InetSocketAddress tcp && !tcp.getAddress().isLoopbackAddress()) {
            throw wrongCall(listen + " is not a loopback address, and the proxy's answers are plaintext; require TLS"
                    + " with --tls-cert and --tls-key");
        } else {
            proxy.listen(address);
        }
    }

    /** Once the socket is there. */
    void openToGroup() {
        if (socket == null || group == null) {
            return;
        }
        try {
            Files.getFileAttributeView(socket, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                    .setGroup(socket.getFileSystem()
                            .getUserPrincipalLookupService()
                            .lookupPrincipalByGroupName(group));
            Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-rw----"));
        } catch (UserPrincipalNotFoundException e) {
            throw new HermesException("--socket-group: there is no group " + group, e);
        } catch (IOException e) {
            throw new HermesException(
                    "cannot give the socket to " + group + ", of which the proxy's user must be a member: "
                            + KeyFile.reason(e),
                    e);
        }
    }

    /** As a user would write it. */
    String describe(SocketAddress bound) {
        String place = bound instanceof InetSocketAddress tcp
                ? (listen == null ? USUAL : listen).replaceFirst("\\d+$", String.valueOf(tcp.getPort()))
                : bound.toString();
        return place + (certificate == null ? "" : ", with TLS");
    }

    private InetSocketAddress tcp() {
        Matcher parts = HOST_AND_PORT.matcher(listen == null ? USUAL : listen);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > LAST_PORT) {
            throw wrongCall("--listen takes HOST:PORT, such as " + USUAL + " or [::1]:3307");
        }
        InetSocketAddress address = new InetSocketAddress(parts.group(1), Integer.parseInt(parts.group(2)));
        if (address.isUnresolved()) {
            throw HermesException.of("--listen: there is no host %s", parts.group(1));
        }
        return address;
    }

    private SSLContext tls(Path certificateFile, Path keyFile) {
        try {
            Certificate[] chain = new PemFile("--tls-cert", certificateFile).certificates();
            KeyStore own = KeyStore.getInstance("PKCS12");
            own.load(null, null);
            own.setKeyEntry(
                    "proxy", new PemFile("--tls-key", keyFile).keyOf(chain[0].getPublicKey()), new char[0], chain);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(own, new char[0]);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), trustedClients(), null);
            return context;
        } catch (IOException | GeneralSecurityException e) {
            throw new HermesException("cannot set up TLS with " + certificateFile + ": " + e.getMessage(), e);
        }
    }

    private TrustManager[] trustedClients() throws IOException, GeneralSecurityException {
        if (clientAuthority == null) {
            return new TrustManager[0];
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(new PemFile("--tls-client-ca", clientAuthority).authorities());
        return trust.getTrustManagers();
    }

    private ParameterException wrongCall(String message) {
        return new ParameterException(spec.commandLine(), message);
    }
}
