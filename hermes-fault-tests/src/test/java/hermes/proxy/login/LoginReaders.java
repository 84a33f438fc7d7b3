package hermes.proxy.login;

import hermes.proxy.wire.FatalException;

/** Opens the readers of a login's packets to the fuzzer. */
public final class LoginReaders {
    private LoginReaders() {}

    public static void greeting(byte[] packet) throws FatalException {
        Greeting.read(packet);
    }

    /** The same bytes are then read as a change of user. */
    public static void request(byte[] packet) throws FatalException {
        LoginRequest.read(packet, -1).readChange(packet);
    }
}
