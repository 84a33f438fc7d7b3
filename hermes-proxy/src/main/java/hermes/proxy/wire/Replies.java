package hermes.proxy.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlError;
import java.io.IOException;

/** The packets that make up a server's answers: OK, EOF, errors and column definitions. */
public final class Replies {
    public static final int OK = 0x00;
    public static final int LOCAL_FILE = 0xFB;
    public static final int EOF = 0xFE;
    public static final int ERROR = 0xFF;

    /** The most that is read of a reply that is not a row. */
    public static final int LIMIT = 1 << 20;

    private static final Bytes CATALOGUE = Bytes.utf8("def");
    private static final int FIXED_FIELDS = 12;

    private Replies() {}

    /** Whether an EOF comes next. A row can start with the same byte, but only before a length of eight bytes. */
    public static boolean atEof(PacketChannel channel) throws IOException {
        return channel.peek() == EOF && channel.peekLength() < 9;
    }

    /** Reads an OK of a connection that tracks the session's state. */
    public static Outcome readOk(byte[] packet) throws FatalException {
        PayloadReader in = after(OK, packet);
        long affectedRows = in.number();
        long insertId = in.number();
        int status = in.u16();
        int warnings = in.u16();
        Bytes info = in.remaining() > 0 ? in.string() : Bytes.EMPTY;
        Bytes changes = (status & Status.STATE_CHANGED) != 0 && in.remaining() > 0 ? in.string() : Bytes.EMPTY;
        return new Outcome(affectedRows, insertId, warnings, status, info, changes);
    }

    /** An OK with the given status, as a server writes it for a client with these capabilities. */
    public static PayloadWriter ok(Outcome outcome, int status, long capabilities) {
        boolean changes = Capability.has(capabilities, Capability.SESSION_TRACK)
                && outcome.stateChanges().length() > 0;
        PayloadWriter out =
                new PayloadWriter().u8(OK).number(outcome.affectedRows()).number(outcome.insertId());
        out.u16(changes ? status | Status.STATE_CHANGED : status & ~Status.STATE_CHANGED);
        out.u16(Math.min(outcome.warnings(), 0xFFFF));
        if (changes || outcome.info().length() > 0) {
            out.string(outcome.info());
        }
        return changes ? out.string(outcome.stateChanges()) : out;
    }

    public static Outcome readEof(byte[] packet) throws FatalException {
        PayloadReader in = after(EOF, packet);
        int warnings = in.u16();
        return new Outcome(0, 0, warnings, in.u16(), Bytes.EMPTY, Bytes.EMPTY);
    }

    public static PayloadWriter eof(int warnings, int status) {
        return new PayloadWriter().u8(EOF).u16(Math.min(warnings, 0xFFFF)).u16(status);
    }

    public static SqlError readError(byte[] packet) throws FatalException {
        PayloadReader in = after(ERROR, packet);
        int code = in.u16();
        boolean hasState = in.remaining() > 0 && packet[in.position()] == '#';
        String state = hasState ? in.skip(1).bytes(5).decode(ISO_8859_1) : "HY000";
        return new SqlError(code, state, in.rest());
    }

    public static PayloadWriter error(SqlError error) {
        Bytes state = Bytes.of(error.sqlState().getBytes(ISO_8859_1));
        return new PayloadWriter()
                .u8(ERROR)
                .u16(error.code())
                .u8('#')
                .bytes(state)
                .bytes(error.message());
    }

    /** An error in place of the greeting. It has no SQLSTATE, since the client has not yet said that it reads one. */
    public static PayloadWriter earlyError(SqlError error) {
        return new PayloadWriter().u8(ERROR).u16(error.code()).bytes(error.message());
    }

    public static Column readColumn(byte[] packet, long capabilities) throws FatalException {
        PayloadReader in = new PayloadReader(packet);
        in.skip(in.number());
        Bytes database = in.string();
        Bytes table = in.string();
        Bytes originalTable = in.string();
        Bytes name = in.string();
        Bytes originalName = in.string();
        Bytes extendedType = Capability.has(capabilities, Capability.EXTENDED_METADATA) ? in.string() : Bytes.EMPTY;
        int collation = in.skip(1).u16();
        long length = in.fixed(4);
        int type = in.u8();
        int flags = in.u16();
        return new Column(
                database,
                table,
                originalTable,
                name,
                originalName,
                extendedType,
                collation,
                length,
                type,
                flags,
                in.u8());
    }

    public static PayloadWriter column(Column column, long capabilities) {
        PayloadWriter out = new PayloadWriter().string(CATALOGUE).string(column.database());
        out.string(column.table()).string(column.originalTable());
        out.string(column.name()).string(column.originalName());
        if (Capability.has(capabilities, Capability.EXTENDED_METADATA)) {
            out.string(column.extendedType());
        }
        out.number(FIXED_FIELDS).u16(column.collation()).fixed(column.length(), 4);
        return out.u8(column.type()).u16(column.flags()).u8(column.decimals()).zeros(2);
    }

    static PayloadReader after(int header, byte[] packet) throws FatalException {
        PayloadReader in = new PayloadReader(packet);
        if (in.u8() != header) {
            throw FatalException.malformed();
        }
        return in;
    }
}
