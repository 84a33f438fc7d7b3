package hermes.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import hermes.HermesException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A file's character set, and the length of its byte-order mark. Only Unicode shows itself; a code page is given. */
record Encoding(Charset charset, int markBytes) {
    static final int HEAD_BYTES = 4096;

    /** UTF-32LE comes before UTF-16LE, whose mark begins its own. */
    private static final List<Charset> MARKED =
            List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

    private static final Map<String, String> SIGNATURES = Map.of(
            "PK\003\004", "a workbook (.xlsx, .ods) or a zip archive. Save the sheet as CSV, or unpack the archive",
            "\320\317\021\340", "an Excel workbook (.xls). Save the sheet as CSV",
            "\037\213", "compressed with gzip. Unpack it, or pipe it through zcat and load -",
            "%PDF-", "a PDF document. Export the table as CSV");

    static Encoding detect(byte[] head, @Nullable Charset given) {
        String start = new String(head, ISO_8859_1);
        for (Charset charset : MARKED) {
            byte[] mark = "\uFEFF".getBytes(charset);
            if (start.startsWith(new String(mark, ISO_8859_1))) {
                return new Encoding(charset, mark.length);
            }
        }
        SIGNATURES.forEach((signature, description) -> {
            if (start.startsWith(signature)) {
                throw new HermesException("this file is " + description);
            }
        });
        // In UTF-16, every digit, separator and line break has a zero byte, and always on the same side.
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        int most = Math.max(zeros[0], zeros[1]);
        if (most > 4 * Math.min(zeros[0], zeros[1]) && most > 1 + head.length / 50) {
            return new Encoding(most == zeros[0] ? UTF_16BE : UTF_16LE, 0);
        }
        if (most > 1 && given == null) {
            throw new HermesException("this is a binary file, not CSV or TSV. If it is text, pass --encoding");
        }
        return new Encoding(given == null ? UTF_8 : given, 0);
    }
}
