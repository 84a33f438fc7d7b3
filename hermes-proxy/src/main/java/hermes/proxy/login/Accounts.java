package hermes.proxy.login;

import static java.nio.charset.StandardCharsets.US_ASCII;

import hermes.HermesException;
import hermes.proxy.handler.Bytes;
import hermes.proxy.settings.Account;
import hermes.proxy.wire.FatalException;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The accounts that may log in. Those that only the server knows do not count: its administrator can make them. */
public final class Accounts {
    private final Map<Bytes, Account> byName = new HashMap<>();

    /** Checked in place of an unknown user, so that the time does not tell which names exist. */
    private final Account decoy = new Account("", Scramble.newNonce().decode(US_ASCII));

    public Accounts(List<Account> accounts) {
        for (Account account : accounts) {
            if (byName.put(Bytes.utf8(account.user()), account) != null) {
                throw HermesException.of("the proxy was given the account %s twice", account.user());
            }
        }
        if (byName.isEmpty()) {
            throw new HermesException("the proxy was given no account, so nobody could log in");
        }
    }

    Account check(Bytes user, Scramble scramble, Bytes nonce, Bytes proof) throws FatalException {
        Account known = byName.get(user);
        Account account = known == null ? decoy : known;
        // Some clients send a lone zero for no password.
        byte[] given = proof.equals(Bytes.of(new byte[1])) ? new byte[0] : proof.toArray();
        boolean right =
                MessageDigest.isEqual(scramble.proof(account.password(), nonce).toArray(), given);
        if (!right || known == null) {
            throw new FatalException(
                    1045, "28000", "Access denied: the proxy has no account with that user and password");
        }
        return known;
    }
}
