package hermes.sql.clients;

import java.util.List;
import java.util.stream.Stream;

/** The clients, each with its flow. */
enum Client {
    CONNECTOR_J(JdbcFlow.with("mysql?useInformationSchema=false&rewriteBatchedStatements=true")),
    CONNECTOR_J_SERVER_PREPARED(JdbcFlow.with("mysql?useInformationSchema=true&useServerPrepStmts=true"
            + "&useCursorFetch=true&emulateUnsupportedPstmts=false")),
    MARIADB_CONNECTOR_J(JdbcFlow.with("mariadb")),
    MARIADB_CONNECTOR_J_SERVER_PREPARED(JdbcFlow.with("mariadb?useServerPrepStmts=true")),
    BOTH_DRIVERS_INTERRUPTED(InterruptedFlow::run),
    HIKARI(PoolFlow::run),
    HIBERNATE(HibernateFlow::run),
    MARIADB(Programs::mariadb),
    MARIADB_ON_A_TERMINAL(Programs::mariadbOnATerminal),
    MYSQL(Programs::mysql),
    MYSQL2(Programs::mysql2),
    PDO_EMULATED((at, seen) -> Programs.pdo(at, seen, "emulated")),
    PDO_NATIVE((at, seen) -> Programs.pdo(at, seen, "native")),
    PYMYSQL(Programs::pyMySql);

    private final Flow flow;

    Client(Flow flow) {
        this.flow = flow;
    }

    /** All, but for those that -Dhermes.clients.without names. */
    static Stream<Client> wanted() {
        List<String> without =
                List.of(System.getProperty("hermes.clients.without", "").split(","));
        return Stream.of(values()).filter(client -> !without.contains(client.name()));
    }

    Transcript run(Endpoint at) throws Exception {
        Transcript seen = new Transcript(at);
        flow.run(at, seen);
        return seen;
    }
}
