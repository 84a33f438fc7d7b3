package hermes.client.catalogue;

import hermes.HermesException;
import hermes.client.keys.KeyChain;
import hermes.core.keys.KeyFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The files of the owner's records: in each key folder, one for each table. */
public record Records(KeyChain keys) {
    private static final String START = "database ";
    private static final String FRESH = ".new";

    /** An entry, and the database in which it was seen. */
    public record Kept(Path file, String database, CellEntry entry) {}

    /** All that can be read. A damaged one fails only the table that it is for. */
    public List<Kept> all() {
        return readAll(
                file -> !file.toString().endsWith(FRESH) && !file.toString().endsWith(PackedRecords.SUFFIX),
                Records::read);
    }

    <T> List<T> readAll(DirectoryStream.Filter<Path> chosen, Function<Path, @Nullable T> reader) {
        List<T> all = new ArrayList<>();
        for (Path folder : folders()) {
            try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, chosen)) {
                for (Path file : files) {
                    T kept = readIfSound(file, reader);
                    if (kept != null) {
                        all.add(kept);
                    }
                }
            } catch (NoSuchFileException none) {
                // No table has been recorded there.
            } catch (IOException e) {
                throw new HermesException("cannot read the records in " + folder + ": " + KeyFile.reason(e), e);
            }
        }
        return all;
    }

    /** Fails if a table has a record that {@link #all} leaves out. */
    public void requireSound(String database, String table) {
        files(database, table).forEach(Records::read);
    }

    List<Path> files(String database, String table) {
        String id = UUID.nameUUIDFromBytes((database + "\0" + table).getBytes(StandardCharsets.UTF_8))
                .toString();
        return folders().stream().map(folder -> folder.resolve(id)).toList();
    }

    static @Nullable Kept read(Path file) {
        return read(file, text -> {
            String[] parts = text.split("\n", 2);
            return new Kept(
                    file,
                    EntryFormat.decode(parts[0].substring(START.length())),
                    EntryFormat.read(parts[1].getBytes(StandardCharsets.ISO_8859_1)));
        });
    }

    /** Null if there is no such file. */
    static <T> @Nullable T read(Path file, Function<String, T> parser) {
        try {
            return parser.apply(Files.readString(file, StandardCharsets.ISO_8859_1));
        } catch (NoSuchFileException none) {
            return null;
        } catch (IOException e) {
            throw new HermesException("cannot read the record " + file + ": " + KeyFile.reason(e), e);
        } catch (HermesException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new HermesException(
                    "the record " + file + " is damaged, or from a newer Hermes; restore or delete it", e);
        }
    }

    static boolean isWritable(Path file) {
        Path folder = Objects.requireNonNull(file.getParent());
        return Files.isWritable(Files.exists(folder) ? folder : folder.resolveSibling(""));
    }

    static void write(Path file, String database, CellEntry entry) {
        write(
                file,
                entry.table(),
                START + EntryFormat.encode(database) + "\n"
                        + new String(EntryFormat.write(entry), StandardCharsets.US_ASCII));
    }

    static void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw new HermesException("cannot remove the record " + file + ": " + KeyFile.reason(e), e);
        }
    }

    static void write(Path file, String table, String text) {
        try {
            Path fresh = Files.createDirectories(Objects.requireNonNull(file.getParent()))
                    .resolve(UUID.randomUUID() + FRESH);
            Files.writeString(fresh, text, StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
            Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new HermesException(
                    "cannot keep the record of " + table + " in " + file.getParent() + ": " + KeyFile.reason(e), e);
        }
    }

    private static <T> @Nullable T readIfSound(Path file, Function<Path, @Nullable T> reader) {
        try {
            return reader.apply(file);
        } catch (HermesException damaged) {
            return null;
        }
    }

    private List<Path> folders() {
        return keys.sets().stream()
                .map(set -> set.folder().toAbsolutePath().resolve("tables"))
                .distinct()
                .toList();
    }
}
