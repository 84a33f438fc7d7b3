package hermes.server.function;

import hermes.HermesException;
import hermes.core.pack.KeyId;
import hermes.core.pack.PublicKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The public key sets of the service. A value picks its set by key id; the first set encrypts new values. */
public final class Keyring {
    private final List<PublicKeys> sets;
    private final Function<KeyId, @Nullable PublicKeys> finder;

    /** @param finder looks for a set that was added after the start, so that a change of keys needs no restart */
    public Keyring(List<PublicKeys> sets, Function<KeyId, @Nullable PublicKeys> finder) {
        this.sets = new CopyOnWriteArrayList<>(sets);
        this.finder = finder;
    }

    public PublicKeys first() {
        return sets.get(0);
    }

    public List<KeyId> ids() {
        List<KeyId> ids = new ArrayList<>();
        sets.forEach(set -> ids.add(set.id()));
        return ids;
    }

    /** Whether {@link #get} has the set at hand, and need not read the disk. */
    boolean isLoaded(KeyId id) {
        return loaded(id) != null;
    }

    PublicKeys get(KeyId id) {
        PublicKeys known = loaded(id);
        return known != null ? known : find(id);
    }

    private @Nullable PublicKeys loaded(KeyId id) {
        for (PublicKeys set : sets) {
            if (set.id().equals(id)) {
                return set;
            }
        }
        return null;
    }

    private synchronized PublicKeys find(KeyId id) {
        PublicKeys found = loaded(id);
        if (found == null) {
            found = finder.apply(id);
            if (found == null) {
                throw HermesException.of(
                        "the ciphertext is under another key: the service has no key %s, only %s;"
                                + " copy that key's public folder into the service's key folder",
                        id, ids());
            }
            sets.add(found);
        }
        return found;
    }
}
