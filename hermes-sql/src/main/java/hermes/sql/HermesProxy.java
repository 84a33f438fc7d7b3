package hermes.sql;

import hermes.sql.serve.RunningProxy;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Properties;
import java.util.function.Supplier;

/**
 * A proxy inside the application, through which ordinary SQL reaches encrypted columns. It needs MySQL Connector/J on
 * the class path. It listens on a free loopback port, behind a random password. Safe to share between threads.
 *
 * <pre>{@code
 * try (HermesProxy proxy = HermesProxy.to(url).keys(folder).start();
 *         Connection connection = DriverManager.getConnection(proxy.url())) { ... }
 * }</pre>
 */
public final class HermesProxy implements AutoCloseable {
    private final RunningProxy proxy;

    private HermesProxy(RunningProxy proxy) {
        this.proxy = proxy;
    }

    /** Starts to describe a proxy for the server of this Connector/J URL, which also gives the login. */
    public static Builder to(String url) {
        return to(url, new Properties());
    }

    /** As {@link #to(String)}, with further properties such as the password. Those in the URL win. */
    public static Builder to(String url, Properties properties) {
        return new Builder(RunningProxy.to(url, properties));
    }

    /** The choices for a proxy. */
    public static final class Builder {
        private final RunningProxy.Builder choices;

        private Builder(RunningProxy.Builder choices) {
            this.choices = choices;
        }

        /** Adds a key folder, which must have its secret key. While a table changes keys, add the new and the old. */
        public Builder keys(Path folder) {
            choices.keys(folder);
            return this;
        }

        /** As {@link #keys(Path)}. The passphrase is asked for only if the secret key is under one. */
        public Builder keys(Path folder, Supplier<char[]> passphrase) {
            choices.keys(folder, passphrase);
            return this;
        }

        /** Whether the proxy fetches cells and adds them up itself, so that the server needs no Hermes functions. */
        public Builder localSums(boolean local) {
            choices.localSums(local);
            return this;
        }

        /** By default 256. */
        public Builder maxConnections(int count) {
            choices.maxConnections(count);
            return this;
        }

        /** The largest command. By default a 256th of the heap, from 1 to 64 MiB. */
        public Builder maxPacketBytes(int bytes) {
            choices.maxPacketBytes(bytes);
            return this;
        }

        /** Returns once the catalogues have been read, a login has gone through, and clients can connect. */
        public HermesProxy start() throws SQLException {
            return new HermesProxy(choices.start());
        }
    }

    /**
     * The JDBC URL of the proxy, with the database and the driver's settings of the server's URL. It has the proxy's
     * user and password too, so keep it out of logs.
     */
    public String url() {
        return proxy.url();
    }

    /** Gives running statements 5 s, and ends every session. Safe to repeat. */
    @Override
    public void close() {
        proxy.close();
    }
}
