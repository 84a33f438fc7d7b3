package hermes.cli.sql;

import hermes.HermesException;
import hermes.sql.HermesProxy;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.instrumentation.jvm.JvmMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Objects;

/** The proxy's Prometheus metrics, served on loopback only. They are counts, and hold no name or statement. */
final class ProxyMetrics implements AutoCloseable {
    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final HermesProxy proxy;
    private final HTTPServer server;

    ProxyMetrics(int port, HermesProxy proxy) {
        this.proxy = proxy;
        GaugeWithCallback.builder()
                .name("hermes_proxy_connections")
                .help("Open connections")
                .callback(out -> out.call(count("connections")))
                .register(registry);
        counter("logins", "Logins that succeeded");
        counter("passed", "Statements that went to the server unchanged");
        counter("taken_over", "Statements that the proxy ran to their end");
        counter("refused", "Statements that the proxy refused");
        counter("errors", "Statements that failed in the proxy's hands");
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

    private void counter(String name, String help) {
        CounterWithCallback.builder()
                .name("hermes_proxy_" + name + "_total")
                .help(help)
                .callback(out -> out.call(count(name)))
                .register(registry);
    }

    private double count(String name) {
        return Objects.requireNonNull(proxy.counts().get(name)).doubleValue();
    }

    @Override
    public void close() {
        server.close();
    }
}
