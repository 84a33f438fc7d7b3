package hermes.client.jdbc;

import java.util.List;

/** The settings that decide what a statement means, and that the server keeps with a view or a trigger made by it. */
public record Dialect(String mode, String charset, String collation) {
    /** For SQL as the server prints it. A rebuild in it keeps every value that a table has, or fails. */
    public static final Dialect DEFAULT = new Dialect(
            "STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION,ALLOW_INVALID_DATES,NO_AUTO_VALUE_ON_ZERO", "utf8mb4", "");

    public boolean hasMode(String name) {
        return List.of(mode.split(",", -1)).contains(name);
    }

    List<Setting> settings(String statement) {
        Setting modes = Setting.fixed(Setting.MODE, mode);
        if (collation.isEmpty()) {
            return List.of(modes);
        }
        // The driver goes on sending its own encoding, which only ASCII has in common with the others.
        boolean same = charset.startsWith("utf8") || statement.chars().allMatch(character -> character < 0x80);
        return List.of(
                modes,
                new Setting("character_set_client", found -> same ? charset : found),
                Setting.fixed("collation_connection", collation));
    }
}
