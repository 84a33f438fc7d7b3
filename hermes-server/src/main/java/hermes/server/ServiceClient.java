package hermes.server;

import hermes.HermesException;
import hermes.server.function.Result;
import hermes.server.protocol.ArgumentType;
import hermes.server.protocol.Reply;
import hermes.server.protocol.Request;
import hermes.server.protocol.Version;
import java.io.EOFException;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** Calls the service as the shim does, with string arguments: for the warm-up, and for checks that bypass MySQL. */
public final class ServiceClient implements AutoCloseable {
    private final SocketChannel channel;

    public ServiceClient(Path socket) throws IOException {
        channel = SocketChannel.open(UnixDomainSocketAddress.of(socket));
    }

    /** The JSON of HERMES_STATUS(). */
    public String status() throws IOException {
        return new String(bytes(call("HERMES_STATUS")), StandardCharsets.US_ASCII);
    }

    static byte[] bytes(Result result) {
        return ((Result.Bytes) result).bytes();
    }

    Result call(String function, byte[]... arguments) throws IOException {
        send(function, Collections.singletonList(arguments), true, true);
        return receive();
    }

    void send(String function, List<byte[][]> rows, boolean first, boolean answer) throws IOException {
        int size = 0;
        for (byte[][] row : rows) {
            for (byte[] cell : row) {
                size += Integer.BYTES + cell.length;
            }
        }
        Request request = Request.newBuilder()
                .setVersion(Version.VERSION_CURRENT_VALUE)
                .setFunction(function)
                .addAllTypes(Collections.nCopies(rows.get(0).length, ArgumentType.ARGUMENT_TYPE_STRING))
                .setRows(rows.size())
                .setFirst(first)
                .setAnswer(answer)
                .build();
        ByteBuffer start = Frame.start(request, size);
        ByteBuffer frame = ByteBuffer.allocate(start.remaining() + size)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(start);
        for (byte[][] row : rows) {
            for (byte[] cell : row) {
                frame.putInt(cell.length).put(cell);
            }
        }
        write(frame.flip());
    }

    void write(ByteBuffer bytes) throws IOException {
        try {
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
        } catch (IOException hungUp) {
            // The service may have said why before it did.
            receive();
            throw hungUp;
        }
    }

    Result receive() throws IOException {
        Frame frame = Frame.parse(read(Frame.PREFIX_BYTES));
        Reply reply = Reply.parseFrom(read(frame.headerBytes()));
        byte[] body = read(frame.bodyBytes()).array();
        return switch (reply.getResultCase()) {
            case IN_BODY -> new Result.Bytes(body);
            case INTEGER -> new Result.Bigint(reply.getInteger());
            case IS_NULL -> Result.NULL;
            case ERROR, RESULT_NOT_SET -> throw new HermesException(reply.getError());
        };
    }

    private ByteBuffer read(int size) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(size);
        while (bytes.hasRemaining()) {
            if (channel.read(bytes) < 0) {
                throw new EOFException("the service hung up");
            }
        }
        return bytes.flip();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
