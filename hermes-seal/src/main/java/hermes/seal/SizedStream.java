package hermes.seal;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/** The rest of a stream whose length was stated beforehand. It fails if the stream is longer or shorter. */
final class SizedStream extends InputStream {
    private final InputStream in;
    private long left;

    SizedStream(InputStream in, long length) {
        this.in = in;
        this.left = length;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        int read = in.read(bytes, offset, length);
        if (read < 0 && left > 0) {
            throw new EOFException();
        }
        left -= Math.max(read, 0);
        if (left < 0) {
            throw new IOException("it is longer than its header says");
        }
        return read;
    }
}
