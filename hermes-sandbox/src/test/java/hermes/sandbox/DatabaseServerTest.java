package hermes.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The options that a sandbox's server runs with. */
class DatabaseServerTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(Engine.class)
    void theServerAndItsClientsUseThePortThatIsAskedFor(Engine engine) throws IOException, SQLException {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        try (DatabaseServer server = server(engine, List.of("--port=" + port), Map.of())) {
            assertThat(server.port()).isEqualTo(port);
            assertThat(Files.readAllLines(server.clientFile())).contains("port=" + port);
            server.start();
            try (Connection connection = server.dataSource("").getConnection();
                    Statement statement = connection.createStatement();
                    ResultSet row = statement.executeQuery("SELECT @@port")) {
                row.next();
                assertThat(row.getInt(1)).isEqualTo(port);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--port", "--port=0", "--port=x", "-P4000", "--skip_networking"})
    void anyOtherWayToChangeThePortIsRefused(String option) {
        assertThatThrownBy(() -> server(Engine.MARIADB, List.of(option), Map.of()))
                .hasMessageContaining("only --port=N");
    }

    /** TMPDIR stands for the folder that all the servers of a machine share, unless they are told otherwise. */
    @ParameterizedTest
    @EnumSource(Engine.class)
    void aStartingServerLeavesTheTemporaryTablesOfOthersAlone(Engine engine) throws IOException {
        Path shared = Files.createDirectory(folder.resolve("shared"));
        List<Path> tables = List.of(
                Files.createFile(shared.resolve("#sql1f_2_0.MAI")),
                Files.createFile(shared.resolve("#sql-temptable-1f-2-0.MAI")));
        try (DatabaseServer server = server(engine, List.of(), Map.of("TMPDIR", shared.toString()))) {
            server.start();
            assertThat(tables).allMatch(Files::exists);
        }
    }

    private DatabaseServer server(Engine engine, List<String> options, Map<String, String> environment)
            throws IOException {
        return new DatabaseServer(folder.resolve("server"), engine, options, environment, progress -> {});
    }
}
