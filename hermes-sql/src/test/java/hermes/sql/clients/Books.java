package hermes.sql.clients;

import hermes.sandbox.Engine;
import hermes.sql.twin.Marks;
import hermes.sql.twin.Stage;
import hermes.sql.twin.Twins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The database of the clients' flows, which commit what they change. */
record Books(Engine engine, Twins twins) {
    static final Path SCRIPTS = Path.of("src/test/clients");

    /** The whole part of each amount that a flow uses. They are few, so that no file holds one by chance. */
    private static final List<Integer> AMOUNTS =
            IntStream.range(91_827_000, 91_827_020).boxed().toList();

    private static final String ROWS = """
            SET foreign_key_checks = 0; TRUNCATE posting; TRUNCATE account; SET foreign_key_checks = 1;
            DELETE FROM branch;
            INSERT INTO branch VALUES ('ber', 'Berlin'), ('osl', 'Oslo');
            INSERT INTO account VALUES
              (1, 'ann', 'ber', 91827001.50, 91827004, 91827006, 1.2345678, 0.1, X'00FF27', '2020-02-29',
                '2021-03-04 05:06:07.000008', '12:00:00.5', 18446744073709551615, 1, 0),
              (2, 'bob', 'ber', 91827002.25, -91827005, 91827007, 16777216, 1e300, '', '1999-12-31',
                '2000-01-01', '00:00:01', 0, 0, 0),
              (3, 'cyé', 'osl', 91827003.00, NULL, 91827008, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0);
            INSERT INTO posting (account, amount, quantity) VALUES
            """
            + IntStream.range(0, 240)
                    .mapToObj(n -> "(%d, %d, %d)".formatted(1 + n % 2, AMOUNTS.get(n * 7 % 20), n % 5 - 1))
                    .collect(Collectors.joining(", "));

    static Books of(Engine engine) throws Exception {
        String tables = Files.readString(SCRIPTS.resolve("books.sql"));
        return new Books(
                engine, Twins.of(engine, "books", tables, "account: balance, credit, points", "posting: amount"));
    }

    Stage stage() {
        return twins.stage();
    }

    Endpoint proxied(boolean localSums) {
        return Endpoint.proxied(engine, twins, localSums);
    }

    Endpoint plain() {
        return Endpoint.plain(engine, twins);
    }

    /** Puts the first rows back, in new files. */
    void refill(Endpoint at) throws SQLException {
        try (Connection connection = at.connect("mysql?allowMultiQueries=true");
                Statement statement = connection.createStatement()) {
            statement.execute(ROWS);
        }
    }

    /** How many of the marked amounts the table's file has, once all its pages are written. */
    long marksInFile(Endpoint at, String table) throws SQLException, IOException {
        Path file =
                stage().sandbox().database().dataFolder().resolve(at.database()).resolve(table + ".ibd");
        try (Connection connection = Stage.connect(stage().port(), at.database(), "mysql");
                Statement statement = connection.createStatement()) {
            statement.execute("FLUSH TABLES " + table + " FOR EXPORT");
            long marks = Marks.stored(file, AMOUNTS, stage().keys());
            statement.execute("UNLOCK TABLES");
            return marks;
        }
    }
}
