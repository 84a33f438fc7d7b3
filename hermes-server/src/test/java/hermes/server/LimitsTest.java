package hermes.server;

import static hermes.server.LocalService.HANDLE_BYTES;
import static hermes.server.LocalService.REQUEST_BYTES;
import static hermes.server.LocalService.SEVEN;
import static hermes.server.LocalService.SUM;
import static hermes.server.LocalService.await;
import static hermes.server.LocalService.decrypt;
import static hermes.server.LocalService.rows;
import static hermes.server.ServiceClient.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hermes.core.format.ValueFormat;
import hermes.core.pack.Amounts;
import hermes.server.function.Result;
import hermes.server.protocol.Request;
import java.io.EOFException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Back-pressure, and the limits on requests, connections and handles. Closing the service checks for leaks. */
@Timeout(300)
class LimitsTest {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private LocalService local;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        local = new LocalService(folder);
    }

    @AfterEach
    void stop() throws Exception {
        threads.shutdownNow();
        local.close();
    }

    @Test
    void aSenderWaitsForItsWorkerWhileOthersAreServed() throws Exception {
        CompletableFuture<Void> gate = new CompletableFuture<>();
        local.onKeySearch = gate::join;
        try (ServiceClient client = local.connect()) {
            client.send(SUM, rows(1, LocalService.FOREIGN), true, false);
            Future<?> flood = threads.submit(() -> {
                for (int i = 0; i < 100; i++) {
                    client.send(SUM, rows(1, SEVEN), false, false);
                }
                return null;
            });
            await("the backlog is full", () -> local.service.budget.used() > 2 << 20);
            assertWaits(flood);
            assertThat(local.service.budget.used()).isLessThan(3 << 20);
            assertThat(local.call("HERMES_COUNT", SEVEN)).isEqualTo(new Result.Bigint(1));
            gate.complete(null);
            flood.get();
        } finally {
            gate.complete(null);
        }
    }

    @Test
    void sumsThatTogetherPassTheBudgetTakeTurnsAndAreExact() throws Exception {
        Callable<Long> sum = () -> {
            try (ServiceClient client = local.connect()) {
                for (int frame = 0; frame < 5; frame++) {
                    client.send(SUM, rows(10, SEVEN), frame == 0, frame == 4);
                    assertThat(local.service.budget.used()).isLessThanOrEqualTo(REQUEST_BYTES);
                }
                return decrypt(client.receive());
            }
        };
        for (Future<Long> total : threads.invokeAll(Collections.nCopies(6, sum))) {
            assertThat(total.get()).isEqualTo(350);
        }
    }

    @Test
    void connectionsThatDieInOrBeforeTheirTurnGiveItUp() throws Exception {
        Future<Result> patient;
        try (ServiceClient holder = local.connect()) {
            announce(holder, REQUEST_BYTES - 1024);
            await("the budget is taken", () -> local.service.budget.used() > 0);
            for (int i = 0; i < 5; i++) {
                try (ServiceClient waiter = local.connect()) {
                    announce(waiter, REQUEST_BYTES / 2);
                }
            }
            patient = threads.submit(() -> local.call(SUM, SEVEN));
            assertWaits(patient);
        }
        assertThat(decrypt(patient.get())).isEqualTo(7);
    }

    @Test
    void aPeerThatReadsNoAnswersGetsNoMore() throws Exception {
        byte[] handle = hold();
        try (ServiceClient client = local.connect()) {
            for (int i = 0; i < 200; i++) {
                client.send("HERMES_FETCH", rows(1, handle), true, true);
            }
            await(
                    "the service has given up",
                    () -> local.service.counters.errors().sum() == 1);
            assertThatThrownBy(() -> {
                        for (int i = 0; i < 200; i++) {
                            assertThat(bytes(client.receive())).isEqualTo(SEVEN);
                        }
                    })
                    .hasMessageContaining("without reading them");
        }
    }

    @Test
    void unreadRepliesStayWithinTheBudgetAndHoldNobodyUpForGood() throws Exception {
        byte[] pack = largePack();
        byte[] handle = bytes(local.call("HERMES_HOLD", pack));
        List<ServiceClient> deaf = new ArrayList<>();
        try {
            while (deaf.size() < 4) {
                deaf.add(local.connect());
                deaf.get(deaf.size() - 1).send("HERMES_FETCH", rows(1, handle), true, true);
            }
            await("all are answered", () -> local.service.counters.answers().sum() == 1 + deaf.size());
            assertThat(bytes(local.call("HERMES_FETCH", handle))).isEqualTo(pack);
            long kept = 0;
            for (ServiceClient client : deaf) {
                try {
                    assertThat(bytes(client.receive())).isEqualTo(pack);
                    kept += pack.length;
                } catch (EOFException hungUp) {
                    assertThat(hungUp).hasMessage("the service hung up");
                }
            }
            assertThat(kept).isLessThanOrEqualTo(REQUEST_BYTES);
        } finally {
            for (ServiceClient client : deaf) {
                client.close();
            }
        }
    }

    @Test
    void repliesThatTogetherPassTheBudgetTakeTurnsAndAreWhole() throws Exception {
        byte[] pack = largePack();
        byte[] handle = bytes(local.call("HERMES_HOLD", pack));
        Callable<Result> fetch = () -> local.call("HERMES_FETCH", handle);
        for (Future<Result> reply : threads.invokeAll(Collections.nCopies(12, fetch))) {
            assertThat(bytes(reply.get())).isEqualTo(pack);
        }
    }

    @Test
    void aConnectionPastTheLimitIsToldSoUntilThereIsRoom() throws Exception {
        List<ServiceClient> clients = new ArrayList<>();
        while (clients.size() < LocalService.MAX_CONNECTIONS) {
            clients.add(local.connect());
            clients.get(clients.size() - 1).status();
        }
        assertThatThrownBy(() -> local.call(SUM, SEVEN)).hasMessageContaining("limit of 16 connections");
        clients.remove(0).close();
        await("there is room", () -> local.service.counters.connections().get() == clients.size());
        assertThat(decrypt(local.call(SUM, SEVEN))).isEqualTo(7);
        for (ServiceClient client : clients) {
            client.close();
        }
    }

    @Test
    void aFullHandleTableRefusesMoreAndDropsNothing() throws IOException {
        List<byte[]> handles = new ArrayList<>();
        while (handles.size() < HANDLE_BYTES / SEVEN.length) {
            handles.add(hold());
        }
        assertThatThrownBy(this::hold).hasMessageContaining("may take 4 MiB");
        assertThatThrownBy(() -> local.call(SUM, SEVEN)).hasMessageContaining("the handle table is full");
        for (byte[] handle : handles) {
            assertThat(bytes(local.call("HERMES_FETCH", handle))).isEqualTo(SEVEN);
            assertThat(local.call("HERMES_RELEASE", handle)).isEqualTo(new Result.Bigint(1));
        }
        assertThat(local.handles.usage().bytes()).isZero();
    }

    @Test
    void aHandleExpiresOnlyWhenItIsIdle() throws IOException {
        byte[] used = hold();
        byte[] idle = hold();
        long mostOfTheTime = LocalService.IDLE.toNanos() * 3 / 4;
        local.clock.addAndGet(mostOfTheTime);
        local.call("HERMES_COUNT", used);
        local.clock.addAndGet(mostOfTheTime);
        assertThat(local.handles.usage().held()).isOne();
        assertThat(bytes(local.call("HERMES_FETCH", used))).isEqualTo(SEVEN);
        assertThatThrownBy(() -> local.call(SUM, idle)).hasMessageContaining("the handle has expired");
        local.clock.addAndGet(2 * mostOfTheTime);
        assertThat(local.handles.usage().bytes()).isZero();
    }

    private byte[] hold() throws IOException {
        return bytes(local.call("HERMES_HOLD", SEVEN));
    }

    /** Ten segments: more than a socket holds, and more than a third of the budget. */
    private static byte[] largePack() {
        Amounts ones = Amounts.of(Collections.nCopies(40_000, BigDecimal.ONE), 0);
        return ValueFormat.write(LocalService.KEYS.publicKeys().packer().pack(ones));
    }

    private static void announce(ServiceClient client, int bodyBytes) throws IOException {
        client.write(Frame.start(Request.getDefaultInstance(), bodyBytes));
    }

    private static void assertWaits(Future<?> work) {
        assertThatThrownBy(() -> work.get(300, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
    }
}
