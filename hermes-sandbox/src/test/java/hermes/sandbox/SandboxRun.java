package hermes.sandbox;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;

/** A program that starts a sandbox in a folder, on an engine, and runs it until a signal or the end of its input. */
final class SandboxRun {
    private SandboxRun() {}

    public static void main(String[] arguments) throws IOException, SQLException {
        Sandbox.Builder builder = Sandbox.in(Path.of(arguments[0]))
                .engine(Engine.valueOf(arguments[1]))
                .serviceOptions("--no-warm-up");
        try (Sandbox sandbox = builder.start()) {
            System.out.println("ready in " + sandbox.folder());
            System.in.readAllBytes();
        }
    }
}
