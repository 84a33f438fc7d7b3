package hermes.server;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.core.format.ValueFormat;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.Amount;
import hermes.core.pack.KeyId;
import hermes.core.pack.ParameterSet;
import hermes.core.pack.PublicKeys;
import hermes.core.pack.Scalar;
import hermes.core.pack.Unpacker;
import hermes.server.function.FunctionTable;
import hermes.server.function.HandleTable;
import hermes.server.function.Keyring;
import hermes.server.function.Result;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A keyless service in this JVM, with small limits and a clock that the test moves. */
final class LocalService implements AutoCloseable {
    static final int MAX_CONNECTIONS = 16;
    static final int REQUEST_BYTES = 8 << 20;
    static final int HANDLE_BYTES = 4 << 20;
    static final Duration IDLE = Duration.ofHours(1);
    static final String SUM = "HERMES_PACK_GLOBAL_SUM";

    static final KeyMaterial KEYS = KeyMaterial.generate(ParameterSet.DEFAULT);
    private static final PublicKeys PUBLIC = KEYS.publicKeys();
    private static final Scalar SCALAR = PUBLIC.packer().scalar(Amount.of(7, 0));
    static final byte[] SEVEN = ValueFormat.write(SCALAR);
    /** Under a key that the service has to look for, which runs {@link #onKeySearch} in its worker. */
    static final byte[] FOREIGN =
            ValueFormat.write(new Scalar(new KeyId(ParameterSet.DEFAULT, 1), 0, SCALAR.ciphertext()));

    final AtomicLong clock = new AtomicLong();
    final HandleTable handles = new HandleTable(HANDLE_BYTES, IDLE, clock::get);
    final Path socket;
    final Service service;
    volatile Runnable onKeySearch = () -> {};

    LocalService(Path folder, UserPrincipal... otherUsers) throws IOException {
        socket = folder.resolve("hermes.sock");
        Keyring keyring = new Keyring(List.of(PUBLIC), id -> {
            onKeySearch.run();
            return null;
        });
        service = new Service(
                new Service.Settings(socket, Set.of(otherUsers), MAX_CONNECTIONS, REQUEST_BYTES),
                new FunctionTable(keyring, handles, List.of()),
                handles);
    }

    ServiceClient connect() throws IOException {
        return new ServiceClient(socket);
    }

    /** One call, on a connection of its own. */
    Result call(String function, byte[]... arguments) throws IOException {
        try (ServiceClient client = connect()) {
            return client.call(function, arguments);
        }
    }

    /** Rows of one argument. */
    static List<byte[][]> rows(int count, byte[] cell) {
        return Collections.nCopies(count, new byte[][] {cell});
    }

    static long decrypt(Result total) {
        return new Unpacker(KEYS.id(), KEYS.secretKey())
                .sum(ValueFormat.read(ByteBuffer.wrap(ServiceClient.bytes(total))))
                .longValueExact();
    }

    static void await(String what, BooleanSupplier condition) {
        for (int tries = 0; tries < 6000 && !condition.getAsBoolean(); tries++) {
            LockSupport.parkNanos(10_000_000);
        }
        assertThat(condition.getAsBoolean()).as(what).isTrue();
    }

    /** Stops, after checking that the connections which the test has closed left nothing behind. */
    @Override
    public void close() throws IOException {
        try (service) {
            await("no connection is open", () -> service.counters.connections().get() == 0);
            await("no request holds memory", () -> service.budget.used() == 0);
            await("no reply holds memory", () -> service.replyBudget.used() == 0);
            await("no aggregate is running", () -> handles.usage().running() == 0);
        }
    }
}
