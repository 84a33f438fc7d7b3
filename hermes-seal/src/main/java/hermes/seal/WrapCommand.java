package hermes.seal;

import hermes.HermesException;
import hermes.core.bfv.Ciphertext;
import hermes.core.format.ValueFormat;
import hermes.core.keys.KeyFolder;
import hermes.core.keys.Passphrase;
import hermes.core.pack.Amount;
import hermes.core.pack.Factor;
import hermes.core.pack.KeyId;
import hermes.core.pack.Pack;
import hermes.core.pack.ParameterSet;
import hermes.core.pack.Scalar;
import hermes.core.pack.Unpacker;
import hermes.core.pack.Value;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code hermes seal wrap}. */
@Command(
        name = "wrap",
        description = {
            "Turn freshly encrypted SEAL ciphertexts into Hermes values.",
            "Reads one base64 ciphertext a line. All lines make one pack, or each line a scalar or a factor."
        })
final class WrapCommand implements Runnable {
    private static final List<String> KINDS = List.of("pack", "scalar", "factor");

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "KIND", description = "pack, scalar or factor.")
    private String kind;

    @Option(
            names = "--keys",
            paramLabel = "DIR",
            required = true,
            defaultValue = "${env:HERMES_KEYS}",
            description = "The key folder (default: HERMES_KEYS). If it has the secret key, each value is checked.")
    private Path keys;

    @Option(names = "--scale", paramLabel = "S", description = "The number of decimals (default: 0).")
    private int scale;

    @Option(names = "--count", paramLabel = "N", description = "The number of values in the pack.")
    private @Nullable Integer count;

    @Override
    public void run() {
        if (!KINDS.contains(kind)) {
            throw new ParameterException(spec.commandLine(), "KIND must be pack, scalar or factor");
        }
        if (kind.equals("pack") ? count == null : count != null) {
            throw new ParameterException(spec.commandLine(), "a pack needs --count, and only a pack takes it");
        }
        Amount.requireScale(scale);
        KeyFolder folder = new KeyFolder(keys);
        KeyId id = folder.readPublicKey().id();
        Unpacker owner = Files.exists(folder.secretFile())
                ? new Unpacker(id, folder.readSecretKey(id, () -> Passphrase.ask(folder.secretFile())))
                : null;
        if (owner == null) {
            note("Without the secret key, only the form of the input is checked.");
        }
        if (count != null) {
            Pack pack = pack(id, count);
            print(pack, owner);
            if (owner != null && count > 0 && owner.values(pack).get(count - 1).signum() == 0) {
                note("The pack ends in a zero. So does one whose --count is too large.");
            }
            return;
        }
        Lines.forEach(System.in, line -> {
            Ciphertext ciphertext = ciphertext(id, line);
            print(
                    kind.equals("scalar") ? new Scalar(id, scale, ciphertext) : new Factor(id, scale, 1, 1, ciphertext),
                    owner);
        });
    }

    private Pack pack(KeyId id, int values) {
        ParameterSet set = id.parameters();
        if (values < 0 || values > set.maxValues()) {
            throw HermesException.of("a pack holds from 0 to %d values; spread more over several", set.maxValues());
        }
        int needed = (values + set.capacity() - 1) / set.capacity();
        String rule = String.format(
                Locale.ROOT, "--count %d needs %d ciphertexts of up to %d values", values, needed, set.capacity());
        List<Pack.Segment> segments = new ArrayList<>();
        Lines.forEach(System.in, line -> {
            if (segments.size() == needed) {
                throw new HermesException(rule + ", and there are more");
            }
            int used = Math.min(set.capacity(), values - segments.size() * set.capacity());
            segments.add(new Pack.Segment(used, ciphertext(id, line).packed()));
        });
        if (segments.size() < needed) {
            throw new HermesException(rule + ", and standard input has " + segments.size());
        }
        return Pack.ordered(id, scale, 1, segments, null);
    }

    private static Ciphertext ciphertext(KeyId id, String line) {
        return new SealReader(id.parameters())
                .freshCiphertext(new ByteArrayInputStream(line.getBytes(StandardCharsets.ISO_8859_1)));
    }

    private void print(Value value, @Nullable Unpacker owner) {
        if (owner != null) {
            try {
                owner.sum(value);
            } catch (HermesException e) {
                throw new HermesException(
                        "the input does not decrypt as a " + kind + ": it is not fresh, is under another key, or its"
                                + " slots do not fit the kind or the count",
                        e);
            }
        }
        Lines.print(spec, Base64.getEncoder().encodeToString(ValueFormat.write(value)));
    }

    private void note(String text) {
        spec.commandLine().getErr().println(text);
        spec.commandLine().getErr().flush();
    }
}
