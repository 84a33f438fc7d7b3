package hermes.cli.options;

import com.mysql.cj.conf.ConnectionUrl;
import com.mysql.cj.conf.HostInfo;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * An account that a proxy could offer.
 *
 * @param password what its clients give: the option proxy-password, or else the server's
 * @param exposed its files that hold a password, and that every user can read
 */
public record ProxyAccount(String user, String password, String serverPassword, List<Path> exposed) {
    static ProxyAccount of(String user, String serverPassword, ClientOptions options) {
        String password = options.values().getOrDefault("proxy-password", serverPassword);
        return new ProxyAccount(user, password, serverPassword, options.exposed());
    }

    static ProxyAccount of(String url) {
        HostInfo host = ConnectionUrl.getConnectionUrlInstance(url, null).getMainHost();
        String user = Objects.requireNonNullElse(host.getUser(), "");
        String password = Objects.requireNonNullElse(host.getPassword(), "");
        password = password.isEmpty() ? Objects.requireNonNullElse(host.getProperty("password1"), "") : password;
        return new ProxyAccount(user.isEmpty() ? System.getProperty("user.name") : user, password, password, List.of());
    }

    @Override
    public String toString() {
        return user;
    }
}
