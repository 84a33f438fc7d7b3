package hermes.cli.sql;

import hermes.core.bfv.KeyGenerator;
import hermes.core.cell.Cell;
import hermes.core.cell.CellDecryptor;
import hermes.core.cell.CellEncryptor;
import hermes.core.cell.CellKey;
import hermes.core.cell.CellSummation;
import hermes.core.cell.CellTotal;
import hermes.core.format.CellFormat;
import hermes.core.pack.Amount;
import hermes.core.pack.KeyId;
import hermes.core.pack.ParameterSet;
import hermes.core.ring.Kernels;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * Writes, reads and totals made-up cells, under a key of its own, until the JIT has compiled that. Interpreted, the
 * vector kernels are a thousand times slower, and the first queries would pay for it.
 */
final class WarmUp {
    private static final Duration LONGEST = Duration.ofSeconds(10);
    private static final int LEAST_ROUNDS = 8;
    private static final int SEEDS = 20;

    private final CellKey key = new CellKey(
            new KeyId(ParameterSet.DEFAULT, 0), new KeyGenerator(ParameterSet.DEFAULT.context()).secretKey());

    private WarmUp() {}

    static void run(BooleanSupplier stopping) {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        if (compiler == null || !Kernels.best().name().equals("vector")) {
            return;
        }
        WarmUp warmUp = new WarmUp();
        byte[] total = warmUp.foldedTotal();
        long deadline = System.nanoTime() + LONGEST.toNanos();
        for (int round = 1; !stopping.getAsBoolean() && System.nanoTime() - deadline < 0; round++) {
            long compiled = compiler.getTotalCompilationTime();
            long start = System.nanoTime();
            warmUp.round(total);
            long millis = Duration.ofNanos(System.nanoTime() - start).toMillis();
            if (round >= LEAST_ROUNDS && compiler.getTotalCompilationTime() - compiled < millis / 2) {
                break;
            }
        }
    }

    private byte[] foldedTotal() {
        CellEncryptor encryptor = new CellEncryptor(key);
        CellSummation sum = new CellSummation();
        for (int i = 0; i <= CellTotal.MAX_LISTED; i++) {
            sum.add(encryptor.encrypt(Amount.of(i, 2)), BigDecimal.ONE);
        }
        return CellFormat.write(sum.total());
    }

    private void round(byte[] total) {
        CellDecryptor decryptor = new CellDecryptor(key);
        for (int seed = 0; seed < SEEDS; seed++) {
            CellEncryptor encryptor = new CellEncryptor(key);
            for (int i = 0; i < 100; i++) {
                decryptor.read(Cell.of(encryptor.encrypt(Amount.of(i - seed, 2)).bytes()));
            }
            CellDecryptor.sum(CellFormat.read(ByteBuffer.wrap(total)), tag -> decryptor);
        }
    }
}
