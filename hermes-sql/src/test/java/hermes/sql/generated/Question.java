package hermes.sql.generated;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A statement, and what SQL says of its answer.
 *
 * @param text with braces around each number that may be a parameter, and brackets around each quotient
 * @param ordered the outputs whose order is certain
 * @param file what LOAD DATA is sent
 * @param written the table that it changes, or null for a read
 */
record Question(String text, List<Value> outputs, List<Integer> ordered, String written, Manner manner, String file) {
    private static final Pattern PARAMETER = Pattern.compile("\\{([^}]*)}");

    enum Manner {
        TEXT,
        PREPARED,
        /** As text, and once more on other amounts. */
        WATCHED
    }

    boolean prepared() {
        return manner == Manner.PREPARED;
    }

    boolean watched() {
        return manner == Manner.WATCHED && written == null;
    }

    static String withoutParameters(String text) {
        return PARAMETER.matcher(text).replaceAll("$1");
    }

    /** For people, and to be sent if it is not prepared. */
    String sql() {
        return prepared() ? "/* prepared, with {parameters} */ " + bare() : withoutParameters(bare());
    }

    private String bare() {
        return text.replace("[", "").replace("]", "");
    }

    Question withoutHiddenDigits() {
        return reworded(text.replace("[", "ROUND(").replace("]", ", 2)"));
    }

    @Override
    public String toString() {
        return sql() + (file.isEmpty() ? "" : " /* " + file.replace("\n", "\\n") + " */");
    }

    String withMarkers() {
        return PARAMETER.matcher(bare()).replaceAll("?");
    }

    List<String> parameters() {
        return PARAMETER.matcher(text).results().map(found -> found.group(1)).toList();
    }

    /** Without its last ORDER BY and LIMIT. */
    Question unordered() {
        int depth = 0;
        for (int i = 0; i < text.length(); i++) {
            depth += text.charAt(i) == '(' ? 1 : text.charAt(i) == ')' ? -1 : 0;
            if (depth == 0 && text.startsWith(" ORDER BY ", i)) {
                return new Question(text.substring(0, i), outputs, List.of(), written, manner, file);
            }
        }
        return this;
    }

    /** With its common table expression written out at each use. */
    Question withoutWith() {
        String head = "WITH w AS ";
        int end = head.length();
        for (int depth = 0; text.startsWith(head) && (end == head.length() || depth > 0); end++) {
            depth += text.charAt(end) == '(' ? 1 : text.charAt(end) == ')' ? -1 : 0;
        }
        return text.startsWith(head)
                ? reworded(text.substring(end + 1).replace(" w t", " " + text.substring(head.length(), end) + " t"))
                : this;
    }

    Question reworded(String other) {
        return new Question(other, outputs, ordered, written, manner, file);
    }
}
