package hermes.server;

import static hermes.server.LocalService.SEVEN;
import static hermes.server.LocalService.SUM;
import static hermes.server.LocalService.decrypt;
import static hermes.server.LocalService.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import hermes.HermesException;
import hermes.core.format.ValueFormat;
import hermes.server.function.Result;
import hermes.server.protocol.ArgumentType;
import hermes.server.protocol.Request;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What the service answers to frames, right and wrong. */
@Timeout(300)
class ProtocolTest {
    private static final int NULL_CELL = -1;

    private LocalService local;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        local = new LocalService(folder);
    }

    @AfterEach
    void stop() throws Exception {
        local.close();
    }

    static List<Arguments> wrongFrames() {
        return List.of(
                arguments("its header is too large", words(1025, 0)),
                arguments("its header is too large", words(-1, 0)),
                arguments("the limit is 128 MiB", words(0, (128 << 20) + 1)),
                arguments("the limit is 128 MiB", words(0, -1)),
                arguments("the service's memory allows 8 MiB", words(0, LocalService.REQUEST_BYTES)),
                arguments("no protobuf message", words(4, 0, -1)),
                arguments("protocol version 0", words(0, 0)),
                arguments("protocol version 2", count(r -> r.setVersion(2), NULL_CELL)),
                arguments("no such function", count(r -> r.setFunction("HERMES_NOTHING"), NULL_CELL)),
                arguments("1 to 1 arguments, not 0", count(Request.Builder::clearTypes)),
                arguments("does not follow", count(r -> r.setFunction(SUM).setFirst(false), NULL_CELL)),
                arguments("does not follow", count(r -> r.setFunction(SUM).setRows(-1))),
                arguments("does not follow", count(r -> r.setRows(2), NULL_CELL, NULL_CELL)),
                arguments("do not fit", count(r -> r.setTypesValue(0, 99), NULL_CELL)),
                arguments("do not fit", count(r -> r.setTypes(0, ArgumentType.ARGUMENT_TYPE_REAL), 4, 0)),
                arguments("do not fit", count(r -> r)),
                arguments("do not fit", count(r -> r, 5, 0)),
                arguments("do not fit", count(r -> r, -2)),
                arguments("do not fit", count(r -> r, NULL_CELL, NULL_CELL)));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("wrongFrames")
    void aWrongFrameGetsItsCauseAndHarmsNobodyElse(String cause, ByteBuffer frame) throws IOException {
        try (ServiceClient other = local.connect();
                ServiceClient client = local.connect()) {
            other.send(SUM, rows(1, SEVEN), true, false);
            client.write(frame);
            assertThatThrownBy(client::receive)
                    .isInstanceOf(HermesException.class)
                    .hasMessageContaining(cause);
            other.send(SUM, rows(1, SEVEN), false, true);
            assertThat(decrypt(other.receive())).isEqualTo(14);
        }
    }

    @Test
    void aFrameMayArriveByteByByte() throws Exception {
        ByteBuffer frame = count(r -> r, NULL_CELL);
        try (ServiceClient client = local.connect()) {
            for (int i = 0; i < frame.limit(); i++) {
                client.write(frame.slice(i, 1));
                Thread.sleep(1);
            }
            assertThat(client.receive()).isEqualTo(Result.NULL);
        }
    }

    @Test
    void anAggregateGoesOnAfterAnAnswerAndForgetsAtANewGroup() throws IOException {
        try (ServiceClient client = local.connect()) {
            client.send(SUM, rows(2, SEVEN), true, true);
            assertThat(decrypt(client.receive())).isEqualTo(14);
            client.send(SUM, rows(1, SEVEN), false, true);
            assertThat(decrypt(client.receive())).isEqualTo(21);
            client.send(SUM, rows(1, SEVEN), true, true);
            assertThat(decrypt(client.receive())).isEqualTo(7);
        }
    }

    @Test
    void anAggregateCannotChangeItsFunction() throws IOException {
        try (ServiceClient client = local.connect()) {
            client.send(SUM, rows(1, SEVEN), true, false);
            client.send("HERMES_KEY_SET", rows(1, new byte[] {'1'}), false, true);
            assertThatThrownBy(client::receive).hasMessageContaining("does not follow");
        }
    }

    @Test
    void anErrorComesUnaskedAndIsTheLastFrame() throws Exception {
        try (ServiceClient client = local.connect()) {
            client.send(SUM, rows(1, new byte[] {1}), true, false);
            assertThatThrownBy(client::receive).hasMessageContaining("no Hermes ciphertext");
            // Far more than the socket holds, so the service has dropped the first of them when the last is sent.
            for (int i = 0; i < 50; i++) {
                client.send(SUM, rows(1, SEVEN), true, true);
            }
        }
        assertThat(local.service.counters.answers().sum()).isZero();
        assertThat(local.service.counters.errors().sum()).isOne();
    }

    static List<Error> jvmErrors() {
        return List.of(new OutOfMemoryError("42"), new StackOverflowError("42"), new NoClassDefFoundError("42"));
    }

    @ParameterizedTest
    @MethodSource("jvmErrors")
    void aSumThatLostARowToTheJvmGivesNoNumber(Error error) throws IOException {
        local.onKeySearch = () -> {
            throw error;
        };
        try (ServiceClient client = local.connect()) {
            client.send(SUM, rows(1, LocalService.FOREIGN), true, false);
            client.send(SUM, rows(1, SEVEN), false, true);
            assertThatThrownBy(client::receive)
                    .hasMessageContaining(error instanceof OutOfMemoryError ? "out of memory" : "an internal error")
                    .hasMessageNotContaining("42");
        }
    }

    /** A call of HERMES_COUNT, with a change to its header, and these words as its body. */
    private static ByteBuffer count(UnaryOperator<Request.Builder> change, int... body) {
        Request.Builder request = Request.newBuilder()
                .setVersion(1)
                .setFunction("HERMES_COUNT")
                .addTypes(ArgumentType.ARGUMENT_TYPE_STRING)
                .setRows(1)
                .setFirst(true)
                .setAnswer(true);
        ByteBuffer start = Frame.start(change.apply(request).build(), body.length * Integer.BYTES);
        return ByteBuffer.allocate(1024).put(start).put(words(body)).flip();
    }

    private static ByteBuffer words(int... words) {
        ByteBuffer bytes = ByteBuffer.allocate(words.length * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(words);
        return bytes;
    }

    /** Requests move between the workers and the event loop as they prove slow or quick. */
    @Test
    void answersThatAreAskedForWithoutWaitingComeInOrder() throws IOException {
        try (ServiceClient client = local.connect()) {
            int count = 0;
            for (int round = 0; round < 200; round++) {
                for (int i = 0; i < 4; i++) {
                    count++;
                    byte[] key = Integer.toString(count).getBytes(StandardCharsets.US_ASCII);
                    client.send(
                            "HERMES_KEY_SET", LocalService.rows(count % 199 == 0 ? 20_000 : 1, key), count == 1, true);
                }
                for (int i = 3; i >= 0; i--) {
                    ByteBuffer keySet = ByteBuffer.wrap(ServiceClient.bytes(client.receive()));
                    assertThat(ValueFormat.readKeySet(keySet).size()).isEqualTo(count - i);
                }
            }
        }
    }
}
