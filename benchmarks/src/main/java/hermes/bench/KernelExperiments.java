package hermes.bench;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import hermes.HermesException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** The vector kernels beside the scalar ones, by JMH, and beside SEAL as WebAssembly. */
record KernelExperiments(
        Effort effort, Report report, @Nullable Path sealFolder) {
    private static final List<Operation> OPERATIONS = List.of(
            new Operation("encrypt", "Encode and encrypt", 25),
            new Operation("decrypt", "Decrypt and decode", 15),
            new Operation("plainProduct", "Plaintext product", 15),
            new Operation("rotation", "One rotation", 8),
            new Operation("product", "Product, relinearised", 5));

    private record Operation(String method, String title, double goal) {}

    void run() throws IOException {
        Map<String, Sample> seal = seal();
        Map<String, Sample> times = jmh(".*", List.of(), "vector", "scalar");
        // The two are other processes, so they take turns by whole runs, and the quickest run of each counts.
        for (int turn = 1; turn < effort.runs(3); turn++) {
            keepQuicker(seal, seal.isEmpty() ? seal : seal());
            keepQuicker(times, jmh("(?!ntt).*", List.of(), "vector"));
        }
        boolean wide = Files.readString(Path.of("/proc/cpuinfo")).contains("avx512dq");
        report.begin("ntt", "A forward NTT at N = 8192", "microseconds");
        ntt(wide ? "AVX-512" : "AVX2", times, wide ? 6 : 3);
        if (wide && !effort.quick()) {
            ntt("AVX2", jmh("ntt", List.of("-XX:UseAVX=2"), "vector", "scalar"), 3);
        }
        report.begin("operations", "BFV at the default parameters, on one thread", "microseconds");
        for (Operation operation : OPERATIONS) {
            double vector = report.add(operation.title() + ": vector", get(times, operation.method(), "vector"));
            report.add(operation.title() + ": scalar", get(times, operation.method(), "scalar"));
            Sample theirs = seal.get(operation.method());
            if (theirs != null) {
                double ratio = report.add(operation.title() + ": SEAL as WebAssembly", theirs) / vector;
                report.atLeast(operation.title() + ", times faster than node-seal", ratio, operation.goal());
            }
            Sample narrow = seal.get(operation.method() + "32");
            if (narrow != null) {
                report.add(operation.title() + ": the same, on 32-bit numbers", narrow);
            }
        }
    }

    private static void keepQuicker(Map<String, Sample> kept, Map<String, Sample> again) {
        again.forEach((name, sample) ->
                kept.merge(name, sample, BinaryOperator.minBy(Comparator.comparingDouble(Sample::median))));
    }

    private void ntt(String instructions, Map<String, Sample> times, double goal) {
        double vector = report.add(instructions + ": vector", get(times, "ntt", "vector"));
        double scalar = report.add(instructions + ": scalar", get(times, "ntt", "scalar"));
        report.atLeast("NTT with " + instructions + ", times faster than scalar", scalar / vector, goal);
    }

    private static Sample get(Map<String, Sample> times, String method, String kernels) {
        return Objects.requireNonNull(times.get(method + " " + kernels));
    }

    /** Forks have the service's collector, and a young generation of its size. */
    private Map<String, Sample> jmh(String methods, List<String> flags, String... kernels) {
        List<String> all =
                new ArrayList<>(List.of("--add-modules=jdk.incubator.vector", "-XX:+UseSerialGC", "-Xmn32m"));
        all.addAll(flags);
        Map<String, Sample> times = new HashMap<>();
        try {
            for (RunResult result : new Runner(new OptionsBuilder()
                            .include(KernelBenchmark.class.getName() + "\\." + methods + "$")
                            .param("kernelName", kernels)
                            .mode(Mode.AverageTime)
                            .timeUnit(TimeUnit.MICROSECONDS)
                            .forks(effort.quick() ? 0 : 1)
                            .jvmArgs(all.toArray(String[]::new))
                            .warmupIterations(effort.warmUps(8))
                            .warmupTime(TimeValue.milliseconds(500))
                            .measurementIterations(effort.runs(9))
                            .measurementTime(TimeValue.milliseconds(effort.quick() ? 1 : 250))
                            .shouldFailOnError(true)
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .run()) {
                Statistics s = result.getPrimaryResult().getStatistics();
                times.put(
                        result.getPrimaryResult().getLabel() + " "
                                + result.getParams().getParam("kernelName"),
                        new Sample(s.getPercentile(50), s.getPercentile(25), s.getPercentile(75), (int) s.getN()));
            }
        } catch (RunnerException e) {
            throw new HermesException("JMH failed: " + e.getMessage(), e);
        }
        return times;
    }

    private Map<String, Sample> seal() throws IOException {
        Map<String, Sample> times = new HashMap<>();
        if (sealFolder == null) {
            report.note("node-seal", "not measured; give --seal DIR");
            return times;
        }
        try (InputStream script = Objects.requireNonNull(KernelExperiments.class.getResourceAsStream("seal.js"))) {
            Process node = new ProcessBuilder(
                            "node",
                            "-e",
                            new String(script.readAllBytes(), StandardCharsets.UTF_8),
                            String.valueOf(effort.runs(15)))
                    .directory(sealFolder.toFile())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(node.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (node.onExit().join().exitValue() != 0) {
                throw HermesException.of("node-seal failed in %s: %.500s", sealFolder, output);
            }
            JsonParser.parseString(output)
                    .getAsJsonObject()
                    .asMap()
                    .forEach((name, runs) -> times.put(
                            name,
                            Sample.of(runs.getAsJsonArray().asList().stream()
                                    .map(JsonElement::getAsDouble)
                                    .toList())));
            return times;
        }
    }
}
