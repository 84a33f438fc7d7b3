package hermes.server;

import hermes.HermesException;
import hermes.core.keys.KeyFile;
import hermes.core.keys.KeyFolder;
import hermes.core.pack.KeyId;
import hermes.core.pack.PublicKeys;
import hermes.server.function.Keyring;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds public key sets: in each given folder, and then in its subfolders by name. */
final class KeyFolders {
    private static final Logger LOG = Logger.getLogger("hermes");

    private final List<Path> roots;

    KeyFolders(List<Path> roots) {
        this.roots = List.copyOf(roots);
    }

    Keyring load() {
        Map<KeyId, PublicKeys> sets = new LinkedHashMap<>();
        for (Path root : roots) {
            List<KeyFolder> folders = folders(root);
            if (folders.isEmpty()) {
                throw HermesException.of("%s holds no public key; hermes keygen makes a key set", root);
            }
            folders.forEach(
                    folder -> sets.computeIfAbsent(folder.readPublicKey().id(), id -> read(folder)));
        }
        return new Keyring(List.copyOf(sets.values()), this::find);
    }

    private @Nullable PublicKeys find(KeyId id) {
        for (Path root : roots) {
            for (KeyFolder folder : folders(root)) {
                try {
                    if (folder.readPublicKey().id().equals(id)) {
                        return read(folder);
                    }
                } catch (HermesException halfCopied) {
                    LOG.warning(halfCopied.getMessage());
                }
            }
        }
        return null;
    }

    private static PublicKeys read(KeyFolder folder) {
        PublicKeys keys = folder.readPublicKeys();
        LOG.info("loaded key " + keys.id() + " (" + keys.id().parameters() + ") from " + folder.publicFolder());
        return keys;
    }

    private static List<KeyFolder> folders(Path root) {
        List<Path> paths = new ArrayList<>(List.of(root));
        try (Stream<Path> children = Files.list(root)) {
            children.filter(Files::isDirectory).sorted().forEach(paths::add);
        } catch (IOException e) {
            throw new HermesException("cannot read the key folder " + root + ": " + KeyFile.reason(e), e);
        }
        return paths.stream()
                .map(KeyFolder::new)
                .filter(KeyFolder::hasPublicKey)
                .toList();
    }
}
