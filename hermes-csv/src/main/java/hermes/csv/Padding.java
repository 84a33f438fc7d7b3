package hermes.csv;

/** The invisible characters that files carry around a cell. */
final class Padding {
    private static final char ZERO_WIDTH_SPACE = 0x200B;
    private static final char BYTE_ORDER_MARK = 0xFEFF;
    private static final char DOS_END_OF_FILE = 0x1A;

    private Padding() {}

    static boolean includes(char c) {
        if (c > ' ' && c < 0x80) {
            return false;
        }
        return Character.isWhitespace(c)
                || Character.isSpaceChar(c)
                || c == ZERO_WIDTH_SPACE
                || c == BYTE_ORDER_MARK
                || c == DOS_END_OF_FILE;
    }

    static String strip(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && includes(text.charAt(start))) {
            start++;
        }
        while (start < end && includes(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }
}
