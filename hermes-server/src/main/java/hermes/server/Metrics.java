package hermes.server;

import hermes.HermesException;
import hermes.server.function.HandleTable;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.instrumentation.jvm.JvmMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoubleSupplier;

/** Prometheus metrics, served on loopback only. */
final class Metrics implements AutoCloseable {
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final HTTPServer server;

    Metrics(int port, Service service, HandleTable handles) {
        counter("hermes_answers_total", "Results sent", service.counters.answers());
        counter("hermes_errors_total", "Calls that failed", service.counters.errors());
        counter("hermes_refused_connections_total", "Connections refused", service.counters.refusals());
        gauge("hermes_connections", "Open connections", service.counters.connections()::doubleValue);
        gauge("hermes_request_bytes", "Memory in requests that wait or run", () -> (double) service.budget.used());
        gauge("hermes_handles_held", "Values held by users", () ->
                (double) handles.usage().held());
        gauge("hermes_aggregates_running", "Running aggregates", () ->
                (double) handles.usage().running());
        gauge("hermes_handle_table_bytes", "Memory in the handle table", () ->
                (double) handles.usage().bytes());
        JvmMetrics.builder().register(registry);
        try {
            server = HTTPServer.builder()
                    .inetAddress(InetAddress.getLoopbackAddress())
                    .port(port)
                    .registry(registry)
                    .buildAndStart();
        } catch (IOException | IllegalArgumentException e) {
            throw new HermesException("cannot serve metrics on port " + port + ": " + e.getMessage(), e);
        }
    }

    int port() {
        return server.getPort();
    }

    private void counter(String name, String help, LongAdder count) {
        CounterWithCallback.builder()
                .name(name)
                .help(help)
                .callback(out -> out.call(count.doubleValue()))
                .register(registry);
    }

    private void gauge(String name, String help, DoubleSupplier value) {
        GaugeWithCallback.builder()
                .name(name)
                .help(help)
                .callback(out -> out.call(value.getAsDouble()))
                .register(registry);
    }

    @Override
    public void close() {
        server.close();
    }
}
