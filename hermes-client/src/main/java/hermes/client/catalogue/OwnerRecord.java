package hermes.client.catalogue;

import hermes.HermesException;
import hermes.client.Column;
import hermes.client.jdbc.Sql;
import hermes.client.keys.KeyChain;
import hermes.core.keys.KeyFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The newest entry of a table that the owner has seen, kept in each key folder. A MAC cannot stop a server from losing
 * an entry or bringing back an older one, and values would then go to it in the clear, or under a retired key.
 */
public final class OwnerRecord {
    /** The generation of a schema that nothing authenticates. */
    public static final long UNPROVEN = -1;

    private final TableName table;
    private final List<Path> files;

    /** Fails if the connection has no database. */
    public OwnerRecord(Sql sql, TableName table, KeyChain keys) {
        String name = sql.session().database() + "\0" + table.onServer(sql);
        String id =
                UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString();
        this.table = table;
        this.files = keys.sets().stream()
                .map(set -> set.folder().toAbsolutePath().resolve("tables").resolve(id))
                .distinct()
                .toList();
    }

    public boolean exists() {
        return files.stream().anyMatch(Files::exists);
    }

    /**
     * An older entry may still be read, as from a backup, and written to if it gives nothing away. A newer one does not
     * open a column either, since it may be that of a table of the same name in another database.
     */
    public void require(Schema schema, long generation, boolean writing) {
        for (Path file : files) {
            CellEntry known = read(file);
            if (known == null) {
                continue;
            }
            for (Column.Encrypted column : known.columns()) {
                if (schema.plain().stream().anyMatch(plain -> plain.name().equalsIgnoreCase(column.name()))) {
                    throw stale(file, "the column " + column.name() + " is not encrypted");
                }
            }
            if (writing && known.generation() > generation && !known.keyId().equals(schema.keyId())) {
                throw stale(file, "new values go under key " + schema.keyId());
            }
        }
    }

    /** For the maker of an entry, who must be able to keep it. */
    public void keep(CellEntry entry) {
        files.forEach(file -> keep(file, entry));
    }

    public void forget() {
        for (Path file : files) {
            try {
                Files.deleteIfExists(file);
            } catch (IOException e) {
                throw new HermesException("cannot remove the record " + file + ": " + KeyFile.reason(e), e);
            }
        }
    }

    /**
     * Keeps an entry that another machine has made, if it hides no less. A folder that cannot be written keeps what it
     * was given.
     */
    void catchUp(CellEntry entry) {
        for (Path file : files) {
            CellEntry known = read(file);
            Path folder = Objects.requireNonNull(file.getParent());
            if ((known == null
                            || (known.generation() < entry.generation()
                                    && entry.columns().containsAll(known.columns())))
                    && Files.isWritable(Files.exists(folder) ? folder : folder.resolveSibling(""))) {
                keep(file, entry);
            }
        }
    }

    private void keep(Path file, CellEntry entry) {
        try {
            write(file, entry);
        } catch (IOException e) {
            throw new HermesException(
                    "cannot keep the record of " + table + " in " + file.getParent() + ": " + KeyFile.reason(e), e);
        }
    }

    private DamageException stale(Path file, String claim) {
        return new DamageException(
                table,
                "the server's catalogue differs from your own record, and says that " + claim
                        + "; if you have restored an old backup, or this is another table of the same name, delete "
                        + file);
    }

    private static @Nullable CellEntry read(Path file) {
        try {
            return CellEntry.parse(Files.readAllBytes(file));
        } catch (NoSuchFileException none) {
            return null;
        } catch (IOException e) {
            throw new HermesException("cannot read the record " + file + ": " + KeyFile.reason(e), e);
        } catch (HermesException | IllegalArgumentException e) {
            throw new HermesException(
                    "the record " + file + " is damaged, or from a newer Hermes; restore or delete it", e);
        }
    }

    private static void write(Path file, CellEntry entry) throws IOException {
        Path fresh = Files.createDirectories(Objects.requireNonNull(file.getParent()))
                .resolve(UUID.randomUUID() + ".new");
        Files.write(fresh, entry.bytes(), StandardOpenOption.CREATE_NEW, StandardOpenOption.SYNC);
        Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
