package hermes.sql.twin;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Marked amounts. Every amount in a test of secrecy starts with the digits {@link #START}, and has at most three more
 * before its point.
 */
public final class Marks {
    public static final String START = "91827";

    /** A cell is sent in hexadecimal, and holds any five digits now and then. */
    private static final Pattern CELL = Pattern.compile("(?i)X'c1[0-9a-f]{94}'");

    private static final Pattern AS_TEXT = Pattern.compile(".{0,60}(" + START + "|9\\.1827|"
            + HexFormat.of().formatHex(START.getBytes(StandardCharsets.US_ASCII)) + ").{0,20}");

    private Marks() {}

    /** The marks among bytes that were sent: as digits, as their hexadecimal, and as a bound integer or DOUBLE. */
    public static List<String> sent(String bytes) {
        String text = CELL.matcher(bytes).replaceAll("<cell>");
        List<String> found = new ArrayList<>();
        if (text.contains(START) || text.contains("9.1827") || text.contains("3931383237")) {
            AS_TEXT.matcher(text).results().forEach(match -> found.add(match.group()));
        }
        ByteBuffer buffer =
                ByteBuffer.wrap(text.getBytes(StandardCharsets.ISO_8859_1)).order(java.nio.ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i + Integer.BYTES <= buffer.limit(); i++) {
            if (isMarked(buffer.getInt(i)) || (i + Double.BYTES <= buffer.limit() && isMarked(buffer.getDouble(i)))) {
                found.add("a number in binary at " + i);
            }
        }
        return found;
    }

    /** How many of these amounts a table's file has, as InnoDB stores an INT, a BIGINT or a DECIMAL's whole part. */
    public static long stored(Path file, List<Integer> amounts) throws IOException {
        String bytes = new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1);
        return amounts.stream()
                .filter(amount ->
                        bytes.contains(bigEndian(amount)) || bytes.contains(bigEndian(amount | Integer.MIN_VALUE)))
                .count();
    }

    private static boolean isMarked(double number) {
        return number >= 91_827_000 && number < 91_828_000;
    }

    private static String bigEndian(int number) {
        return new String(ByteBuffer.allocate(Integer.BYTES).putInt(number).array(), StandardCharsets.ISO_8859_1);
    }
}
