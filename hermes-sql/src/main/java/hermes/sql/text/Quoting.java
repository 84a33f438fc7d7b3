package hermes.sql.text;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Names and values as SQL. */
public final class Quoting {
    private Quoting() {}

    public static String name(String name) {
        return "`" + name.replace("`", "``") + "`";
    }

    public static String name(String qualifier, String name) {
        return name(qualifier) + "." + name(name);
    }

    /**
     * A literal in the session's character set.
     *
     * @param backslashEscapes false under NO_BACKSLASH_ESCAPES
     */
    public static String string(String text, boolean backslashEscapes) {
        return "'" + (backslashEscapes ? text.replace("\\", "\\\\") : text).replace("'", "''") + "'";
    }

    /** A literal that means the same in every mode and character set. */
    public static String unicode(String text) {
        return "_utf8mb4 " + hex(text.getBytes(StandardCharsets.UTF_8));
    }

    public static String hex(byte[] bytes) {
        return "X'" + HexFormat.of().formatHex(bytes) + "'";
    }
}
