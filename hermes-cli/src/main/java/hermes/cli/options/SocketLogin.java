package hermes.cli.options;

import com.mysql.cj.protocol.a.NativePacketPayload;
import com.mysql.cj.protocol.a.authentication.CachingSha2PasswordPlugin;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * caching_sha2_password over a Unix socket. MySQL counts a socket as secure and expects the password itself there,
 * where Connector/J would ask for the server's RSA key and be refused.
 */
public final class SocketLogin extends CachingSha2PasswordPlugin {
    @Override
    public boolean nextAuthenticationStep(NativePacketPayload fromServer, List<NativePacketPayload> toServer) {
        boolean result = super.nextAuthenticationStep(fromServer, toServer);
        if (publicKeyRequested) {
            publicKeyRequested = false;
            toServer.set(0, new NativePacketPayload((password + "\0").getBytes(StandardCharsets.UTF_8)));
        }
        return result;
    }
}
