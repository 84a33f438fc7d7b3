package hermes.sql.twin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import hermes.HermesException;
import hermes.client.keys.KeyChain;
import hermes.core.cell.Cell;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Marked amounts. Every amount in a test of secrecy starts with the digits {@link #START}, and has at most three more
 * before its point.
 */
public final class Marks {
    public static final String START = "91827";

    /** A cell or a pack is sent in hexadecimal, and holds any five digits now and then. */
    private static final Pattern CELL = Pattern.compile("(?i)X'c1[0-9a-f]{94}'|X'8948524d[0-9a-f]*+'");

    /** What is random in a login: the proof of the password, and the client's process id. */
    private static final Pattern LOGIN =
            Pattern.compile("(?s)(app\\x00\\x14|\\x14\\x00\\x00\\x03).{20}|\\x04_pid[\\x01-\\x09]\\d+");

    /** So do a catalogue entry's MAC, and in hexadecimal its time and its id. */
    private static final Pattern ENTRY =
            Pattern.compile("(?i)X'[0-9a-f]{64}'|20(?:3\\d){13}0a|20(?:[36][0-9]|2d){36}20");

    private static final List<String> DIGITS =
            List.of(START, "9.1827", HexFormat.of().formatHex(START.getBytes(ISO_8859_1)));

    private Marks() {}

    /**
     * The marks among bytes that were sent: as digits, which a bound DECIMAL is too, as their hexadecimal, and as a
     * bound integer, FLOAT or DOUBLE of either sign.
     */
    public static List<String> sent(String bytes) {
        String text = LOGIN.matcher(
                        ENTRY.matcher(CELL.matcher(bytes).replaceAll("<cell>")).replaceAll("<entry>"))
                .replaceAll("<login>");
        List<String> found = new ArrayList<>();
        for (String digits : DIGITS) {
            for (int at = text.indexOf(digits); at >= 0; at = text.indexOf(digits, at + 1)) {
                found.add(text.substring(Math.max(0, at - 60), Math.min(text.length(), at + 25)));
            }
        }
        ByteBuffer buffer = ByteBuffer.wrap(text.getBytes(ISO_8859_1)).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i + Integer.BYTES <= buffer.limit(); i++) {
            if (isMarked(buffer.getInt(i))
                    || isMarked(buffer.getFloat(i))
                    || (i + Double.BYTES <= buffer.limit() && isMarked(buffer.getDouble(i)))) {
                found.add("a number in binary at " + i);
            }
        }
        return found;
    }

    /**
     * How many of these amounts a table's file has, with either sign: as digits, or as InnoDB stores an INT, a BIGINT,
     * a DECIMAL's whole part or a DOUBLE. Cells are left out, since they hold any four bytes now and then.
     */
    public static long stored(Path file, List<Integer> amounts, KeyChain keys) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        for (int i = 0; i + Cell.BYTES <= bytes.length; i++) {
            if (bytes[i] == Cell.MARK && isAuthentic(Arrays.copyOfRange(bytes, i, i + Cell.BYTES), keys)) {
                Arrays.fill(bytes, i, i + Cell.BYTES, (byte) 0);
            }
        }
        // Most of a file is empty, and no form has more than four zeros in a row.
        String text = new String(bytes, ISO_8859_1).replaceAll("\\x00{9,}", "\0".repeat(8));
        return amounts.stream()
                .filter(amount -> forms(amount).stream().anyMatch(text::contains))
                .count();
    }

    private static List<String> forms(int amount) {
        List<String> forms = new ArrayList<>(List.of(Integer.toString(amount)));
        // A negative DECIMAL has its bits inverted, and the first bit of a signed column is inverted too.
        IntStream.of(amount, -amount, ~amount)
                .flatMap(bits -> IntStream.of(bits, bits ^ Integer.MIN_VALUE))
                .forEach(bits ->
                        forms.add(text(ByteBuffer.allocate(Integer.BYTES).putInt(bits))));
        for (double real : new double[] {amount, -amount}) {
            forms.add(text(ByteBuffer.allocate(Double.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putDouble(real)));
        }
        return forms;
    }

    private static boolean isAuthentic(byte[] cell, KeyChain keys) {
        try {
            keys.decrypt(Cell.of(cell));
            return true;
        } catch (HermesException e) {
            return false;
        }
    }

    private static boolean isMarked(double number) {
        return Math.abs(number) >= 91_827_000 && Math.abs(number) < 91_828_000;
    }

    private static String text(ByteBuffer bytes) {
        return new String(bytes.array(), ISO_8859_1);
    }
}
