package hermes.proxy.settings;

/** An account that may log in to the proxy, and as which the proxy then logs in to the server. */
public record Account(String user, String password) {
    @Override
    public String toString() {
        return "account " + user;
    }
}
