package hermes.sql.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlError;
import hermes.proxy.handler.SqlException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;

/** Just enough of the text protocol. The JDBC drivers rewrite lengths, decimals and SQLSTATEs, which are tested. */
final class Client implements AutoCloseable {
    /** A database, the protocol of 4.1 and its passwords. */
    private static final int CAPABILITIES = 0x8 | 0x200 | 0x8000 | 0x80000;

    private static final byte UTF8MB4 = 45;

    record Result(List<Column> columns, List<List<Bytes>> rows, int warnings) {}

    private final Socket socket;
    private final DataInputStream input;

    Client(int port, String password) throws IOException, SqlException, GeneralSecurityException {
        socket = new Socket(InetAddress.getByName("127.0.0.1"), port);
        socket.setTcpNoDelay(true);
        input = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        ByteBuffer greeting = receive();
        int start = new String(greeting.array(), UTF_8).indexOf(0) + 5;
        MessageDigest sha = MessageDigest.getInstance("SHA-1");
        byte[] proof = sha.digest(password.getBytes(UTF_8));
        byte[] stored = sha.digest(proof);
        sha.update(greeting.array(), start, 8);
        sha.update(greeting.array(), start + 27, 12);
        byte[] mask = sha.digest(stored);
        for (int i = 0; i < proof.length; i++) {
            proof[i] ^= mask[i];
        }
        ByteBuffer login = ByteBuffer.allocate(89).order(ByteOrder.LITTLE_ENDIAN);
        login.putInt(CAPABILITIES).putInt(1 << 24).put(UTF8MB4).put(new byte[23]);
        login.put("hermes\0\24".getBytes(UTF_8)).put(proof).put("hermes\0mysql_native_password\0".getBytes(UTF_8));
        send(1, login.array());
        receive();
    }

    Result query(String sql) throws IOException, SqlException {
        send(0, ("\3" + sql).getBytes(UTF_8));
        ByteBuffer first = receive();
        int count = number(first);
        if (count == 0) {
            number(first);
            number(first);
            return new Result(List.of(), List.of(), first.getShort(first.position() + 2));
        }
        List<Column> columns = new ArrayList<>();
        while (columns.size() < count) {
            columns.add(column(receive()));
        }
        receive();
        List<List<Bytes>> rows = new ArrayList<>();
        ByteBuffer packet = receive();
        for (; packet.get(0) != (byte) 0xFE; packet = receive()) {
            List<Bytes> row = new ArrayList<>();
            while (packet.hasRemaining()) {
                row.add(text(packet));
            }
            rows.add(row);
        }
        return new Result(columns, rows, packet.getShort(1));
    }

    private static Column column(ByteBuffer packet) {
        text(packet);
        Bytes[] names = {text(packet), text(packet), text(packet), text(packet), text(packet)};
        packet.get();
        return new Column(
                names[0],
                names[1],
                names[2],
                names[3],
                names[4],
                Bytes.EMPTY,
                packet.getChar(),
                Integer.toUnsignedLong(packet.getInt()),
                packet.get() & 0xFF,
                packet.getChar(),
                packet.get());
    }

    /** Below 65,536, or -1 for NULL. */
    private static int number(ByteBuffer packet) {
        int first = packet.get() & 0xFF;
        return first == 0xFB ? -1 : first == 0xFC ? packet.getChar() : first;
    }

    private static Bytes text(ByteBuffer packet) {
        int length = number(packet);
        if (length < 0) {
            return null;
        }
        packet.position(packet.position() + length);
        return Bytes.of(packet.array(), packet.position() - length, packet.position());
    }

    private void send(int sequence, byte[] payload) throws IOException {
        ByteBuffer packet = ByteBuffer.allocate(4 + payload.length).order(ByteOrder.LITTLE_ENDIAN);
        packet.putInt(payload.length | sequence << 24).put(payload);
        socket.getOutputStream().write(packet.array());
    }

    private ByteBuffer receive() throws IOException, SqlException {
        byte[] payload = input.readNBytes(Integer.reverseBytes(input.readInt()) & 0xFFFFFF);
        ByteBuffer packet = ByteBuffer.wrap(payload).order(ByteOrder.LITTLE_ENDIAN);
        if (payload[0] == (byte) 0xFF) {
            String state = new String(payload, 4, 5, UTF_8);
            throw new SqlException(new SqlError(packet.getChar(1), state, Bytes.of(payload, 9, payload.length)));
        }
        return packet;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
