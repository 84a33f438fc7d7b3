package hermes.csv;

/**
 * How a file's characters divide into cells.
 *
 * @param quotes whether double quotes enclose cells
 * @param lineBreak what ends the first line
 */
record Dialect(char separator, boolean quotes, String lineBreak) {}
