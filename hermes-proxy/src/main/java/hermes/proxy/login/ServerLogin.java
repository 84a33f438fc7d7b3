package hermes.proxy.login;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.settings.Account;
import hermes.proxy.settings.Limits;
import hermes.proxy.settings.Upstream;
import hermes.proxy.wire.Capability;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.PacketChannel;
import hermes.proxy.wire.PayloadReader;
import hermes.proxy.wire.PayloadWriter;
import hermes.proxy.wire.Replies;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import javax.crypto.Cipher;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;

/** The proxy as a client: it logs in to the server, and gives the password itself only where the settings allow. */
final class ServerLogin {
    private static final long NEEDED =
            Capability.PROTOCOL_41 | Capability.SECURE_CONNECTION | Capability.PLUGIN_AUTH | Capability.SESSION_TRACK;

    /** The longest exchange is a switch, a demand for the password and an OK. This leaves room, and ends a loop. */
    private static final int MOST_STEPS = 6;

    private final PacketChannel server;
    private final Upstream upstream;
    private final Greeting greeting;
    private boolean secure;
    private Scramble scramble;
    private Bytes nonce;

    /** Reads the greeting, and sends nothing. */
    ServerLogin(PacketChannel server, Upstream upstream) throws IOException {
        this.server = server;
        this.upstream = upstream;
        greeting = Greeting.read(reply(server));
        if (!Capability.has(greeting.capabilities(), NEEDED)) {
            throw failure("the server is too old to report a session's state");
        }
        secure = upstream.address() instanceof UnixDomainSocketAddress;
        scramble = greeting.scramble();
        nonce = greeting.nonce();
    }

    Greeting greeting() {
        return greeting;
    }

    Outcome logIn(LoginRequest request, Account account) throws IOException {
        try {
            respond(request, account);
            return finish(account);
        } catch (SSLException e) {
            // Under TLS 1.3 a server refuses the proxy's certificate only after the handshake.
            throw failure("TLS failed: " + e.getMessage());
        }
    }

    private void respond(LoginRequest request, Account account) throws IOException {
        long flags = (request.capabilities() & ~Capability.SSL) | NEEDED;
        Upstream.Tls tls = upstream.tls();
        if (tls != null && Capability.has(greeting.capabilities(), Capability.SSL)) {
            flags |= Capability.SSL;
            server.write(request.writeHead(flags));
            startTls(tls);
        } else if (tls != null && tls.mode() != Upstream.Mode.PREFERRED) {
            throw failure("the server offers no TLS");
        }
        server.write(request.write(flags, scramble, scramble.proof(account.serverPassword(), nonce)));
    }

    Outcome changeUser(LoginRequest request, Account account) throws IOException {
        server.startCommand();
        server.write(request.writeChange(scramble, scramble.proof(account.serverPassword(), nonce)));
        return finish(account);
    }

    private void startTls(Upstream.Tls tls) throws IOException {
        SSLEngine engine = upstream.address() instanceof InetSocketAddress tcp
                ? tls.context().createSSLEngine(tcp.getHostString(), tcp.getPort())
                : tls.context().createSSLEngine("localhost", 0);
        engine.setUseClientMode(true);
        if (tls.mode() == Upstream.Mode.VERIFY_IDENTITY) {
            SSLParameters parameters = engine.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            engine.setSSLParameters(parameters);
        }
        server.startTls(engine);
        secure = true;
    }

    private Outcome finish(Account account) throws IOException {
        for (int step = 0; step < MOST_STEPS; step++) {
            byte[] packet = reply(server);
            PayloadReader in = new PayloadReader(packet);
            int kind = in.u8();
            if (kind == Replies.OK) {
                return Replies.readOk(packet);
            } else if (kind == Scramble.SWITCH) {
                Scramble asked = Scramble.named(in.terminated());
                if (asked == null) {
                    throw failure("the account uses neither mysql_native_password nor caching_sha2_password");
                }
                scramble = asked;
                nonce = in.bytes(Scramble.NONCE_BYTES);
                server.write(scramble.proof(account.serverPassword(), nonce).toArray());
            } else if (kind != Scramble.MORE_DATA || scramble != Scramble.SHA2) {
                break;
            } else if (in.u8() == Scramble.SEND_PASSWORD) {
                byte[] password = (account.serverPassword() + '\0').getBytes(UTF_8);
                server.write(secure ? password : encrypt(password));
            }
        }
        throw FatalException.malformed();
    }

    private byte[] encrypt(byte[] password) throws IOException {
        byte[] mask = nonce.toArray();
        for (int i = 0; i < password.length; i++) {
            password[i] ^= mask[i % mask.length];
        }
        try {
            Cipher cipher = Cipher.getInstance("RSA/ECB/OAEPWithSHA-1AndMGF1Padding");
            cipher.init(Cipher.ENCRYPT_MODE, rsaKey());
            return cipher.doFinal(password);
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw failure("the server's RSA key is unusable");
        }
    }

    private PublicKey rsaKey() throws IOException, GeneralSecurityException {
        PublicKey known = upstream.rsaKey();
        if (known != null) {
            return known;
        }
        if (!upstream.askForRsaKey()) {
            throw failure("it asks for the password itself, which needs TLS, a Unix socket or the server's RSA key");
        }
        server.write(new PayloadWriter().u8(Scramble.SEND_KEY));
        String pem = new PayloadReader(reply(server)).skip(1).terminated().decode(US_ASCII);
        byte[] encoded = Base64.getMimeDecoder().decode(pem.replaceAll("-----[A-Z ]+-----", ""));
        return KeyFactory.getInstance("RSA").generatePublic(new X509EncodedKeySpec(encoded));
    }

    private static byte[] reply(PacketChannel server) throws IOException {
        boolean refused = server.peek() == Replies.ERROR;
        byte[] packet = server.read(Limits.LOGIN_PACKET_BYTES);
        if (refused) {
            throw new FatalException(Replies.readError(packet));
        }
        return packet;
    }

    private static FatalException failure(String reason) {
        return new FatalException(1105, "08004", "The proxy cannot log in to the server: " + reason);
    }
}
