package hermes.core.keys;

import hermes.HermesException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.function.Function;

/** Reads and writes single key files, with errors that name the file. */
public final class KeyFile {
    /** Above the largest that Hermes writes: evaluation keys from SEAL at the large parameters. */
    private static final long MAX_BYTES = 640L << 20;

    /** The JDK copies each read or write through native memory of the same size, and keeps that memory. */
    private static final int CHUNK_BYTES = 1 << 20;

    private KeyFile() {}

    /** Writes a new file through to the disk. A secret one is the owner's alone from its first byte. */
    public static void create(Path file, byte[] bytes, boolean secret) throws IOException {
        FileAttribute<?>[] attributes = isPosix(file)
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(
                            PosixFilePermissions.fromString(secret ? "rw-------" : "rw-r--r--"))
                }
                : new FileAttribute<?>[0];
        try (FileChannel out =
                FileChannel.open(file, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), attributes)) {
            for (int done = 0; done < bytes.length; ) {
                done += out.write(ByteBuffer.wrap(bytes, done, Math.min(CHUNK_BYTES, bytes.length - done)));
            }
            out.force(true);
        }
        if (isPosix(file)) {
            try (FileChannel folder = FileChannel.open(file.toAbsolutePath().getParent())) {
                folder.force(true);
            }
        }
    }

    /** Reads a whole file and parses it. */
    public static <K> K read(Path file, Function<ByteBuffer, K> parser) {
        try (FileChannel in = FileChannel.open(file)) {
            if (in.size() > MAX_BYTES) {
                throw new HermesException("the file is too large to be a key");
            }
            ByteBuffer bytes = ByteBuffer.allocate((int) in.size());
            for (int read = 0; read >= 0 && bytes.position() < bytes.capacity(); ) {
                read = in.read(bytes.limit(Math.min(bytes.capacity(), bytes.position() + CHUNK_BYTES)));
            }
            return parser.apply(bytes.flip());
        } catch (IOException e) {
            throw new HermesException("cannot read " + file + ": " + reason(e), e);
        } catch (HermesException e) {
            throw new HermesException(file + ": " + e.getMessage(), e);
        }
    }

    static void requirePrivate(Path file) {
        try {
            if (isPosix(file)
                    && !PosixFilePermissions.toString(Files.getPosixFilePermissions(file))
                            .endsWith("------")) {
                throw HermesException.of("other users can read or change the secret key; run: chmod 600 %s", file);
            }
        } catch (IOException e) {
            throw new HermesException("cannot read " + file + ": " + reason(e), e);
        }
    }

    /** The cause of a failed file operation, in words: the JDK's message is often just the path. */
    public static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (e instanceof FileAlreadyExistsException) {
            return e.getMessage() + " exists";
        }
        return e instanceof AccessDeniedException ? "permission denied" : String.valueOf(e.getMessage());
    }

    private static boolean isPosix(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}
