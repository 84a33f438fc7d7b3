package hermes.cli;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.cli.options.DatabaseOptions;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.KeyMaterial;
import hermes.core.pack.ParameterSet;
import hermes.sandbox.DatabaseServer;
import hermes.sandbox.Engine;
import hermes.sql.serve.RunningProxy;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** What an option file's choices come to, as the server sees the connection. */
class DatabaseOptionsTest {
    private static final String HOW = "SELECT CONCAT(IF(USER() LIKE '%@localhost', 'socket', 'tcp'), ' ',"
            + " IF(variable_value = '', 'plain', variable_value)) FROM performance_schema.session_status"
            + " WHERE variable_name = 'Ssl_version'";

    @TempDir
    static Path folder;

    private static DatabaseServer mysql;

    @BeforeAll
    static void start() throws IOException {
        mysql = new DatabaseServer(folder.resolve("a&b"), Engine.MYSQL, List.of("--ssl=1"), Map.of(), progress -> {});
        mysql.start();
        new KeyFolder(folder.resolve("keys")).create(KeyMaterial.generate(ParameterSet.DEFAULT), null);
        assertThat(sql(mysql.clientFile(), "CREATE USER ann IDENTIFIED WITH caching_sha2_password BY 'sésame'"))
                .isEmpty();
    }

    @AfterAll
    static void stop() {
        mysql.kill();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            host=127.0.0.1                                        | tcp TLSv1.3
            socket=DATA/mysqld.sock                               | socket TLSv1.3
            socket=DATA/mysqld.sock host=localhost skip-ssl       | socket plain
            socket=DATA/mysqld.sock host=127.0.0.1                | tcp TLSv1.3
            socket=DATA/mysqld.sock protocol=TCP                  | tcp TLSv1.3
            socket=DATA/none.sock                                 | there is no socket
            protocol=socket host=127.0.0.1                        | protocol=socket needs
            protocol=pipe                                         | must be tcp or socket
            ssl-mode=required tls_version=TLSv1.2                 | tcp TLSv1.2
            ssl-mode=DISABLED                                     | Public Key Retrieval is not allowed
            ssl-mode=DISABLED get-server-public-key               | tcp plain
            ssl=0 server-public-key-path=DATA/public_key.pem      | tcp plain
            skip-ssl ssl                                          | tcp TLSv1.3
            ssl-ca=DATA/ca.pem                                    | tcp TLSv1.3
            ssl-ca=DATA/client-cert.pem                           | trust anchors
            ssl-ca=DATA/client-cert.pem ssl-mode=REQUIRED         | trust anchors
            ssl-ca=DATA/ca.pem ssl-mode=VERIFY_IDENTITY           | identity verification failed
            ssl-ca=DATA/ca.pem ssl-verify-server-cert             | identity verification failed
            ssl-ca=DATA/auto.cnf                                  | holds no certificate
            ssl-ca=DATA/ca.pem skip-ssl                           | both asks for TLS and turns it off
            ssl-mode=VERIFY_CA                                    | needs ssl-ca
            ssl-mode=yes                                          | ssl-mode must be
            ssl-cert=DATA/client-cert.pem                         | has ssl-cert, which Hermes cannot honour
            loose-ssl-crl=DATA/ca.pem                             | has ssl-crl, which Hermes cannot honour
            """)
    void eachOptionIsHonouredOrRefused(String options, String outcome) throws IOException, SQLException {
        // With its cache empty, the server needs the password itself, which is the hard case.
        assertThat(sql(mysql.clientFile(), "FLUSH PRIVILEGES")).isEmpty();
        Path file = Files.writeString(
                folder.resolve("ann.cnf"),
                "[client]\nuser=ann\npassword=sésame\nport=" + mysql.port() + "\n"
                        + options.replace(' ', '\n')
                                .replace("DATA", mysql.dataFolder().toString()));
        assertThat(sql(file, HOW)).contains(outcome);
        if (outcome.matches("(tcp|socket) .*")) {
            assertThat(throughProxy(file)).isEqualTo(outcome);
        }
    }

    @Command
    static final class Flags {
        @Mixin
        DatabaseOptions database;
    }

    private static String throughProxy(Path optionFile) throws SQLException {
        Flags flags = CommandLine.populateCommand(new Flags(), "--defaults-file", optionFile.toString());
        try (RunningProxy proxy =
                flags.database.proxy().keys(folder.resolve("keys")).start()) {
            // The proxy must then give the password itself, as the driver did.
            assertThat(sql(mysql.clientFile(), "FLUSH PRIVILEGES")).isEmpty();
            try (Connection connection = DriverManager.getConnection(proxy.url());
                    ResultSet row = connection.createStatement().executeQuery(HOW)) {
                return row.next() ? row.getString(1) : "";
            }
        }
    }

    @Test
    void mariadbKnowsItsAdministratorBySocketAndDemandedTlsIsNotGivenUp() throws IOException {
        DatabaseServer mariadb =
                new DatabaseServer(folder.resolve("maria"), Engine.MARIADB, List.of(), Map.of(), progress -> {});
        try {
            mariadb.start();
            String user = System.getProperty("user.name");
            sql(mariadb.clientFile(), "CREATE OR REPLACE USER '" + user + "'@localhost IDENTIFIED VIA unix_socket");
            String options = "[client-server]\nsocket=" + mariadb.dataFolder().resolve("mysqld.sock") + "\n";
            Path file = Files.writeString(folder.resolve("maria.cnf"), options);
            assertThat(sql(file, "SELECT CURRENT_USER()")).isEqualTo(user + "@localhost\n");
            assertThat(sql(Files.writeString(file, options + "ssl"), "SELECT 1"))
                    .contains("SSL Connection required");
        } finally {
            mariadb.kill();
        }
    }

    private static String sql(Path optionFile, String sql) {
        StringWriter output = new StringWriter();
        PrintWriter both = new PrintWriter(output, true);
        int status = Main.run(both, both, "sql", "-N", "--defaults-file", optionFile.toString(), "-e", sql);
        assertThat(status).as(output.toString()).isEqualTo(output.toString().startsWith("hermes sql: ") ? 1 : 0);
        return output.toString();
    }
}
