package hermes.server;

import com.github.benmanes.caffeine.cache.Ticker;
import hermes.HermesException;
import hermes.core.format.ValueFormat;
import hermes.core.pack.Value;
import hermes.fuzz.Shorthand;
import hermes.fuzz.Specimens;
import hermes.fuzz.Target;
import hermes.server.function.FunctionTable;
import hermes.server.function.HandleTable;
import hermes.server.function.Keyring;
import hermes.server.protocol.ArgumentType;
import hermes.server.protocol.Request;
import hermes.server.protocol.Version;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;

/** All that one connection sends, cut into reads, through the frame reader and on into the SQL functions. */
public final class FrameTarget implements Target {
    private static final int MEMORY_BYTES = 4 << 20;
    private static final Keyring KEYRING = new Keyring(List.of(Specimens.SERVER), id -> null);

    public static void fuzzerTestOneInput(byte[] input) {
        new FrameTarget().accepts(input);
    }

    @Override
    public List<byte[]> seeds() {
        byte[] keySet = ValueFormat.writeKeySet(Specimens.CHOSEN);
        return List.of(
                call("HERMES_STATUS"),
                call("HERMES_RELEASE", "hermes:" + "0".repeat(32)),
                call("HERMES_ENC_SINGULAR", " 1.5e3", 2L),
                call("HERMES_ENC_SINGULAR_BFV", 2.5, 1L),
                call("HERMES_PACK_ADD", Specimens.PACK, "-12.50", 1L),
                call("HERMES_PACK_RMV", Specimens.PACK, 0.0, "3"),
                call("HERMES_PACK_PUT", Specimens.KEYED, 5L, Specimens.SCALAR),
                call("HERMES_PACK_DELETE", Specimens.KEYED, 9L),
                call("HERMES_PACK_COMPACT", Specimens.PACK),
                call("HERMES_SUM_CIPHERS", Specimens.PACK, Specimens.PACK),
                call("HERMES_MUL_BFV", Specimens.FACTOR, Specimens.FACTOR),
                call("HERMES_INFO", Specimens.KEYED),
                call("HERMES_HOLD", Specimens.SCALAR),
                call("HERMES_DEC_VECTOR", Specimens.PACK, 2L),
                call("HERMES_COUNT", Specimens.PACK),
                call("HERMES_PACK_REFRESH", Specimens.PACK),
                call("HERMES_DEC_SUM", Specimens.PACK),
                call("HERMES_DEC_SINGULAR", Specimens.SCALAR),
                call("HERMES_DEC_SINGULAR_BFV", Specimens.FACTOR),
                call("HERMES_DEC_VECTOR_SUMMABLE", Specimens.PACK),
                twoRows("HERMES_SUM_BFV", Specimens.SCALAR),
                call("HERMES_PACK_KEYED", 7L, "18446744073709551615"),
                twoRows("HERMES_PACK_CONVERT", 12L),
                twoRows("HERMES_PACK_GROUP_SUM", "0.25", 2L),
                twoRows("HERMES_KEY_SET", Long.MIN_VALUE),
                twoRows("HERMES_PACK_GLOBAL_SUM", Specimens.PACK),
                twoRows("HERMES_PACK_SUM_WHERE", Specimens.KEYED, keySet));
    }

    @Override
    public boolean accepts(byte[] input) {
        byte[] bytes = Shorthand.withEnvelopes(input);
        HandleTable handles = new HandleTable(MEMORY_BYTES, Duration.ofSeconds(1), Ticker.systemTicker());
        FrameBudget budget = new FrameBudget(MEMORY_BYTES);
        EmbeddedChannel channel = new EmbeddedChannel(new FrameReader(budget));
        FunctionTable functions = new FunctionTable(KEYRING, handles, List.of(Specimens.OWNER));
        boolean answered = false;
        try (Conversation conversation = new Conversation(functions, handles)) {
            for (int at = 0, step = 1 + input.length % 7; at < bytes.length; at += step, step *= 2) {
                channel.writeInbound(Unpooled.wrappedBuffer(bytes, at, Math.min(step, bytes.length - at)));
                while (!channel.inboundMessages().isEmpty()) {
                    try (FrameReader.Arrival arrival = channel.readInbound()) {
                        Work work = conversation.receive(arrival.header(), arrival.body());
                        work.tryQuickly();
                        answered |= work.finish() != null;
                    }
                    channel.runPendingTasks();
                }
            }
        } catch (HermesException refused) {
            answered = false;
        }
        channel.close();
        channel.inboundMessages().forEach(arrival -> ((FrameReader.Arrival) arrival).close());
        channel.runPendingTasks();
        if (budget.used() != 0 || handles.usage().running() != 0) {
            throw new AssertionError("a closed connection holds " + budget.used() + " bytes and " + handles.usage());
        }
        return answered;
    }

    private static byte[] call(String function, Object... row) {
        return frame(function, true, true, row);
    }

    private static byte[] twoRows(String function, Object... row) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(frame(function, true, false, row));
        out.writeBytes(frame(function, false, true, row));
        return out.toByteArray();
    }

    private static byte[] frame(String function, boolean first, boolean answer, Object[] row) {
        Request.Builder request = Request.newBuilder()
                .setVersion(Version.VERSION_CURRENT_VALUE)
                .setFunction(function)
                .setRows(1)
                .setFirst(first)
                .setAnswer(answer);
        ByteBuffer body = ByteBuffer.allocate(MEMORY_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (Object cell : row) {
            if (cell instanceof Double real) {
                request.addTypes(ArgumentType.ARGUMENT_TYPE_REAL);
                body.putInt(Double.BYTES).putDouble(real);
            } else {
                request.addTypes(
                        cell instanceof Long ? ArgumentType.ARGUMENT_TYPE_INTEGER : ArgumentType.ARGUMENT_TYPE_STRING);
                byte[] bytes = cell instanceof Value value
                        ? ValueFormat.write(value)
                        : cell instanceof byte[] raw ? raw : cell.toString().getBytes(StandardCharsets.US_ASCII);
                body.putInt(bytes.length).put(bytes);
            }
        }
        ByteBuffer start = Frame.start(request.build(), body.position());
        return ByteBuffer.allocate(start.remaining() + body.position())
                .put(start)
                .put(body.flip())
                .array();
    }
}
