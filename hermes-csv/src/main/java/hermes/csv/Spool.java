package hermes.csv;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import javax.crypto.Cipher;
import javax.crypto.CipherInputStream;
import javax.crypto.CipherOutputStream;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * A copy of a pipe that leaves no plaintext on disk. The temporary file loses its name as it is opened, and is
 * encrypted under a key that only this object holds.
 */
final class Spool implements Closeable {
    private static final SecureRandom RANDOM = new SecureRandom();

    private final byte[] key = new byte[32];
    private final byte[] counter = new byte[16];
    private final FileChannel file;

    private Spool() throws IOException {
        RANDOM.nextBytes(key);
        RANDOM.nextBytes(counter);
        file = FileChannel.open(Files.createTempFile("hermes", ".spool"), READ, WRITE, DELETE_ON_CLOSE);
    }

    static Spool of(byte[] head, InputStream rest) throws IOException {
        Spool spool = new Spool();
        try {
            // Left open, since closing would delete the file. Counter mode holds no bytes back.
            OutputStream out = new CipherOutputStream(Channels.newOutputStream(spool.file), spool.cipher());
            out.write(head);
            rest.transferTo(out);
            return spool;
        } catch (IOException e) {
            spool.close();
            throw new IOException(
                    "while copying it to " + System.getProperty("java.io.tmpdir") + ": " + e.getMessage(), e);
        }
    }

    InputStream open() {
        return new CipherInputStream(Channels.newInputStream(new Cursor()), cipher());
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    /** Counter mode is its own inverse. */
    private Cipher cipher() {
        try {
            Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
            cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(counter));
            return cipher;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime lacks AES", e);
        }
    }

    /** Reads from the start, and leaves the file open for the next pass. */
    private final class Cursor implements ReadableByteChannel {
        private long position;

        @Override
        public int read(ByteBuffer target) throws IOException {
            int count = file.read(target, position);
            position += Math.max(count, 0);
            return count;
        }

        @Override
        public boolean isOpen() {
            return file.isOpen();
        }

        @Override
        public void close() {}
    }
}
