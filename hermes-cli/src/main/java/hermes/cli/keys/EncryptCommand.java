package hermes.cli.keys;

import hermes.HermesException;
import hermes.cli.console.Output;
import hermes.cli.console.Subcommand;
import hermes.cli.options.KeyOptions;
import hermes.client.Keys;
import hermes.core.pack.Amount;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "encrypt",
        header = "Encrypt numbers, and print them as base64 scalars.",
        description = "Needs only the public key. Without VALUE it reads one number a line from standard"
                + " input, which other users cannot see; NULL stays NULL.")
final class EncryptCommand extends Subcommand {
    @Parameters(paramLabel = "VALUE", description = "A number such as 1200 or -12.50.")
    private List<String> values = new ArrayList<>();

    @Option(
            names = "--scale",
            paramLabel = "N",
            description = "The number of decimals; by default as many as are written, which the server sees. To"
                    + " go into a pack, a"
                    + " scalar needs the pack's.")
    private @Nullable Integer scale;

    @Option(names = "--factor", description = "Make factors, for HERMES_MUL_BFV.")
    private boolean factor;

    @Option(names = "--pack", description = "Make one pack of all the numbers.")
    private boolean pack;

    @Mixin
    private KeyOptions keyOptions;

    private final List<BigDecimal> packed = new ArrayList<>();

    @Override
    protected void run() throws IOException {
        if (factor && pack) {
            throw wrongCall("Give --factor or --pack, not both");
        }
        Keys keys = keyOptions.writer().get(0);
        if (!values.isEmpty()) {
            note("a value in an argument shows in ps and in the shell's history; without VALUE, numbers"
                    + " come from standard input");
        }
        if (scale == null && !pack) {
            note("each ciphertext shows how many decimals its number was written with; give one --scale"
                    + " N for all to hide that");
        }
        for (int i = 0; i < values.size(); i++) {
            take(keys, values.get(i), "value " + (i + 1));
        }
        if (values.isEmpty()) {
            Lines lines = new Lines(System.in);
            long expected = 1;
            for (String line = lines.next(); line != null; line = lines.next(), expected++) {
                // To skip it would shift every later ciphertext to another line than its number's.
                if (!pack && lines.number() != expected) {
                    throw HermesException.of("line %d is empty; write NULL there, or take it out", expected);
                }
                take(keys, line, "line " + lines.number());
            }
        }
        if (pack) {
            print(keys.encryptPack(
                    packed,
                    scale != null
                            ? scale
                            : packed.stream().mapToInt(BigDecimal::scale).max().orElse(0)));
        }
    }

    private void take(Keys keys, String text, String place) {
        if (text.strip().equals("NULL")) {
            if (!pack) {
                out().println("NULL");
            }
            return;
        }
        BigDecimal number;
        try {
            BigDecimal written = new BigDecimal(text.strip());
            number = (scale == null ? Amount.of(written) : Amount.of(written, scale)).toBigDecimal();
        } catch (NumberFormatException e) {
            throw HermesException.of("%s is not a number; write digits, with a point before any decimals", place);
        } catch (HermesException e) {
            throw new HermesException(place + ": " + e.getMessage(), e);
        }
        if (pack) {
            packed.add(number);
        } else {
            print(factor ? keys.encryptFactor(number) : keys.encryptScalar(number));
        }
    }

    private void print(byte[] ciphertext) {
        out().println(Base64.getEncoder().encodeToString(ciphertext));
        if (out().checkError()) {
            throw Output.unwritable();
        }
    }
}
