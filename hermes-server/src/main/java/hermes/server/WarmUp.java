package hermes.server;

import hermes.core.bfv.Ciphertext;
import hermes.core.format.Form;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Pack;
import hermes.core.ring.RandomStream;
import hermes.core.ring.SeededPolynomial;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Calls the service's own functions on made-up numbers until the JIT has compiled them. Interpreted, the vector kernels
 * are a thousand times slower, and the first query would pay for that.
 */
final class WarmUp {
    private static final Duration LONGEST = Duration.ofSeconds(20);
    private static final int LEAST_ROUNDS = 12;
    private static final int TERMS = 150;
    private static final int EDITS = 50;

    private final Path socket;

    private WarmUp(Path socket) {
        this.socket = socket;
    }

    static void run(Path socket, boolean canDecrypt, BooleanSupplier stopping) throws IOException {
        WarmUp warmUp = new WarmUp(socket);
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        long deadline = System.nanoTime() + LONGEST.toNanos();
        for (int round = 1; compiler != null && !stopping.getAsBoolean() && System.nanoTime() - deadline < 0; round++) {
            long compiled = compiler.getTotalCompilationTime();
            long start = System.nanoTime();
            warmUp.round(canDecrypt);
            long millis = Duration.ofNanos(System.nanoTime() - start).toMillis();
            if (round >= LEAST_ROUNDS && compiler.getTotalCompilationTime() - compiled < millis / 2) {
                break;
            }
        }
    }

    private void round(boolean canDecrypt) throws IOException {
        List<byte[][]> rows = IntStream.range(0, 2000)
                .mapToObj(i -> new byte[][] {text(3 * i), text(i)})
                .toList();
        byte[] pack = aggregate("HERMES_PACK_KEYED", rows, 1);
        byte[] keySet = aggregate(
                "HERMES_KEY_SET",
                IntStream.range(0, 2000)
                        .mapToObj(i -> new byte[][] {text(2 * i)})
                        .toList(),
                1);
        byte[] scalar = aggregate("HERMES_ENC_SINGULAR", row(text(1)), 1);
        byte[] text = aggregate(
                "HERMES_PACK_CONVERT",
                rows.stream().map(row -> new byte[][] {row[0]}).toList(),
                1);
        aggregate("HERMES_PACK_PUT", row(pack, text(1), scalar), 1);
        edits(pack);
        aggregate("HERMES_PACK_RMV", row(aggregate("HERMES_PACK_ADD", row(text, text(1), text(0)), 1), text(5)), 1);
        aggregate("HERMES_PACK_SUM_WHERE", row(pack, keySet), TERMS / 10);
        aggregate("HERMES_PACK_GLOBAL_SUM", row(Form.TEXT.fromBinary(pack)), TERMS / 10);
        aggregate("HERMES_PACK_GLOBAL_SUM", row(seeded(pack)), TERMS);
        byte[] total = aggregate("HERMES_PACK_GLOBAL_SUM", row(pack), TERMS);
        aggregate("HERMES_MUL_BFV", row(factor(), factor()), 1);
        if (canDecrypt) {
            aggregate("HERMES_DEC_SUM", row(total), 1);
        }
    }

    /** An edit is short, so the way to it and back counts as much as its kernels. */
    private void edits(byte[] pack) throws IOException {
        try (ServiceClient client = new ServiceClient(socket)) {
            for (int i = 0; i < EDITS; i++) {
                byte[] edited = ServiceClient.bytes(client.call("HERMES_PACK_PUT", pack, text(1), text(i)));
                client.call("HERMES_PACK_DELETE", edited, text(3));
            }
        }
    }

    private byte[] factor() throws IOException {
        return aggregate("HERMES_ENC_SINGULAR_BFV", row(text(2)), 1);
    }

    /** The shape of a seeded pack, which a keyless service cannot make. It is summed, never decrypted. */
    private static byte[] seeded(byte[] stored) {
        Pack pack = (Pack) ValueFormat.read(ByteBuffer.wrap(stored));
        Pack.Segment segment = pack.segments().get(0);
        Ciphertext c = segment.ciphertext();
        Ciphertext shape =
                new Ciphertext(c.c0(), new SeededPolynomial(c.c0().ring(), RandomStream.newKey()), c.noise());
        return ValueFormat.write(
                Pack.ordered(pack.keyId(), 0, 1, List.of(new Pack.Segment(segment.used(), shape)), null));
    }

    /** Sends the rows {@code times} over, on a connection of their own as a statement would. */
    private byte[] aggregate(String function, List<byte[][]> rows, int times) throws IOException {
        try (ServiceClient client = new ServiceClient(socket)) {
            for (int i = 1; i <= times; i++) {
                client.send(function, rows, i == 1, i == times);
            }
            return ServiceClient.bytes(client.receive());
        }
    }

    private static List<byte[][]> row(byte[]... cells) {
        return Collections.singletonList(cells);
    }

    private static byte[] text(int number) {
        return Integer.toString(number).getBytes(StandardCharsets.US_ASCII);
    }
}
