package hermes.server;

import static hermes.server.LocalService.SEVEN;
import static hermes.server.LocalService.SUM;
import static hermes.server.LocalService.decrypt;
import static hermes.server.LocalService.rows;
import static hermes.server.ServiceClient.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.format.ValueFormat;
import hermes.core.pack.Amount;
import hermes.core.pack.Amounts;
import hermes.core.pack.Compactor;
import hermes.core.pack.Editor;
import hermes.core.pack.Pack;
import hermes.core.pack.PublicKeys;
import hermes.core.pack.RowKeys;
import hermes.server.function.Result;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Which requests the event loop computes itself, and which it leaves to the workers. */
class ConnectionTest {
    private static final String SUM_WHERE = "HERMES_PACK_SUM_WHERE";
    private static final PublicKeys KEYS = LocalService.KEYS.publicKeys();
    private static final Editor EDITOR = new Editor(KEYS);
    private static final Pack TEN = ones(10);
    private static final Pack COMPACTED = new Compactor(KEYS).compact(EDITOR.delete(TEN, 0));
    private static final byte[] FRESH = ValueFormat.write(TEN);
    private static final int LARGE_COUNT = 60_000;
    private static final byte[] LARGE = ValueFormat.write(ones(LARGE_COUNT));

    private final SteppedConnection connection = new SteppedConnection();

    @AfterEach
    void close() {
        connection.close();
    }

    @Test
    void plainSumsAndEditsStayOnTheLoop() throws IOException {
        assertThat(decrypt(quickly(SUM, FRESH))).isEqualTo(10);
        assertThat(decrypt(quickly(SUM, ValueFormat.write(COMPACTED)))).isEqualTo(9);
        assertThat(decrypt(quickly(SUM, ValueFormat.write(EDITOR.delete(TEN, 3)))))
                .isEqualTo(9);
        assertThat(decrypt(quickly(SUM_WHERE, FRESH, keySet(1, 2)))).isEqualTo(2);
        assertThat(decrypt(quickly("HERMES_PACK_PUT", FRESH, text(10), text(5))))
                .isEqualTo(15);
        assertThat(decrypt(quickly("HERMES_PACK_DELETE", FRESH, text(1)))).isEqualTo(9);
    }

    @Test
    void deadSlotsOfACompactedPackAreLeftToAWorker() throws IOException {
        assertThat(decrypt(slowly(SUM, ValueFormat.write(EDITOR.delete(COMPACTED, 5)))))
                .isEqualTo(8);
    }

    @Test
    void aFilterOnACompactedPackIsLeftToAWorker() throws IOException {
        assertThat(decrypt(slowly(SUM_WHERE, ValueFormat.write(COMPACTED), keySet(2, 4, 6))))
                .isEqualTo(3);
    }

    @Test
    void aWorkerGoesOnAtTheRowWhereTheLoopStopped() throws IOException {
        List<byte[][]> rows = new ArrayList<>(rows(2, SEVEN));
        rows.addAll(rows(1, ValueFormat.write(EDITOR.delete(COMPACTED, 5))));
        rows.addAll(rows(1, FRESH));
        connection.proveQuick();
        connection.send(SUM, rows, true, true);
        connection.send(SUM, rows(1, SEVEN), false, true);
        assertThat(decrypt(fromWorker())).isEqualTo(7 + 7 + 8 + 10);
        assertThat(decrypt(connection.receive())).isEqualTo(7 + 7 + 8 + 10 + 7);
    }

    @Test
    void manyMasksAreLeftToAWorker() throws IOException {
        byte[] keySet = keySet(0, 5000, 10_000, 15_000);
        assertThat(decrypt(slowly(SUM_WHERE, ValueFormat.write(ones(16_000)), keySet)))
                .isEqualTo(4);
    }

    @Test
    void aLargeKeySetIsLeftToAWorker() throws IOException {
        byte[] keySet = keySet(LongStream.range(0, 500_000).map(i -> 2 * i).toArray());
        assertThat(decrypt(slowly(SUM_WHERE, FRESH, keySet))).isEqualTo(5);
    }

    @Test
    void aSumOfALargePackBehindAHandleIsLeftToAWorker() throws IOException {
        assertThat(decrypt(slowly(SUM, hold(LARGE)))).isEqualTo(LARGE_COUNT);
    }

    @Test
    void anEditOfALargePackBehindAHandleIsLeftToAWorker() throws IOException {
        assertThat(decrypt(slowly("HERMES_PACK_DELETE", hold(LARGE), text(1)))).isEqualTo(LARGE_COUNT - 1);
    }

    @Test
    void anEncryptedOperandIsLeftToAWorker() throws IOException {
        assertThat(decrypt(slowly("HERMES_PACK_PUT", FRESH, text(10), SEVEN))).isEqualTo(17);
    }

    @Test
    void aSlowFunctionAfterAQuickAggregateIsLeftToAWorker() throws IOException {
        assertThat(decrypt(slowly("HERMES_PACK_COMPACT", ValueFormat.write(EDITOR.delete(TEN, 0)))))
                .isEqualTo(9);
    }

    @Test
    void theEncryptionOfAGroupIsLeftToAWorker() throws IOException {
        for (String function : List.of("HERMES_PACK_CONVERT", "HERMES_PACK_GROUP_SUM")) {
            slowly(function, text(1));
        }
    }

    @Test
    void theDecryptionOfASumIsLeftToAWorker() throws IOException {
        assertThat(slowly("HERMES_SUM_BFV", SEVEN)).isEqualTo(new Result.Bigint(7));
    }

    @Test
    void theSortingOfManyKeysIsLeftToAWorker() throws IOException {
        connection.send("HERMES_KEY_SET", rows(200_000, text(1)), true, false);
        connection.proveQuick("HERMES_KEY_SET", 1, false);
        connection.send("HERMES_KEY_SET", rows(1, text(2)), false, true);
        assertThat(ValueFormat.readKeySet(ByteBuffer.wrap(bytes(fromWorker()))).size())
                .isEqualTo(2);
    }

    @Test
    void theRescalingOfManyValuesIsLeftToAWorker() {
        String function = "HERMES_PACK_CONVERT";
        connection.send(function, Collections.nCopies(100_000, new byte[][] {text(1), text(0)}), true, false);
        connection.proveQuick(function, 2, false);
        connection.send(function, Collections.singletonList(new byte[][] {text(1), text(2)}), false, false);
        assertThat(connection.needsWorker()).isTrue();
    }

    @Test
    void manyNumbersForTheGeneralParserAreLeftToAWorker() {
        connection.proveQuick();
        connection.send("HERMES_PACK_GROUP_SUM", rows(5000, "1e18".getBytes(StandardCharsets.US_ASCII)), true, false);
        assertThat(connection.needsWorker()).isTrue();
    }

    @Test
    void noKeyIsAddedOrLostWhereTheLoopStops() throws IOException {
        List<byte[][]> rows = LongStream.rangeClosed(1, 5000)
                .mapToObj(key -> new byte[][] {(key + "e0").getBytes(StandardCharsets.US_ASCII)})
                .toList();
        connection.proveQuick();
        connection.send("HERMES_KEY_SET", rows, true, true);
        assertThat(bytes(fromWorker()))
                .isEqualTo(keySet(LongStream.rangeClosed(1, 5000).toArray()));
    }

    @Test
    void theSearchForAKeyIsLeftToAWorker() {
        connection.proveQuick();
        connection.send(SUM, rows(1, LocalService.FOREIGN), true, true);
        assertThat(connection.keySearches).isZero();
        assertThatThrownBy(this::fromWorker).hasMessageContaining("under another key");
        assertThat(connection.keySearches).isOne();
    }

    @Test
    void anAnswerThatMustWaitForRoomIsLeftToAWorker() throws IOException {
        connection.replyBudget.take(SteppedConnection.MEMORY_BYTES, () -> {});
        assertThat(decrypt(slowly(SUM, SEVEN))).isEqualTo(7);
    }

    @Test
    void noAnswerFollowsARowThatFailedOnTheLoop() {
        connection.proveQuick();
        connection.send(SUM, rows(1, new byte[] {1}), true, false);
        connection.send(SUM, rows(1, SEVEN), false, true);
        connection.runWorkers();
        assertThatThrownBy(connection::receive).hasMessageContaining("no Hermes ciphertext");
        assertThat(connection.hasReply()).isFalse();
    }

    @Test
    void aHeaderIsReadOnce() throws IOException {
        for (String function : List.of("HERMES_COUNT", SUM, "HERMES_SUM_BFV", "HERMES_COUNT")) {
            connection.headerReads = 0;
            connection.send(function, rows(1, SEVEN), true, true);
            connection.runWorkers();
            connection.receive();
            assertThat(connection.headerReads).as(function).isOne();
        }
    }

    /** A busy machine can make any request look slow, and so send the next to a worker. Hence the tries. */
    private Result quickly(String function, byte[]... row) throws IOException {
        for (int tries = 0; tries < 20; tries++) {
            connection.proveQuick();
            connection.send(function, Collections.singletonList(row), true, true);
            if (!connection.needsWorker()) {
                return connection.receive();
            }
            fromWorker();
        }
        throw new AssertionError(function + " never ran on the event loop");
    }

    private Result slowly(String function, byte[]... row) throws IOException {
        connection.proveQuick();
        connection.send(function, Collections.singletonList(row), true, true);
        return fromWorker();
    }

    private Result fromWorker() throws IOException {
        assertThat(connection.hasReply())
                .as("a reply before any worker has run")
                .isFalse();
        connection.runWorkers();
        return connection.receive();
    }

    private byte[] hold(byte[] value) throws IOException {
        connection.send("HERMES_HOLD", rows(1, value), true, true);
        return bytes(fromWorker());
    }

    /** The value 1 under each key from 0 on. */
    private static Pack ones(int count) {
        Amounts amounts = new Amounts(0);
        for (int i = 0; i < count; i++) {
            amounts.add(Amount.of(1, 0));
        }
        return KEYS.packer().packByKey(amounts, LongStream.range(0, count).toArray());
    }

    private static byte[] keySet(long... keys) {
        return ValueFormat.writeKeySet(RowKeys.of(keys, keys.length));
    }

    private static byte[] text(int number) {
        return Integer.toString(number).getBytes(StandardCharsets.US_ASCII);
    }
}
