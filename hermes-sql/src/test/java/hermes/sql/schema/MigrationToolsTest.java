package hermes.sql.schema;

import static org.assertj.core.api.Assertions.assertThat;

import hermes.sandbox.Engine;
import hermes.sql.twin.Marks;
import hermes.sql.twin.NoOtherProxy;
import hermes.sql.twin.Seen;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.hibernate.cfg.AvailableSettings;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Tools that work out their own statements, from what they can learn of a table. */
@ParameterizedClass
@MethodSource("hermes.sql.twin.Chosen#engines")
@ExtendWith(NoOtherProxy.class)
class MigrationToolsTest {
    /** Held, since a logger's level goes with its last reference. */
    private static final Logger LOG = Logger.getLogger("org.hibernate");

    private final Engine engine;

    @Entity(name = "fee")
    static class Fee {
        @Id
        Integer id;

        @Column(precision = 18, scale = 3, nullable = false)
        BigDecimal amount;

        Long points;
        String note;
    }

    MigrationToolsTest(Engine engine) {
        this.engine = engine;
    }

    @Test
    void djangoMigratesEncryptedColumns() throws Exception {
        Twins twins = Twins.of(engine, "migrated", "DO 0");
        Stage stage = twins.stage();
        django(stage.port(), twins.twin(), "install");
        django(stage.port(), twins.database(), "install");
        twins.protect("books_bill: net, tax, points");
        String expected = django(stage.port(), twins.twin(), "change");
        stage.tap().take();
        assertThat(django(stage.proxyPort(false), twins.database(), "change"))
                .isEqualTo(expected)
                .contains("91827005");
        assertThat(Marks.sent(stage.tap().take())).isEmpty();
    }

    @Test
    void hibernateWidensEncryptedColumnsAndAddsAPlainOne() throws Exception {
        Twins twins = Twins.of(engine, "updated", """
        CREATE TABLE fee (id INT PRIMARY KEY, amount DECIMAL(12,2) NOT NULL, points INT);
        INSERT INTO fee VALUES (1, 91827001.25, 91827002)""", "fee: amount, points");
        LOG.setLevel(Level.OFF);
        update(Stage.source(twins.stage().port(), twins.twin()));
        update(Stage.source(twins.stage().proxyPort(false), twins.database()));
        try (Connection proxied = twins.proxied("mysql");
                Connection plain = twins.plain("mysql")) {
            assertThat(Seen.of(proxied, "SHOW CREATE TABLE fee"))
                    .isEqualTo(Seen.of(plain, "SHOW CREATE TABLE fee"))
                    .contains("decimal(18,3)", "bigint", "`note`");
            assertThat(Seen.of(proxied, "SELECT * FROM fee")).isEqualTo(Seen.of(plain, "SELECT * FROM fee"));
        }
    }

    private void update(DataSource source) {
        Configuration configuration = new Configuration()
                .addAnnotatedClass(Fee.class)
                .setProperty(AvailableSettings.HBM2DDL_AUTO, "update")
                .setProperty(AvailableSettings.HBM2DDL_HALT_ON_ERROR, true)
                .setProperty(
                        AvailableSettings.DIALECT,
                        "org.hibernate.dialect." + (engine == Engine.MYSQL ? "MySQLDialect" : "MariaDBDialect"));
        configuration.getProperties().put(AvailableSettings.JAKARTA_NON_JTA_DATASOURCE, source);
        configuration.buildSessionFactory().close();
    }

    private static String django(int port, String database, String task) throws Exception {
        ProcessBuilder builder = new ProcessBuilder(
                        "/usr/bin/python3",
                        "-B",
                        "src/test/clients/migrations.py",
                        Integer.toString(port),
                        database,
                        task)
                .redirectErrorStream(true);
        builder.environment().put("MYSQL_PWD", Stage.APP.password());
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
