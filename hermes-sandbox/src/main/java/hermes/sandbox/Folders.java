package hermes.sandbox;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.stream.Stream;

/** The file operations that the JDK lacks. */
final class Folders {
    private Folders() {}

    /** Deletes a folder and all in it, without following links. */
    static void delete(Path folder) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    /** Replaces a file, in one step, by one that only its owner can read. */
    static void writePrivate(Path file, String text) throws IOException {
        Path fresh = Files.createTempFile(
                file.resolve("..").normalize(),
                ".new",
                "",
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        Files.move(Files.writeString(fresh, text), file, StandardCopyOption.ATOMIC_MOVE);
    }
}
