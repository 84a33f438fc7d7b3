package hermes.bench;

import hermes.core.Release;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code hermes bench}. */
@Command(
        name = "bench",
        sortOptions = false,
        header = "Run the benchmarks, on a throwaway, keyless MySQL.",
        description = "Every timed answer is checked. Figures are medians, with their quartiles. At scale 1 it"
                + " takes about 20 minutes, 8 GB of memory and 10 GB of temporary files.")
public final class BenchCommand implements Callable<Integer> {
    /** Room for lineitem twice, and its packs. */
    private static final int POOL_MEGABYTES_AT_SCALE_1 = 5000;

    @Spec
    private CommandSpec spec;

    @Option(names = "--scale", paramLabel = "FACTOR", description = "TPC-H's scale factor, from 0.01; by default 1.")
    private @Nullable Double scale;

    @Option(names = "--quick", description = "Run everything once, at scale 0.01, for its answers alone.")
    private boolean quick;

    @Option(names = "--only", paramLabel = "PART", split = ",", description = "Some of: ${COMPLETION-CANDIDATES}.")
    private @Nullable Set<Part> only;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Data sets: *.txt, one number a line. By default, random numbers.")
    private @Nullable Path data;

    @Option(
            names = "--seal",
            paramLabel = "DIR",
            defaultValue = "${env:HERMES_SEAL}",
            description = "A folder in which node-seal is installed. [HERMES_SEAL]")
    private @Nullable Path seal;

    @Option(names = "--engine", description = "${COMPLETION-CANDIDATES}. By default mysql, if it can be had.")
    private @Nullable Engine engine;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to write JSON and charts; by default hermes-bench.")
    private Path out = Path.of("hermes-bench");

    enum Part {
        BASELINES,
        LINEITEM,
        ORDERS,
        DATA,
        KERNELS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Override
    public Integer call() throws IOException, SQLException {
        Effort effort = new Effort(scale != null ? scale : quick ? 0.01 : 1, quick);
        if (!(effort.scale() >= 0.01 && effort.scale() <= 1000)) {
            throw new ParameterException(spec.commandLine(), "The scale must be from 0.01 to 1000");
        }
        Set<Part> parts = only != null ? only : EnumSet.allOf(Part.class);
        Map<String, List<BigDecimal>> sets = data != null
                ? DataSetExperiments.read(data)
                : Map.of(
                        "random",
                        new Random(1)
                                .longs(quick ? 500 : 10_000, 0, 1_000_000)
                                .mapToObj(BigDecimal::valueOf)
                                .toList());
        Files.createDirectories(out);
        Report report = new Report(spec.commandLine().getOut());
        report.note("hermes", Release.VERSION + " on Java " + Runtime.version());
        report.note("processor", Runtime.getRuntime().availableProcessors() + " cores of " + processor());
        // Early, since a missing node-seal or vector module ends the run.
        if (parts.contains(Part.KERNELS)) {
            new KernelExperiments(effort, report, seal).run();
        }
        // The baselines also warm this process's kernels, which decrypt the answers of the others.
        if (parts.contains(Part.BASELINES)) {
            new Baselines(effort, report).run();
            new LiteralUpdates(effort, report).run();
        }
        if (!Collections.disjoint(parts, Set.of(Part.LINEITEM, Part.ORDERS, Part.DATA))) {
            throughMysql(parts, sets, effort, report);
        }
        report.write(out, !quick);
        return 0;
    }

    private void throughMysql(Set<Part> parts, Map<String, List<BigDecimal>> sets, Effort effort, Report report)
            throws IOException, SQLException {
        long pool = Math.max(1024, Math.round(effort.scale() * POOL_MEGABYTES_AT_SCALE_1));
        try (Sandbox sandbox = Sandbox.throwaway()
                        .engine(engine)
                        .mysqldOptions(
                                "--innodb-buffer-pool-size=" + pool + "M",
                                "--innodb-buffer-pool-load-at-startup=OFF",
                                "--log-bin=binlog")
                        .serviceOptions(quick ? new String[] {"--no-warm-up"} : new String[0])
                        .progress(spec.commandLine().getErr()::println)
                        .start();
                Database db = new Database(sandbox)) {
            report.note(
                    "server",
                    db.rows("SELECT VERSION()").get(0).get(0) + ", " + pool + " MiB buffer pool, binary log on");
            if (parts.contains(Part.LINEITEM)) {
                new LineitemExperiments(db, effort, report).run();
            }
            if (parts.contains(Part.ORDERS)) {
                new OrdersExperiments(db, effort, report).run();
            }
            if (parts.contains(Part.DATA)) {
                new DataSetExperiments(db, effort, report).run(sets);
            }
        }
    }

    private static String processor() throws IOException {
        return Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.replaceFirst(".*: ", ""))
                .findFirst()
                .orElse("an unknown processor");
    }
}
