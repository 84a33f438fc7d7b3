package hermes.server;

import hermes.HermesException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;

/** The claim on a socket's path: a lock beside it tells a running service from the remains of a killed one. */
final class SocketFile implements AutoCloseable {
    private static final int MAX_PATH_BYTES = 106;

    private final Path path;
    private final Path lockPath;
    private final FileChannel lock;

    SocketFile(Path path) throws IOException {
        if (path.toString().getBytes(StandardCharsets.UTF_8).length > MAX_PATH_BYTES) {
            throw HermesException.of("the socket's path %s is longer than %d bytes", path, MAX_PATH_BYTES);
        }
        this.path = path;
        this.lockPath = path.resolveSibling(path.getFileName() + ".lock");
        Files.createDirectories(path.toAbsolutePath().getParent());
        this.lock = FileChannel.open(
                lockPath,
                Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        try {
            claim();
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    private void claim() throws IOException {
        if (lock.tryLock() == null) {
            throw HermesException.of("another service is already listening on %s", path);
        }
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            if (!Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                    .isOther()) {
                throw HermesException.of("%s exists and is no socket", path);
            }
            Files.delete(path);
        }
    }

    /** The user that this process runs as. */
    static UserPrincipal ownUser() throws IOException {
        return Files.getOwner(Path.of("/proc/self"));
    }

    /** With other users allowed, anyone may connect, and the check of the peer's user decides. */
    void setPermissions(boolean shared) throws IOException {
        Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(shared ? "rw-rw-rw-" : "rw-------"));
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            Files.deleteIfExists(path);
        }
    }
}
