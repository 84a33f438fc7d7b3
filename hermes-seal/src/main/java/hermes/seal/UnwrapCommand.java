package hermes.seal;

import hermes.core.format.Form;
import hermes.core.format.ValueFormat;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code hermes seal unwrap}. */
@Command(
        name = "unwrap",
        description = {
            "Turn Hermes values into SEAL ciphertexts. Needs no key.",
            "Reads one base64 value a line, and prints a line of JSON for each."
        })
final class UnwrapCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Lines.forEach(System.in, line -> Lines.print(spec, line.equals("NULL") ? "null" : json(line)));
    }

    private static String json(String line) {
        // TO_BASE64 breaks its lines, and the mysql client prints each break as a backslash and an n.
        byte[] text = line.replace("\\n", "").getBytes(StandardCharsets.ISO_8859_1);
        return ValueJson.of(ValueFormat.read(Form.toBinary(ByteBuffer.wrap(text))))
                .toString();
    }
}
