package hermes.client.keys;

import hermes.HermesException;
import hermes.core.pack.Unpacker;
import hermes.core.pack.Value;
import java.util.ArrayList;
import java.util.List;

/** The key sets of a client. There is more than one while a table changes keys; the first encrypts new tables. */
public record KeyChain(List<KeySet> sets) {
    public KeySet first() {
        return sets.get(0);
    }

    public KeyChain with(KeySet more) {
        List<KeySet> all = new ArrayList<>(sets);
        all.add(more);
        return new KeyChain(List.copyOf(all));
    }

    /** The set with this id, with its secret key if that was given. */
    public KeySet byId(String id) {
        return sets.stream()
                .filter(keys -> keys.id().equals(id))
                .reduce((a, b) -> a.canDecrypt() ? a : b)
                .orElseThrow(() -> HermesException.of(
                        "the data is under another key: it needs key %s, and was given %s;"
                                + " while a table changes keys, give both the old and the new",
                        id, sets.stream().map(KeySet::id).toList()));
    }

    public Unpacker unpackerOf(Value value) {
        return byId(value.keyId().toString()).unpacker();
    }
}
