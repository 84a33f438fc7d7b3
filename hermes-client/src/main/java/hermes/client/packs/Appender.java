package hermes.client.packs;

import hermes.HermesException;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.Schema;
import hermes.core.pack.Amount;
import hermes.core.pack.Packer;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Numbers new rows, and stores their encrypted values in new packs. It encrypts on all cores, a few packs ahead of the
 * connection, so its memory does not grow with the number of rows.
 */
final class Appender {
    private static final int AHEAD = Math.min(8, Runtime.getRuntime().availableProcessors());

    private final Packs packs;
    private final Packer packer;
    private final Queue<Pending> pending = new ArrayDeque<>();
    private List<List<@Nullable Amount>> columns = new ArrayList<>();
    private long nextRow;
    private long pack;

    private record Pending(Packs.Range range, CompletableFuture<List<byte[]>> ciphertexts) {}

    Appender(Packs packs, Packer packer, Catalogue.Frontier frontier) {
        this.packs = packs;
        this.packer = packer;
        this.nextRow = frontier.nextRow();
        this.pack = frontier.lastPack();
    }

    int capacity() {
        return packer.keyId().parameters().capacity();
    }

    long nextRow() {
        return nextRow;
    }

    /** Takes the encrypted values of the next row, and gives its pack. */
    long add(List<@Nullable Amount> values) throws SQLException {
        if (columns.isEmpty()) {
            pack = nextRow;
            values.forEach(value -> columns.add(new ArrayList<>()));
        }
        for (int i = 0; i < values.size(); i++) {
            columns.get(i).add(values.get(i));
        }
        nextRow++;
        if (nextRow - pack == capacity()) {
            seal();
            store(AHEAD);
        }
        return pack;
    }

    /** Stores what is left, and gives the new frontier. */
    Catalogue.Frontier finish() throws SQLException {
        if (!columns.isEmpty()) {
            seal();
        }
        store(0);
        return new Catalogue.Frontier(packer.keyId().toString(), nextRow, pack);
    }

    private void seal() {
        List<List<@Nullable Amount>> values = columns;
        Packs.Range range = new Packs.Range(pack, packer.keyId().toString(), (int) (nextRow - pack));
        columns = new ArrayList<>();
        pending.add(new Pending(range, CompletableFuture.supplyAsync(() -> {
            List<byte[]> ciphertexts = new ArrayList<>();
            for (Schema.Secret secret : packs.schema().secrets()) {
                ciphertexts.add(Packs.encrypt(packer, secret.scale(), range.pack(), values.get(ciphertexts.size())));
            }
            return ciphertexts;
        })));
    }

    private void store(int leave) throws SQLException {
        while (pending.size() > leave) {
            Pending next = pending.remove();
            try {
                packs.insert(next.range(), next.ciphertexts().join());
            } catch (CompletionException e) {
                throw new HermesException("cannot encrypt: " + e.getCause(), e);
            }
        }
    }
}
