package hermes.cli.trial;

import hermes.cli.console.Subcommand;
import hermes.sandbox.Engine;
import hermes.sandbox.Sandbox;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        header = "Sum and edit encrypted TPC-H data on a throwaway, keyless MySQL.",
        description = "Every encrypted answer is compared with MySQL's plaintext one; any difference is a failure.")
final class DemoCommand extends Subcommand {
    @Option(names = "--scale", paramLabel = "FACTOR", description = "TPC-H's scale factor, from 0.01; by default 0.1.")
    private double scale = 0.1;

    @Option(names = "--engine", description = "${COMPLETION-CANDIDATES}. By default mysql, if it can be had.")
    private @Nullable Engine engine;

    @Override
    protected void run() throws IOException, SQLException {
        if (!(scale >= 0.01 && scale <= 100)) {
            throw wrongCall("The scale must be from 0.01 to 100");
        }
        try (Sandbox sandbox = Sandbox.throwaway()
                        .engine(engine)
                        .progress(err()::println)
                        .start();
                Connection connection = sandbox.dataSource().getConnection()) {
            new Demo(sandbox, connection, out(), err()).run(scale);
        }
    }
}
