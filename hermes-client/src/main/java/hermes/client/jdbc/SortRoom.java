package hermes.client.jdbc;

import java.util.List;

/**
 * What the server needs to sort by the whole of some text keys. It reads only {@code max_sort_length} bytes of each,
 * and says nothing of the rest.
 */
public record SortRoom(long keyBytes, long bufferBytes) {
    /** A character has up to eight weights of two bytes, on each of a collation's three levels. */
    private static final int BYTES_A_CHARACTER = 64;

    /** The servers merge 15 runs at once, and need a key of each in the buffer. */
    private static final int KEYS_IN_BUFFER = 20;

    /** For keys of these lengths, in characters. */
    public static SortRoom of(List<Integer> lengths) {
        long longest = lengths.stream().mapToLong(Integer::longValue).max().orElse(0);
        long all = lengths.stream().mapToLong(Integer::longValue).sum();
        return new SortRoom(longest * BYTES_A_CHARACTER, all * BYTES_A_CHARACTER * KEYS_IN_BUFFER);
    }
}
