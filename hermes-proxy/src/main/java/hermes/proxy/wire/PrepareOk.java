package hermes.proxy.wire;

/** The first packet of the answer to a prepare. The definitions of the parameters and of the columns follow it. */
public record PrepareOk(int id, int columns, int parameters) {
    public static PrepareOk read(byte[] packet) throws FatalException {
        PayloadReader in = Replies.after(Replies.OK, packet);
        return new PrepareOk((int) in.fixed(4), in.u16(), in.u16());
    }

    public PayloadWriter write() {
        return new PayloadWriter()
                .u8(Replies.OK)
                .fixed(id, 4)
                .u16(columns)
                .u16(parameters)
                .zeros(3);
    }
}
