package hermes.proxy.session;

import hermes.proxy.handler.Decision;
import hermes.proxy.handler.Parameter;
import hermes.proxy.handler.Preparation;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.Signature;
import hermes.proxy.handler.SqlError;
import hermes.proxy.handler.SqlException;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.PacketChannel;
import java.io.IOException;
import java.util.List;
import java.util.Objects;

/** Runs a handler's code, so that whatever it throws becomes an error for the client, and never lets a command pass. */
final class HandlerCalls {
    private final PacketChannel client;
    private final Backend backend;
    private final int rowLimit;

    HandlerCalls(PacketChannel client, Backend backend, int rowLimit) {
        this.client = client;
        this.backend = backend;
        this.rowLimit = rowLimit;
    }

    static <T> T ask(Question<T> question) throws SqlException {
        try {
            return Objects.requireNonNull(question.ask());
        } catch (RuntimeException | Error e) {
            throw new SqlException(Faults.report(e));
        }
    }

    Signature describe(Preparation.Describer describer) throws IOException, SqlException {
        return withServer(server -> Objects.requireNonNull(describer.describe(server)));
    }

    void takeOver(Decision.Work work, List<Parameter> parameters, ClientAnswer.Form form)
            throws IOException, SqlException {
        ClientAnswer answer = new ClientAnswer(client, backend, form);
        try {
            withServer(server -> {
                try {
                    work.run(parameters, server, answer);
                } catch (SqlException e) {
                    answer.keepEndedResult();
                    throw e;
                }
                answer.requireComplete();
                return answer;
            });
            answer.finish();
        } finally {
            answer.close();
        }
    }

    private <T> T withServer(Task<T> task) throws IOException, SqlException {
        ServerHandle server = new ServerHandle(backend, rowLimit);
        T result;
        try {
            result = task.run(server);
        } catch (SqlException e) {
            try {
                server.finish();
            } catch (SqlException unread) {
                e.addSuppressed(unread);
            }
            throw e;
        } catch (IOException | RuntimeException | Error e) {
            if (e instanceof FatalException fatal) {
                throw fatal;
            }
            if (e instanceof IOException) {
                // It may have come from either connection, in the middle of a packet.
                throw new FatalException(1158, "08S01", "The proxy lost a connection while it ran the statement");
            }
            SqlError error = Faults.report(e);
            if (server.wasUsed()) {
                // Hanging up has the server roll back whatever was half done.
                throw new FatalException(error);
            }
            server.finish();
            throw new SqlException(error);
        }
        server.finish();
        return result;
    }

    /** A call that has no connection to use. */
    interface Question<T> {
        T ask() throws SqlException;
    }

    private interface Task<T> {
        T run(Server server) throws IOException, SqlException;
    }
}
