package hermes.proxy.login;

import hermes.proxy.handler.Bytes;
import hermes.proxy.wire.Capability;
import hermes.proxy.wire.Command;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.PayloadReader;
import hermes.proxy.wire.PayloadWriter;

/** What a client asks for in its answer to the greeting, or in a change of user. Absent fields are empty. */
record LoginRequest(
        long capabilities, int collation, Bytes user, Bytes proof, Bytes database, Bytes plugin, Bytes attributes) {
    /** The length of the part before the user's name. Sent alone, it asks for TLS. */
    static final int HEAD = 32;

    private static final int LARGEST_PACKET = 1 << 30;

    /** Keeps only the capabilities that were offered: clients set others too, and then do not use them. */
    static LoginRequest read(byte[] packet, long offered) throws FatalException {
        PayloadReader in = new PayloadReader(packet);
        long flags = in.fixed(4);
        if (!Capability.has(flags, Capability.PROTOCOL_41 | Capability.SECURE_CONNECTION)) {
            throw new FatalException(1043, "08S01", "Bad handshake");
        }
        int collation = in.skip(4).u8();
        long mariadb = in.skip(19).fixed(4);
        flags = (Capability.has(flags, Capability.MYSQL) ? flags : flags | (mariadb << 32)) & offered;
        Bytes user = in.terminated();
        Bytes proof = Capability.has(flags, Capability.LONG_AUTH_DATA) ? in.string() : in.bytes(in.u8());
        Bytes database = Capability.has(flags, Capability.CONNECT_WITH_DB) ? in.terminated() : Bytes.EMPTY;
        return new LoginRequest(flags, collation, user, proof, database, plugin(in, flags), attributes(in, flags));
    }

    LoginRequest readChange(byte[] packet) throws FatalException {
        PayloadReader in = new PayloadReader(packet).skip(1);
        Bytes newUser = in.terminated();
        Bytes newProof = in.bytes(in.u8());
        Bytes newDatabase = in.terminated();
        int newCollation = in.remaining() > 0 ? in.u16() : collation;
        return new LoginRequest(
                capabilities,
                newCollation,
                newUser,
                newProof,
                newDatabase,
                plugin(in, capabilities),
                attributes(in, capabilities));
    }

    PayloadWriter writeHead(long flags) {
        return new PayloadWriter()
                .fixed(flags, 4)
                .fixed(LARGEST_PACKET, 4)
                .u8(collation)
                .zeros(19)
                .fixed(flags >> 32, 4);
    }

    /** The same request for the server, with the proxy's own flags and proof. */
    PayloadWriter write(long flags, Scramble scramble, Bytes ownProof) {
        PayloadWriter out = writeHead(flags).terminated(user).string(ownProof);
        if (Capability.has(flags, Capability.CONNECT_WITH_DB)) {
            out.terminated(database);
        }
        return writeTail(out, scramble);
    }

    PayloadWriter writeChange(Scramble scramble, Bytes ownProof) {
        PayloadWriter out = new PayloadWriter().u8(Command.CHANGE_USER).terminated(user);
        return writeTail(out.string(ownProof).terminated(database).u16(collation), scramble);
    }

    private PayloadWriter writeTail(PayloadWriter out, Scramble scramble) {
        out.terminated(scramble.plugin());
        return Capability.has(capabilities, Capability.CONNECT_ATTRS) ? out.string(attributes) : out;
    }

    private static Bytes plugin(PayloadReader in, long flags) {
        return Capability.has(flags, Capability.PLUGIN_AUTH) ? in.terminated() : Bytes.EMPTY;
    }

    private static Bytes attributes(PayloadReader in, long flags) throws FatalException {
        return Capability.has(flags, Capability.CONNECT_ATTRS) && in.remaining() > 0 ? in.string() : Bytes.EMPTY;
    }
}
