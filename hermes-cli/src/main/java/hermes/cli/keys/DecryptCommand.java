package hermes.cli.keys;

import hermes.HermesException;
import hermes.cli.console.Subcommand;
import hermes.cli.options.KeyOptions;
import hermes.client.keys.KeyChain;
import hermes.core.format.CellFormat;
import hermes.core.format.Form;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "decrypt",
        header = "Decrypt ciphertexts from standard input, one a line.",
        description = {
            "A pack gives its values, separated by commas. It takes what the mysql client prints:"
                    + " base64, hexadecimal or binary."
                    + " A header is skipped; NULL and the other columns of a line stay as they are."
        })
final class DecryptCommand extends Subcommand {
    /**
     * Longer than the names and keys that stand beside a ciphertext, so that a damaged one is not passed on as text.
     */
    private static final int MAX_PLAIN_CELL = 10_000;

    private static final Pattern HEX_CELL = Pattern.compile("(?i)c1\\p{XDigit}{94}");

    @Option(names = "--sum", description = "Print a pack's sum, not its values.")
    private boolean sum;

    @Mixin
    private KeyOptions keyOptions;

    @Override
    protected void run() throws IOException {
        KeyChain keys = keyOptions.chain();
        Lines lines = new Lines(System.in);
        String line = lines.next();
        if (line != null && !hasCiphertext(line)) {
            line = lines.next();
            if (line == null) {
                throw new HermesException("the input is no Hermes ciphertext, or its start is damaged");
            }
            err().println("The first line holds no ciphertext, and is skipped as a header.");
        }
        for (; line != null; line = lines.next()) {
            try {
                if (!hasCiphertext(line)) {
                    throw new HermesException("this is no Hermes ciphertext, or its start is damaged");
                }
                out().println(Arrays.stream(line.split("\t", -1))
                        .map(cell ->
                                isCiphertext(cell) ? decrypt(keys, cell) : lines.text(cell.replaceFirst("\r$", "")))
                        .collect(Collectors.joining("\t")));
            } catch (HermesException e) {
                throw new HermesException("line " + lines.number() + ": " + e.getMessage(), e);
            }
        }
    }

    private static boolean hasCiphertext(String line) {
        return Arrays.stream(line.split("\t")).anyMatch(cell -> cell.strip().equals("NULL") || isCiphertext(cell));
    }

    private static boolean isCiphertext(String cell) {
        if (cell.length() > MAX_PLAIN_CELL) {
            return true;
        }
        ByteBuffer bytes = ByteBuffer.wrap(bytes(cell));
        return Form.recognises(bytes) || CellFormat.recognises(bytes);
    }

    private String decrypt(KeyChain keys, String cell) {
        List<BigDecimal> numbers = sum ? List.of(keys.decrypt(bytes(cell))) : keys.decryptValues(bytes(cell));
        return numbers.stream().map(BigDecimal::toPlainString).collect(Collectors.joining(","));
    }

    /** Undoes the mysql client's hexadecimal, or its backslashes. */
    private static byte[] bytes(String cell) {
        String hex = cell.strip().replaceFirst("^0x", "");
        if (hex.regionMatches(true, 0, "8948524d", 0, 8)
                || HEX_CELL.matcher(hex).matches()) {
            try {
                return HexFormat.of().parseHex(hex);
            } catch (IllegalArgumentException e) {
                throw new HermesException("the ciphertext is cut short or damaged: it is not valid hexadecimal");
            }
        }
        StringBuilder text = new StringBuilder(cell.length());
        String source = cell.stripLeading();
        for (int i = 0; i < source.length(); i++) {
            int escape =
                    source.charAt(i) == '\\' && i + 1 < source.length() ? "0nt\\".indexOf(source.charAt(i + 1)) : -1;
            text.append(escape < 0 ? source.charAt(i) : "\0\n\t\\".charAt(escape));
            i += escape < 0 ? 0 : 1;
        }
        byte[] bytes = text.toString().getBytes(StandardCharsets.ISO_8859_1);
        // A cell has one length in each form, so a CR beyond that is the line's and not its own.
        ByteBuffer shorter = ByteBuffer.wrap(bytes, 0, Math.max(0, bytes.length - 1));
        return source.endsWith("\r") && !Form.recognises(shorter) && CellFormat.recognises(shorter)
                ? Arrays.copyOf(bytes, bytes.length - 1)
                : bytes;
    }
}
