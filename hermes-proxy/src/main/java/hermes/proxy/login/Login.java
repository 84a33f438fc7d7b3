package hermes.proxy.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.proxy.handler.Outcome;
import hermes.proxy.settings.Account;
import hermes.proxy.settings.Limits;
import hermes.proxy.settings.Listener;
import hermes.proxy.settings.Upstream;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.PacketChannel;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Both halves of a session's login, in their order. The server's greeting is read first, so that the client learns the
 * real connection id, which KILL needs. Nothing is written to the server until the client's password is found right.
 */
public final class Login {
    private final ClientLogin client;
    private final ServerLogin server;
    private @Nullable LoginRequest first;

    /** Reads the server's greeting. */
    public Login(PacketChannel client, PacketChannel server, Listener listener, Upstream upstream, Accounts accounts)
            throws IOException {
        this.server = new ServerLogin(server, upstream);
        this.client = new ClientLogin(client, accounts, this.server.greeting(), listener.tls());
    }

    public Admission logIn() throws IOException {
        LoginRequest request = client.greet();
        first = request;
        Account account = client.authenticate(request, false);
        return admit(request, account, server.logIn(request, account));
    }

    public Admission changeUser(byte[] command) throws IOException {
        if (first == null || command.length > Limits.LOGIN_PACKET_BYTES) {
            throw FatalException.malformed();
        }
        LoginRequest request = first.readChange(command);
        Account account = client.authenticate(request, true);
        return admit(request, account, server.changeUser(request, account));
    }

    private Admission admit(LoginRequest request, Account account, Outcome ok) {
        return new Admission(account.user(), server.greeting().version().decode(UTF_8), request.capabilities(), ok);
    }

    /** A login that both the proxy and the server accepted. The client still waits for the server's OK. */
    public record Admission(String user, String serverVersion, long capabilities, Outcome ok) {}
}
