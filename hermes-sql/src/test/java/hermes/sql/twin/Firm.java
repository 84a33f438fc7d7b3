package hermes.sql.twin;

import hermes.sandbox.Engine;
import java.nio.file.Files;
import java.nio.file.Path;

/** The database that most tests share. Whoever changes its rows rolls that back. */
public final class Firm {
    private Firm() {}

    public static Twins of(Engine engine) throws Exception {
        return Twins.of(
                engine,
                "firm",
                Files.readString(script("firm")),
                "staff: salary, bonus",
                "item: price",
                "tree: worth",
                "odd: amount, huge");
    }

    public static Path script(String name) {
        return Path.of("src/test/sql", name + ".sql");
    }
}
