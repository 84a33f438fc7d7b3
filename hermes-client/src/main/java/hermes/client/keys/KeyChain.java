package hermes.client.keys;

import hermes.HermesException;
import hermes.core.cell.CellDecryptor;
import hermes.core.cell.CellValue;
import hermes.core.cell.KeyTag;
import hermes.core.format.CellFormat;
import hermes.core.pack.Pack;
import hermes.core.pack.Unpacker;
import hermes.core.pack.Value;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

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
        return find(id, keys -> keys.id().equals(id));
    }

    /** The number in a ciphertext of any kind, or the sum of a pack. */
    public BigDecimal decrypt(byte[] ciphertext) {
        ByteBuffer bytes = ByteBuffer.wrap(ciphertext);
        if (CellFormat.recognises(bytes)) {
            return decrypt(CellFormat.read(bytes));
        }
        Value value = Ciphertexts.read(ciphertext);
        return unpackerOf(value).sum(value);
    }

    public BigDecimal decrypt(CellValue value) {
        return CellDecryptor.sum(value, tag -> byTag(tag).cells().decryptor());
    }

    /** A pack's values in order, or the one number of any other ciphertext. */
    public List<BigDecimal> decryptValues(byte[] ciphertext) {
        return !CellFormat.recognises(ByteBuffer.wrap(ciphertext)) && Ciphertexts.read(ciphertext) instanceof Pack pack
                ? unpackerOf(pack).values(pack)
                : List.of(decrypt(ciphertext));
    }

    /** It runs for every cell that is read, so it builds nothing unless it fails. */
    private KeySet byTag(KeyTag tag) {
        for (KeySet keys : sets) {
            if (keys.canDecrypt() && keys.tag().equals(tag)) {
                return keys;
            }
        }
        return find(tag + "...", keys -> keys.tag().equals(tag));
    }

    private KeySet find(String id, Predicate<KeySet> wanted) {
        return sets.stream()
                .filter(wanted)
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
