package hermes.proxy.settings;

/**
 * An account that may log in to the proxy, and as which the proxy then logs in to the server.
 *
 * @param password what a client must prove
 * @param serverPassword what the proxy proves. The server's administrator can learn enough of this one to log in with
 *     it, so the two should differ wherever the administrator can reach the proxy
 */
public record Account(String user, String password, String serverPassword) {
    /** An account with one password for both. */
    public Account(String user, String password) {
        this(user, password, password);
    }

    @Override
    public String toString() {
        return "account " + user;
    }
}
