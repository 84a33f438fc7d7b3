package hermes.sql.serve;

import java.security.SecureRandom;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;

/** A context whose engines use only some versions and ciphers. The JDK sets those for each engine, never a context. */
final class NarrowContext extends SSLContext {
    NarrowContext(SSLContext wide, String[] versions, String[] ciphers) {
        super(new Engines(wide, versions, ciphers), wide.getProvider(), wide.getProtocol());
    }

    private static final class Engines extends SSLContextSpi {
        private final SSLContext wide;
        private final String[] versions;
        private final String[] ciphers;

        Engines(SSLContext wide, String[] versions, String[] ciphers) {
            this.wide = wide;
            this.versions = versions;
            this.ciphers = ciphers;
        }

        @Override
        protected SSLEngine engineCreateSSLEngine() {
            return narrowed(wide.createSSLEngine());
        }

        @Override
        protected SSLEngine engineCreateSSLEngine(String host, int port) {
            return narrowed(wide.createSSLEngine(host, port));
        }

        private SSLEngine narrowed(SSLEngine engine) {
            engine.setUseClientMode(true);
            engine.setEnabledProtocols(versions);
            engine.setEnabledCipherSuites(ciphers);
            return engine;
        }

        @Override
        protected SSLSessionContext engineGetClientSessionContext() {
            return wide.getClientSessionContext();
        }

        @Override
        protected SSLSessionContext engineGetServerSessionContext() {
            return wide.getServerSessionContext();
        }

        @Override
        protected void engineInit(KeyManager[] keys, TrustManager[] trust, SecureRandom random) {
            throw new UnsupportedOperationException("it is already set up");
        }

        @Override
        protected SSLSocketFactory engineGetSocketFactory() {
            throw new UnsupportedOperationException("it makes only engines");
        }

        @Override
        protected SSLServerSocketFactory engineGetServerSocketFactory() {
            throw new UnsupportedOperationException("it makes only engines");
        }
    }
}
