package hermes.cli.server;

import hermes.HermesException;
import hermes.cli.console.Failures;
import hermes.cli.console.Subcommand;
import hermes.server.ServiceClient;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "status",
        header = "Ask the service for its status, without a database.",
        description = "For health checks. Run it as the service's user, or as one that --allow-user names.",
        showDefaultValues = true)
final class StatusCommand extends Subcommand {
    @Option(
            names = "--socket",
            paramLabel = "PATH",
            defaultValue = "${env:HERMES_SOCKET:-/run/hermes/hermes.sock}",
            description = "The service's socket. [HERMES_SOCKET]")
    private Path socket;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "How long to wait for the answer.")
    private int seconds = 10;

    @Override
    protected void run() throws InterruptedException {
        if (seconds < 1) {
            throw wrongCall("The timeout must be positive");
        }
        FutureTask<String> answer = new FutureTask<>(this::ask);
        new Thread(answer).start();
        try {
            out().println(answer.get(seconds, TimeUnit.SECONDS));
        } catch (TimeoutException e) {
            throw new HermesException("the service at " + socket + " did not respond within " + seconds + " s", e);
        } catch (ExecutionException e) {
            Throwable cause = e.getCause();
            throw new HermesException(
                    "no status from the service at " + socket + ": " + Failures.describe(cause == null ? e : cause), e);
        } finally {
            // The interrupt closes the channel, which ends the thread.
            answer.cancel(true);
        }
    }

    private String ask() throws IOException {
        try (ServiceClient service = new ServiceClient(socket)) {
            return service.status();
        }
    }
}
