package hermes.proxy.login;

import hermes.proxy.handler.Bytes;
import hermes.proxy.wire.Capability;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.PayloadReader;
import hermes.proxy.wire.PayloadWriter;

/** The first packet of a connection, in version 10 of the protocol. */
record Greeting(
        Bytes version,
        long connectionId,
        Bytes nonce,
        long capabilities,
        int collation,
        int status,
        Scramble scramble) {
    private static final int PROTOCOL = 10;

    /** The nonce comes in two parts. */
    private static final int FIRST_PART = 8;

    static Greeting read(byte[] packet) throws FatalException {
        PayloadReader in = new PayloadReader(packet);
        if (in.u8() != PROTOCOL) {
            throw FatalException.malformed();
        }
        Bytes version = in.terminated();
        long id = in.fixed(4);
        PayloadWriter nonce = new PayloadWriter().bytes(in.bytes(FIRST_PART));
        long capabilities = in.skip(1).u16();
        int collation = in.u8();
        int status = in.u16();
        capabilities |= in.fixed(2) << 16;
        int nonceLength = Math.max(in.u8(), Scramble.NONCE_BYTES + 1);
        long mariadb = in.skip(6).fixed(4);
        if (!Capability.has(capabilities, Capability.MYSQL)) {
            capabilities |= mariadb << 32;
        }
        nonce.bytes(in.bytes(Scramble.NONCE_BYTES - FIRST_PART));
        Scramble scramble = Scramble.namedOrNative(
                in.skip(nonceLength - Scramble.NONCE_BYTES).terminated());
        return new Greeting(version, id, Bytes.of(nonce.toArray()), capabilities, collation, status, scramble);
    }

    /** The server's greeting as the proxy hands it on: with a nonce of its own, which the server cannot choose. */
    Greeting forClient(boolean tls) {
        long offered = (capabilities & Capability.HANDLED) | (tls ? Capability.SSL : 0);
        return new Greeting(version, connectionId, Scramble.newNonce(), offered, collation, status, scramble);
    }

    PayloadWriter write() {
        byte[] parts = nonce.toArray();
        PayloadWriter out = new PayloadWriter().u8(PROTOCOL).terminated(version).fixed(connectionId, 4);
        out.bytes(parts, 0, FIRST_PART)
                .u8(0)
                .fixed(capabilities, 2)
                .u8(collation)
                .u16(status);
        out.fixed(capabilities >> 16, 2).u8(parts.length + 1).zeros(6).fixed(capabilities >> 32, 4);
        return out.bytes(parts, FIRST_PART, parts.length).u8(0).terminated(scramble.plugin());
    }
}
