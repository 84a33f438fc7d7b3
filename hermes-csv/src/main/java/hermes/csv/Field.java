package hermes.csv;

import hermes.HermesException;

/** A named position in the rows. Every message about a cell is made here, so that none quotes a secret. */
record Field(String name, int index, boolean secret) {
    private static final int LONGEST_QUOTE = 40;

    /** A cell that is remembered for a message. */
    record Cell(long line, String text) {}

    String describe(Cell cell, String predicate) {
        return "line " + cell.line() + ", column " + name + ": " + (secret ? "the cell" : quote(cell.text())) + " "
                + predicate;
    }

    HermesException error(Cell cell, String predicate) {
        return new HermesException(describe(cell, predicate));
    }

    /** The end of a list of remedies: to keep the cells as they are written, which an encrypted column cannot. */
    String orAsText() {
        return secret ? "" : ", or pass --type " + name + "=text";
    }

    /** The start of a text's first line: further lines may be other rows, swallowed by a stray quote. */
    static String quote(String text) {
        StringBuilder shown = new StringBuilder();
        text.codePoints()
                .limit(LONGEST_QUOTE)
                .takeWhile(c -> !Character.isISOControl(c))
                .forEach(shown::appendCodePoint);
        return "\"" + shown + (shown.length() < text.length() ? "...\"" : "\"");
    }
}
