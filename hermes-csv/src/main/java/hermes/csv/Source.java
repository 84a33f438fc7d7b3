package hermes.csv;

import hermes.HermesException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Text that can be read more than once: a file, or the spooled copy of a pipe. */
final class Source implements Closeable {
    private final Path path;
    private final Encoding encoding;
    private final @Nullable Spool spool;

    Source(Path path, @Nullable Charset given) throws IOException {
        if (Files.isDirectory(path)) {
            throw new HermesException("this is a folder. Name a CSV or TSV file");
        }
        this.path = path;
        try (InputStream in = Files.newInputStream(path)) {
            byte[] head = in.readNBytes(Encoding.HEAD_BYTES);
            encoding = Encoding.detect(head, given);
            spool = Files.isRegularFile(path) ? null : Spool.of(head, in);
        }
    }

    Charset charset() {
        return encoding.charset();
    }

    TextReader open() throws IOException {
        return new TextReader(spool == null ? Files.newInputStream(path) : spool.open(), encoding);
    }

    @Override
    public void close() throws IOException {
        if (spool != null) {
            spool.close();
        }
    }
}
