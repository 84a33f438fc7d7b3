package hermes.proxy.login;

import static java.nio.charset.StandardCharsets.US_ASCII;

import hermes.proxy.handler.Bytes;
import hermes.proxy.settings.Account;
import hermes.proxy.settings.Limits;
import hermes.proxy.settings.Listener;
import hermes.proxy.wire.Capability;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.PacketChannel;
import hermes.proxy.wire.PayloadReader;
import hermes.proxy.wire.PayloadWriter;
import java.io.IOException;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** The proxy as a server: it greets a client, and checks its password. */
final class ClientLogin {
    private final PacketChannel client;
    private final Accounts accounts;
    private final Greeting greeting;
    private final Listener.@Nullable Tls tls;

    ClientLogin(PacketChannel client, Accounts accounts, Greeting ofServer, Listener.@Nullable Tls tls) {
        this.client = client;
        this.accounts = accounts;
        this.greeting = ofServer.forClient(tls != null);
        this.tls = tls;
    }

    LoginRequest greet() throws IOException {
        client.write(greeting.write());
        byte[] packet = client.read(Limits.LOGIN_PACKET_BYTES);
        boolean asksForTls = packet.length == LoginRequest.HEAD
                && Capability.has(new PayloadReader(packet).fixed(4), Capability.SSL);
        if (tls != null && asksForTls) {
            SSLEngine engine = tls.context().createSSLEngine();
            engine.setUseClientMode(false);
            engine.setNeedClientAuth(tls.mode() == Listener.Mode.VERIFY_CLIENT);
            client.startTls(engine);
            packet = client.read(Limits.LOGIN_PACKET_BYTES);
        } else if (tls != null && tls.mode() != Listener.Mode.OPTIONAL) {
            throw new FatalException(3159, "HY000", "The proxy takes only connections with TLS");
        }
        return LoginRequest.read(packet, greeting.capabilities());
    }

    /**
     * Checks a request's password. The proxy knows the password itself, so caching_sha2_password always takes its fast
     * path, and no client has to send one.
     *
     * @param change whether it is a change of user, in which clients disagree on the nonce unless given a new one
     */
    Account authenticate(LoginRequest request, boolean change) throws IOException {
        // Connector/J takes MariaDB's version for one from before MORE_DATA, and would misread that packet.
        boolean looksOld = greeting.version().decode(US_ASCII).startsWith("5.5.5-");
        Scramble scramble = looksOld ? Scramble.NATIVE : Scramble.namedOrNative(request.plugin());
        Bytes nonce = greeting.nonce();
        Bytes proof = request.proof();
        // A client that prefers another plugin to the greeting's may have sent no proof yet.
        boolean askAgain = change || Scramble.named(request.plugin()) != greeting.scramble();
        if (askAgain && Capability.has(request.capabilities(), Capability.PLUGIN_AUTH)) {
            nonce = Scramble.newNonce();
            client.write(new PayloadWriter()
                    .u8(Scramble.SWITCH)
                    .terminated(scramble.plugin())
                    .terminated(nonce));
            proof = Bytes.of(client.read(Limits.LOGIN_PACKET_BYTES));
        }
        Account account = accounts.check(request.user(), scramble, nonce, proof);
        if (scramble == Scramble.SHA2 && !account.password().isEmpty()) {
            client.write(new PayloadWriter().u8(Scramble.MORE_DATA).u8(Scramble.FAST_SUCCESS));
        }
        return account;
    }
}
