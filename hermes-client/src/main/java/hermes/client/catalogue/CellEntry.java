package hermes.client.catalogue;

import hermes.HermesException;
import hermes.client.Column;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the owner has declared of a table of cells, as docs/cells.md specifies it.
 *
 * @param generation larger in each later entry for this name
 * @param keyId the key of new cells, and of the entry's own MAC
 * @param oldKeyId the key of the other cells, while the table changes keys
 * @param key the column that identifies a row, unless rows are numbered
 */
public record CellEntry(
        String table,
        long generation,
        String keyId,
        @Nullable String oldKeyId,
        @Nullable String key,
        List<Column.Encrypted> columns) {
    private static final String START = "hermes cells 1";

    /** The time serves to order the entries of a table that was dropped and made anew. */
    public static CellEntry first(String table, String keyId, @Nullable String key, List<Column.Encrypted> columns) {
        return new CellEntry(table, System.currentTimeMillis(), keyId, null, key, columns);
    }

    public CellEntry withKeys(String newKeyId, @Nullable String formerKeyId) {
        return new CellEntry(
                table, Math.max(generation + 1, System.currentTimeMillis()), newKeyId, formerKeyId, key, columns);
    }

    /** For bytes whose MAC is right, or that come from the owner's own folder. */
    static CellEntry parse(byte[] bytes) {
        List<String> lines =
                new String(bytes, StandardCharsets.US_ASCII).lines().toList();
        if (lines.isEmpty() || !lines.get(0).equals(START)) {
            throw new HermesException("the catalogue entry is damaged, or from a newer Hermes; upgrade it");
        }
        Map<String, String> fields = new HashMap<>();
        List<Column.Encrypted> columns = new ArrayList<>();
        for (String line : lines.subList(1, lines.size())) {
            List<String> words = Stream.of(line.split(" ", -1))
                    .map(word -> URLDecoder.decode(word, StandardCharsets.UTF_8))
                    .toList();
            if (words.size() == 3 && words.get(0).equals("column")) {
                columns.add(new Column.Encrypted(words.get(1), Integer.parseInt(words.get(2))));
            } else if (words.size() == 2) {
                fields.put(words.get(0), words.get(1));
            }
        }
        CellEntry entry = new CellEntry(
                fields.getOrDefault("table", ""),
                Long.parseLong(fields.getOrDefault("generation", "0")),
                fields.getOrDefault("key-id", ""),
                fields.get("old-key-id"),
                fields.get("key"),
                List.copyOf(columns));
        // What a later release adds may matter, and must not be passed over.
        if (!Arrays.equals(entry.bytes(), bytes)) {
            throw new HermesException("the catalogue entry is damaged, or from a newer Hermes; upgrade it");
        }
        return entry;
    }

    byte[] bytes() {
        List<String> lines =
                new ArrayList<>(List.of(START, "table " + word(table), "generation " + generation, "key-id " + keyId));
        if (oldKeyId != null) {
            lines.add("old-key-id " + oldKeyId);
        }
        if (key != null) {
            lines.add("key " + word(key));
        }
        columns.forEach(column -> lines.add("column " + word(column.name()) + " " + column.scale()));
        return (String.join("\n", lines) + "\n").getBytes(StandardCharsets.US_ASCII);
    }

    private static String word(String name) {
        return URLEncoder.encode(name, StandardCharsets.UTF_8);
    }
}
