package hermes.cli;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.cli.Shell.Outcome;
import hermes.sandbox.DatabaseServer;
import hermes.sandbox.Engine;
import hermes.sandbox.Shim;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tarball in an administrator's hands. A server is slow to make, so each goes through its whole life. */
@Timeout(600)
class DeploymentTest {
    private static Tarball tarball;
    private static Path keys;

    @TempDir
    Path folder;

    private final List<Process> services = new ArrayList<>();
    private DatabaseServer server;
    private Path socket;

    @BeforeAll
    static void unpack(@TempDir Path shared) throws Exception {
        tarball = Tarball.unpack(shared);
        keys = shared.resolve("keys");
        tarball.hermes(Map.of(), "keygen", keys).succeeded();
    }

    @AfterEach
    void stop() {
        services.forEach(service -> service.destroyForcibly().onExit().join());
        if (server != null) {
            server.kill();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aPlainServerTakesHermesAndGivesItUp(Engine engine) throws Exception {
        server = new DatabaseServer(folder, engine, List.of("--log-bin=binlog"), Map.of(), progress -> {});
        server.start();
        socket = folder.resolve("first.sock");
        Files.writeString(adminFile(), Files.readString(server.clientFile()).replace("database=hermes", ""));

        installsTwice();
        Process service = serve(keys.resolve("public"), socket);
        runsTheMainJob();
        doctorNamesWhatIsBroken(service);
        upgradesBesideARunningStatement(engine);
        recoversFromAStartWithoutTheLibrary(engine);
        assertThat(packaged("uninstall").succeeded())
                .contains("dropped: " + Shim.definitions().size());
        assertThat(packaged("uninstall").succeeded()).contains("dropped: 0");
        assertThat(server.pluginFolder()).isEmptyDirectory();
        assertThat(sql("SELECT COUNT(*) FROM mysql.func")).isEqualTo("0");
        assertThat(sql("SELECT COUNT(*) FROM pay")).isEqualTo("3");
    }

    private void installsTwice() throws Exception {
        assertThat(admin("doctor").failed()).contains("broken: library, functions", "fix: run hermes install");
        assertThat(admin("install", "--functions-only").failed()).contains("must be able to read it");
        assertThat(admin("install", "--plugin-dir", folder.resolve("none")).failed())
                .contains("cannot change the plugin folder");
        sql("INSERT INTO mysql.func VALUES ('HERMES_PACK_ADD', 0, 'prototype.so', 'function')");
        assertThat(admin("install").failed()).contains("another library provides HERMES_PACK_ADD");
        sql("DELETE FROM mysql.func");

        String logged = sql("SHOW MASTER STATUS", 2);
        assertThat(packaged("install", "--socket", socket).succeeded()).contains("is installed", allCreated());
        assertThat(packaged("install", "--socket", socket).succeeded()).contains("up to date", "created: 0 of");
        assertThat(sql("SHOW MASTER STATUS", 2)).as("the binary log's end").isEqualTo(logged);
        assertThat(admin("doctor").failed()).contains("broken: socket", socket.toString());
    }

    private void runsTheMainJob() throws Exception {
        Path file = Files.writeString(folder.resolve("pay.csv"), "id,team,pay\n1,a,10.25\n2,b,-3.00\n3,a,0.50\n");
        owner("load", file, "--table", "pay", "--key", "id", "--encrypt", "pay").succeeded();
        assertThat(owner("sum", "--table", "pay", "--column", "pay", "--group-by", "team", "--format", "csv")
                        .succeeded())
                .contains("a,10.75,2,", "b,-3.00,1,");
        assertThat(owner("doctor").succeeded()).doesNotContain("warning", "skipped");
    }

    private void doctorNamesWhatIsBroken(Process service) throws Exception {
        Path otherKeys = folder.resolve("other");
        tarball.hermes(Map.of(), "keygen", otherKeys).succeeded();
        sql("SET GLOBAL binlog_format = STATEMENT, GLOBAL max_allowed_packet = 4194304");
        assertThat(admin("doctor", "--keys", otherKeys).failed())
                .contains("broken: keys, max_allowed_packet, binlog_format");
        sql("SET GLOBAL binlog_format = ROW, GLOBAL max_allowed_packet = 268435456");

        // The server has spare connections by now, and they still work.
        Path away = Files.move(socket, folder.resolve("away.sock"));
        assertThat(admin("doctor").failed()).contains("broken: socket");
        Files.move(away, socket);

        tarball.run(Map.of(), "sh", "-c", "kill -STOP " + service.pid()).succeeded();
        assertThat(admin("doctor", "--timeout", 3).failed()).contains("broken: socket", "does not respond");
        assertThat(packaged("status", "--socket", socket, "--timeout", 1).failed())
                .contains("did not respond");
        tarball.run(Map.of(), "sh", "-c", "kill -CONT " + service.pid()).succeeded();
        assertThat(packaged("status", "--socket", socket).succeeded()).contains("\"can_decrypt\":false");
    }

    private void upgradesBesideARunningStatement(Engine engine) throws Exception {
        Path second = folder.resolve("second.sock");
        Shim.place(server.pluginFolder(), Shim.LIBRARY, new byte[] {1});
        assertThat(admin("doctor").failed()).contains("broken: library", "is not that of this build");
        try (Connection gate = server.dataSource("").getConnection()) {
            gate.createStatement().execute("DO GET_LOCK('gate', 0)");
            FutureTask<String> running =
                    new FutureTask<>(() -> sql("SELECT CONCAT(GET_LOCK('gate', 600), HERMES_STATUS())"));
            new Thread(running).start();
            while (sql("SELECT COUNT(*) FROM information_schema.processlist WHERE state = 'User lock'")
                    .equals("0")) {
                Thread.sleep(20);
            }
            Outcome upgrade = admin("install", "--socket", second);
            assertThat(upgrade.succeeded() + upgrade.err()).contains("still runs the earlier library");
            assertThat(admin("install", "--reload").failed())
                    .contains(engine == Engine.MYSQL ? "is using HERMES_STATUS" : "kept the earlier library");
            gate.createStatement().execute("DO RELEASE_LOCK('gate')");
            assertThat(running.get()).contains("key_ids");

            admin("install", "--reload").succeeded();
            assertThat(admin("doctor").failed()).contains("broken: socket", second.toString());
            admin("install", "--reload", "--socket", socket).succeeded();
        }
    }

    private void recoversFromAStartWithoutTheLibrary(Engine engine) throws Exception {
        server.close();
        Files.delete(server.pluginFolder().resolve(Shim.LIBRARY));
        server.start();
        assertThat(admin("doctor").failed()).contains(engine == Engine.MYSQL ? "would crash it" : "missing: all");
        assertThat(admin("install").succeeded()).contains(allCreated());
        assertThat(owner("sum", "--table", "pay", "--column", "pay").succeeded())
                .contains("7.75");
    }

    @Test
    void theTarballIsWholeAndItsNoticeNamesEveryLibrary() throws Exception {
        assertThat(tarball.home().resolve("plugin/hermes_udf.so")).hasBinaryContent(Shim.library());
        assertThat(Stream.of("LICENSE", "sql/install.sql", "docs/operations.md").map(tarball.home()::resolve))
                .allMatch(Files::isRegularFile);
        String notice = Files.readString(tarball.home().resolve("NOTICE"));
        try (Stream<Path> files = Files.list(tarball.home().resolve("lib"))) {
            assertThat(files.map(file -> file.getFileName().toString())
                            .filter(name -> name.endsWith(".jar") && !name.startsWith("hermes-"))
                            .map(name -> name.replaceFirst("-\\d.*", "")))
                    .isNotEmpty()
                    .allMatch(name -> notice.contains("  " + name + " ") || notice.contains(name.split("-")[0] + "-*"));
        }
    }

    @Test
    void bashCompletesACommand() throws Exception {
        String script = "source completion/hermes.bash; COMP_WORDS=(hermes doc); COMP_CWORD=1; COMP_LINE='hermes doc';"
                + " _complete_hermes; echo \"${COMPREPLY[@]}\"";
        assertThat(tarball.run(Map.of(), "bash", "-c", script).succeeded()).isEqualTo("doctor\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hermes.service", "hermes-proxy.service"})
    void systemdAcceptsTheUnit(String name) throws Exception {
        Path home = Files.createSymbolicLink(folder.resolve("link"), tarball.home());
        Path unit = Files.writeString(
                folder.resolve(name),
                Files.readString(tarball.home().resolve("systemd/" + name)).replace("/opt/hermes", home.toString()));
        Outcome verified = tarball.run(Map.of(), "systemd-analyze", "verify", unit);
        assertThat(verified.succeeded() + verified.err()).doesNotContain(name);
        tarball.run(Map.of(), "systemd-analyze", "security", "--offline=true", "--threshold=20", unit)
                .succeeded();
    }

    @Test
    void theProxyHasAComposeFileOfItsOwn() throws Exception {
        Path file = tarball.home().resolve("docker/compose.proxy.yaml");
        Map<String, String> given = Map.of("PROXY_USER", "1000:1000", "PROXY_KEYS", "/k", "PROXY_LOGIN", "/c.cnf");
        assertThat(tarball.run(given, "docker-compose", "-f", file, "config").succeeded())
                .contains("/k:/keys", "127.0.0.1:3307");
        assertThat(tarball.run(Map.of(), "docker-compose", "-f", file, "config").failed())
                .contains("PROXY_");
    }

    @Test
    void theComposeDeploymentIsValidAndItsScriptsWork() throws Exception {
        Path docker = tarball.home().resolve("docker");
        Path passwordFile = docker.resolve("state/root_password");
        tarball.run(Map.of(), docker.resolve("prepare.sh"), folder).failed();
        tarball.run(Map.of(), docker.resolve("prepare.sh"), keys).succeeded();
        String password = Files.readString(passwordFile);
        tarball.run(Map.of(), docker.resolve("prepare.sh"), keys).succeeded();
        assertThat(passwordFile).content().isEqualTo(password).hasSize(48);
        assertThat(Files.getPosixFilePermissions(passwordFile)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(docker.resolve("state/keys").toFile().list()).containsExactly("001");
        assertThat(docker.resolve("state/keys/001").toFile().list())
                .containsExactlyInAnyOrder("public.key", "evaluation.key");
        assertThat(tarball.run(Map.of(), "docker-compose", "-f", docker.resolve("compose.yaml"), "config")
                        .succeeded())
                .contains("service_healthy")
                .doesNotContain(password);
        for (String image : List.of("mysql.Dockerfile", "service.Dockerfile")) {
            assertThat(Files.readAllLines(docker.resolve(image)).stream()
                            .filter(line -> line.startsWith("COPY "))
                            .flatMap(line -> Stream.of(
                                    line.replaceAll("^COPY | \\S+$", "").split(" "))))
                    .isNotEmpty()
                    .allMatch(source -> Files.exists(tarball.home().resolve(source)));
        }

        socket = folder.resolve("hermes.sock");
        server = new DatabaseServer(
                folder, Engine.MARIADB, List.of(), Map.of("HERMES_SOCKET", socket.toString()), progress -> {});
        Files.copy(
                tarball.home().resolve("plugin/hermes_udf.so"),
                server.pluginFolder().resolve(Shim.LIBRARY));
        server.start();
        owner(
                        "sql",
                        "-e",
                        Files.readString(tarball.home().resolve("sql/install.sql"))
                                .replaceAll("--.*", ""))
                .succeeded();
        sql("CREATE OR REPLACE USER root@'127.0.0.1' IDENTIFIED BY '" + password + "'");
        Map<String, String> container =
                Map.of("MYSQL_ROOT_PASSWORD_FILE", passwordFile.toString(), "MYSQL_TCP_PORT", "" + server.port());
        assertThat(tarball.run(container, docker.resolve("mysql-health.sh")).failed())
                .contains("cannot reach the service");
        serve(docker.resolve("state/keys"), socket, "--allow-user", "999");
        assertThat(tarball.run(container, docker.resolve("mysql-health.sh")).succeeded())
                .contains("\"can_decrypt\":false");
    }

    private Process serve(Path publicKeys, Path at, String... arguments) throws Exception {
        Process service = tarball.serve(publicKeys, at, arguments);
        services.add(service);
        return service;
    }

    private static String allCreated() throws Exception {
        return "created: " + Shim.definitions().size() + " of";
    }

    private Path adminFile() {
        return folder.resolve("admin.cnf");
    }

    /** As {@link #packaged}, but in this JVM, which saves a second a call. */
    private Outcome admin(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] words = Stream.concat(Stream.of(arguments), Stream.of("--defaults-file", adminFile()))
                .map(Object::toString)
                .toArray(String[]::new);
        int status = Main.run(new PrintWriter(out, true), new PrintWriter(err, true), words);
        return new Outcome(status, out.toString(), err.toString());
    }

    /** With no database selected, and no keys. */
    private Outcome packaged(Object... arguments) throws Exception {
        return tarball.hermes(Map.of("HERMES_DEFAULTS_FILE", adminFile().toString()), arguments);
    }

    private Outcome owner(Object... arguments) throws Exception {
        return tarball.hermes(
                Map.of("HERMES_DEFAULTS_FILE", server.clientFile().toString(), "HERMES_KEYS", keys.toString()),
                arguments);
    }

    private String sql(String sql) throws SQLException {
        return sql(sql, 1);
    }

    private String sql(String sql, int column) throws SQLException {
        try (Connection connection = server.dataSource("").getConnection();
                Statement statement = connection.createStatement()) {
            ResultSet rows = statement.execute(sql) ? statement.getResultSet() : null;
            return rows != null && rows.next() ? rows.getString(column) : "";
        }
    }
}
