package hermes.sql.serve;

import hermes.HermesException;
import hermes.client.keys.KeyChain;
import hermes.client.keys.KeySet;
import hermes.core.keys.KeyFile;
import hermes.core.ring.RandomStream;
import hermes.proxy.ProxyServer;
import hermes.proxy.settings.Account;
import hermes.proxy.settings.Limits;
import hermes.proxy.settings.Listener;
import hermes.proxy.settings.Upstream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** A proxy with all its choices: what the command runs, and what stands behind the public class. */
public final class RunningProxy implements AutoCloseable {
    private final SqlLayer layer;
    private final Counts counts;
    private final ProxyServer server;
    private final String url;

    private RunningProxy(SqlLayer layer, Counts counts, ProxyServer server, String url) {
        this.layer = layer;
        this.counts = counts;
        this.server = server;
        this.url = url;
    }

    /** For the server of a Connector/J URL and its properties, which also give the proxy's own login. */
    public static Builder to(String url, Properties properties) {
        return new Builder(new ServerUrl(url, properties));
    }

    /** The choices for a proxy. By default it is private: on a free loopback port, behind a random password. */
    public static final class Builder {
        private final ServerUrl target;
        private final List<KeySet> keys = new ArrayList<>();
        private final List<Account> accounts = new ArrayList<>();
        private Listener listener = loopback();
        private int connections = Limits.DEFAULT.connections();
        private int packetBytes = usualPacketBytes();
        private boolean localSums;

        private Builder(ServerUrl target) {
            this.target = target;
        }

        /** Adds a key folder, which must have its secret key. While a table changes keys, add the new and the old. */
        public Builder keys(Path folder) {
            return keys(folder, () -> {
                throw new HermesException("the secret key is under a passphrase, and none was given");
            });
        }

        /** As {@link #keys(Path)}. The passphrase is asked for only if the secret key is under one. */
        public Builder keys(Path folder, Supplier<char[]> passphrase) {
            KeySet set = KeySet.open(folder, passphrase);
            if (!set.canDecrypt()) {
                throw HermesException.of(
                        "the proxy needs the secret key, and %s has only the public one; name the owner's key folder",
                        folder);
            }
            keys.add(set);
            return this;
        }

        /** Whether the proxy fetches cells and adds them up itself, so that the server needs no Hermes functions. */
        public Builder localSums(boolean local) {
            localSums = local;
            return this;
        }

        /** Listens without TLS, on a loopback address or on a Unix socket that only this user can open. */
        public Builder listen(SocketAddress address) {
            listener = new Listener(address, null);
            return this;
        }

        /**
         * Listens on any address, and requires TLS.
         *
         * @param clientCertificates whether a client also needs a certificate that the context trusts
         */
        public Builder listen(SocketAddress address, SSLContext tls, boolean clientCertificates) {
            Listener.Mode mode = clientCertificates ? Listener.Mode.VERIFY_CLIENT : Listener.Mode.REQUIRED;
            listener = new Listener(address, new Listener.Tls(tls, mode));
            return this;
        }

        /**
         * Lets clients in as this account of the server. Once any is added, there is no random password.
         *
         * @param password what a client must give; never empty
         * @param serverPassword what the proxy then gives the server
         */
        public Builder account(String user, String password, String serverPassword) {
            if (password.isEmpty()) {
                throw HermesException.of(
                        "the account %s needs a password: whoever reaches the proxy reads plaintext", user);
            }
            accounts.add(new Account(user, password, serverPassword));
            return this;
        }

        /** By default 256. */
        public Builder maxConnections(int count) {
            connections = count;
            return this;
        }

        /** The largest command. By default a 256th of the heap, from 1 to 64 MiB. */
        public Builder maxPacketBytes(int bytes) {
            packetBytes = bytes;
            return this;
        }

        /** Returns once the catalogues have been read, a login has gone through, and clients can connect. */
        public RunningProxy start() throws SQLException {
            if (keys.isEmpty()) {
                throw new HermesException("the proxy needs a key folder with the secret key");
            }
            Limits limits = new Limits(packetBytes, connections, Limits.DEFAULT.loginTime(), Limits.DEFAULT.stopTime());
            Upstream upstream = target.upstream();
            SqlLayer layer = new SqlLayer(target.dataSource(), new KeyChain(List.copyOf(keys)), localSums);
            try {
                layer.readCatalogues();
                tryLogin(upstream, layer);
                return serve(upstream, limits, layer);
            } catch (IOException e) {
                layer.close();
                throw new HermesException("the proxy cannot listen: " + KeyFile.reason(e), e);
            } catch (SQLException | RuntimeException e) {
                layer.close();
                throw e;
            }
        }

        /** On a listener of its own, since the real one may ask for what only its clients have. */
        private void tryLogin(Upstream upstream, SqlLayer layer) throws IOException, SQLException {
            Account own = privateAccount();
            try (ProxyServer trial =
                    ProxyServer.start(loopback(), upstream, List.of(own), Limits.DEFAULT, layer.handlers())) {
                new ServerUrl(target.through(trial.address(), false, own), new Properties())
                        .dataSource()
                        .getConnection()
                        .close();
            }
        }

        private RunningProxy serve(Upstream upstream, Limits limits, SqlLayer layer) throws IOException {
            @Nullable Account own = accounts.isEmpty() ? privateAccount() : null;
            Counts counts = new Counts(layer.handlers());
            ProxyServer server =
                    ProxyServer.start(listener, upstream, own == null ? accounts : List.of(own), limits, counts);
            try {
                if (server.address() instanceof UnixDomainSocketAddress socket) {
                    Files.setPosixFilePermissions(socket.getPath(), PosixFilePermissions.fromString("rw-------"));
                }
                return new RunningProxy(
                        layer, counts, server, target.through(server.address(), listener.tls() != null, own));
            } catch (IOException | RuntimeException e) {
                server.close();
                throw e;
            }
        }

        private Account privateAccount() {
            return new Account(target.user(), HexFormat.of().formatHex(RandomStream.newKey()), target.password());
        }

        private static Listener loopback() {
            return new Listener(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), null);
        }

        /** As much as a handler may be given at once. */
        private static int usualPacketBytes() {
            long mebibytes = Math.round((double) Limits.DEFAULT.budget().handledBytes() / (1 << 20));
            return (int) Math.min(Limits.DEFAULT.packetBytes(), Math.max(1, mebibytes) << 20);
        }
    }

    /**
     * The JDBC URL of the proxy, with the database and the driver's settings of the server's URL. A private proxy's has
     * its user and password too, so keep it out of logs.
     */
    public String url() {
        return url;
    }

    /** Where it listens, with the port that was chosen for 0. */
    public SocketAddress address() {
        return server.address();
    }

    /**
     * Figures for monitoring: the {@code connections} that are open, and the {@code logins} and the statements {@code
     * passed}, {@code taken_over}, {@code refused} and ended by {@code errors} since the start.
     */
    public Map<String, Long> counts() {
        return counts.with(server.connections());
    }

    /** Gives running statements 5 s, and ends every session. Safe to repeat. */
    @Override
    public void close() {
        try (layer) {
            server.close();
        } catch (IOException e) {
            throw new HermesException("the proxy did not stop cleanly: " + KeyFile.reason(e), e);
        }
    }
}
