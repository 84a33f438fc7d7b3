package hermes.proxy.session;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Decision;
import hermes.proxy.handler.Handler;
import hermes.proxy.handler.SqlError;
import hermes.proxy.handler.SqlException;
import hermes.proxy.wire.Command;
import hermes.proxy.wire.FatalException;
import hermes.proxy.wire.PacketChannel;
import hermes.proxy.wire.PayloadReader;
import hermes.proxy.wire.Replies;
import java.io.IOException;
import java.util.List;

/** What becomes of each command after a login. Only those named here can reach the server. */
final class Commands {
    private static final int MULTI_STATEMENTS_ON = 0;

    private final PacketChannel client;
    private final Backend backend;
    private final Relay relay;
    private final HandlerCalls calls;
    private final PreparedStatements statements;
    private final Handler handler;
    private final CommandMemory.Share memory;

    private Commands(
            PacketChannel client, Backend backend, Handler handler, CommandMemory.Share memory, int packetLimit) {
        this.client = client;
        this.backend = backend;
        this.handler = handler;
        this.memory = memory;
        relay = new Relay(client, backend);
        calls = new HandlerCalls(client, backend, packetLimit);
        statements = new PreparedStatements(client, backend, relay, calls, memory, packetLimit);
    }

    /** Opens a handler for an account that has just logged in. */
    static Commands open(
            PacketChannel client,
            Backend backend,
            Handler.Factory handlers,
            CommandMemory.Share memory,
            int packetLimit)
            throws IOException {
        StateReports.start(backend);
        try {
            Handler handler = HandlerCalls.ask(() -> handlers.open(backend.state()));
            return new Commands(client, backend, handler, memory, packetLimit);
        } catch (SqlException e) {
            throw new FatalException(e.error());
        }
    }

    void run(int kind, byte[] command) throws IOException {
        try {
            switch (kind) {
                case Command.QUERY -> query(command);
                case Command.FIELD_LIST -> fieldList(command);
                case Command.PING, Command.INIT_DB, Command.PROCESS_KILL -> relay.simple(command);
                case Command.STATISTICS -> relay.text(command);
                case Command.SET_OPTION -> setOption(command);
                case Command.RESET_CONNECTION -> reset(command);
                case Command.STMT_PREPARE -> statements.prepare(command, handler);
                case Command.STMT_EXECUTE -> statements.execute(command);
                case Command.STMT_SEND_LONG_DATA -> statements.addLongData(command);
                case Command.STMT_FETCH -> statements.fetch(command);
                case Command.STMT_RESET -> statements.reset(command);
                case Command.STMT_CLOSE -> statements.close(command);
                default -> throw new SqlException(SqlError.of(1047, "08S01", "Unknown command"));
            }
        } catch (SqlException e) {
            client.write(Replies.error(e.error()));
        }
    }

    void close() {
        statements.clear();
        try {
            handler.close();
        } catch (RuntimeException e) {
            Faults.report(e);
        }
    }

    private void query(byte[] command) throws IOException, SqlException {
        memory.awaitHandling(command.length);
        Bytes sql = Bytes.of(command, 1, command.length);
        Decision decision = HandlerCalls.ask(() -> handler.query(sql, backend.state()));
        if (decision instanceof Decision.Pass pass) {
            memory.endHandling();
            relay.results(command, pass.localFiles(), false);
        } else {
            keep(decision, ClientAnswer.Form.TEXT);
        }
    }

    private void fieldList(byte[] command) throws IOException, SqlException {
        PayloadReader in = new PayloadReader(command).skip(1);
        Bytes table = in.terminated();
        Bytes wildcard = in.terminated();
        Decision decision = HandlerCalls.ask(() -> handler.fieldList(table, wildcard, backend.state()));
        if (decision instanceof Decision.Pass) {
            relay.list(command);
        } else {
            keep(decision, ClientAnswer.Form.FIELD_LIST);
        }
    }

    private void keep(Decision decision, ClientAnswer.Form form) throws IOException, SqlException {
        if (decision instanceof Decision.Refuse refuse) {
            throw new SqlException(refuse.error());
        }
        calls.takeOver(((Decision.TakeOver) decision).work(), List.of(), form);
    }

    private void setOption(byte[] command) throws IOException {
        int option = new PayloadReader(command).skip(1).u16();
        if (relay.simple(command)) {
            backend.setMultiStatements(option == MULTI_STATEMENTS_ON);
        }
    }

    /** A handler that throws here ends the session, since it may still believe in what was reset. */
    private void reset(byte[] command) throws IOException {
        if (relay.simple(command)) {
            statements.clear();
            StateReports.start(backend);
            handler.reset(backend.state());
        }
    }
}
