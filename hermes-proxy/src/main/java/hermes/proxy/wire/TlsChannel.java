package hermes.proxy.wire;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLException;

/** TLS over a blocking channel. An SSLSocket would not do: it can be laid over TCP, but not over a Unix socket. */
final class TlsChannel implements ByteChannel {
    private final ByteChannel channel;
    private final SSLEngine engine;

    // Between calls, these two are ready to be read from.
    private final ByteBuffer received;
    private final ByteBuffer plain;

    private final ByteBuffer sending;

    private TlsChannel(ByteChannel channel, SSLEngine engine, ByteBuffer readAhead) {
        this.channel = channel;
        this.engine = engine;
        // Twice the stated size, since the engine raises that when a peer sends oversized records.
        int size = 2 * engine.getSession().getPacketBufferSize();
        received = ByteBuffer.allocate(Math.max(size, readAhead.remaining()))
                .put(readAhead)
                .flip();
        plain = ByteBuffer.allocate(size).flip();
        sending = ByteBuffer.allocate(size);
    }

    static TlsChannel open(ByteChannel channel, SSLEngine engine, ByteBuffer readAhead) throws IOException {
        TlsChannel tls = new TlsChannel(channel, engine, readAhead);
        engine.beginHandshake();
        tls.shakeHands();
        return tls;
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        while (!plain.hasRemaining()) {
            if (!unwrap()) {
                return -1;
            }
            // A peer may renew its keys at any time.
            shakeHands();
        }
        int count = Math.min(plain.remaining(), target.remaining());
        target.put(plain.array(), plain.position(), count);
        plain.position(plain.position() + count);
        return count;
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        int count = wrap(source);
        shakeHands();
        return count;
    }

    @Override
    public boolean isOpen() {
        return channel.isOpen();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private void shakeHands() throws IOException {
        while (true) {
            switch (engine.getHandshakeStatus()) {
                case NEED_WRAP -> wrap(ByteBuffer.allocate(0));
                case NEED_TASK -> engine.getDelegatedTask().run();
                case NEED_UNWRAP, NEED_UNWRAP_AGAIN -> {
                    if (!unwrap()) {
                        throw new EOFException("the connection was closed in the TLS handshake");
                    }
                }
                case FINISHED, NOT_HANDSHAKING -> {
                    return;
                }
            }
        }
    }

    private int wrap(ByteBuffer source) throws IOException {
        SSLEngineResult result = engine.wrap(source, sending.clear());
        sending.flip();
        while (sending.hasRemaining()) {
            channel.write(sending);
        }
        if (result.getStatus() != SSLEngineResult.Status.OK) {
            throw new SSLException("TLS has ended");
        }
        return result.bytesConsumed();
    }

    /** Takes in one record; false at the end of the stream. */
    private boolean unwrap() throws IOException {
        while (true) {
            SSLEngineResult.Status status =
                    engine.unwrap(received, plain.compact()).getStatus();
            plain.flip();
            if (status != SSLEngineResult.Status.BUFFER_UNDERFLOW) {
                return status == SSLEngineResult.Status.OK;
            }
            int read = channel.read(received.compact());
            received.flip();
            if (read <= 0) {
                return false;
            }
        }
    }
}
