package hermes.client.catalogue;

import hermes.HermesException;
import hermes.client.jdbc.Dialect;
import java.math.BigDecimal;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The bytes of a {@link CellEntry}: lines of words, each URL-encoded, and lists of them parted by commas. */
final class EntryFormat {
    private static final String START = "hermes cells 1";

    /** What the lines start with that hold once a change has happened. */
    private static final String THEN = "then-";

    private final List<String> lines;

    private EntryFormat(byte[] bytes) {
        lines = new String(bytes, StandardCharsets.US_ASCII).lines().toList();
    }

    static CellEntry read(byte[] bytes) {
        String unreadable = "the catalogue entry is damaged, or from a newer Hermes; upgrade it";
        CellEntry entry;
        try {
            entry = new EntryFormat(bytes).entry();
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new HermesException(unreadable, e);
        }
        // What a later release adds may matter, and must not be passed over.
        if (!Arrays.equals(write(entry), bytes)) {
            throw new HermesException(unreadable);
        }
        return entry;
    }

    static byte[] write(CellEntry entry) {
        StringBuilder out = new StringBuilder(START + "\n");
        line(out, "table", entry.table(), entry.database(), entry.id(), lower(entry.origin()));
        line(out, "generation", entry.generation());
        line(out, "key-id", entry.keyId());
        if (entry.oldKeyId() != null) {
            line(out, "old-key-id", entry.oldKeyId());
        }
        write(out, "", entry.key(), entry.declared());
        CellEntry.Change change = entry.change();
        if (change != null) {
            Sign s = change.sign();
            line(out, "changing", s.database(), s.name(), s.column(), s.comment(), s.comes());
            write(out, THEN, change.key(), change.declared());
        }
        CellEntry.Move move = entry.move();
        if (move != null) {
            line(out, "moving", move.encrypting() ? "protect" : "unprotect", move.columns());
            for (CellEntry.Trigger t : move.triggers()) {
                Dialect d = t.dialect();
                line(out, "trigger", t.name(), t.statement(), d.mode(), d.charset(), d.collation(), t.lost());
            }
        }
        return out.toString().getBytes(StandardCharsets.US_ASCII);
    }

    private static void write(StringBuilder out, String prefix, List<String> key, Declared declared) {
        line(out, prefix + "key", key);
        for (Declared.Secret c : declared.columns()) {
            String value = c.defaultValue() == null ? "" : c.defaultValue().toPlainString();
            line(out, prefix + "column", c.name(), c.scale(), c.type(), c.nullable(), c.visible(), value, c.comment());
        }
        for (Declared.Computed c : declared.computed()) {
            line(
                    out,
                    prefix + "generated",
                    c.name(),
                    c.type(),
                    c.nullable(),
                    c.visible(),
                    c.virtual(),
                    c.expression(),
                    c.comment(),
                    c.after(),
                    c.uses());
        }
        for (Declared.Check c : declared.checks()) {
            line(out, prefix + "check", c.name(), c.condition(), c.column(), c.uses());
        }
        for (Declared.View v : declared.views()) {
            line(
                    out,
                    prefix + "view",
                    v.database(),
                    v.name(),
                    v.head(),
                    v.columns(),
                    v.listed(),
                    v.query(),
                    v.checkOption(),
                    v.charset(),
                    v.collation(),
                    v.uses());
        }
    }

    private CellEntry entry() {
        Words table = all("table", words -> words).get(0);
        List<CellEntry.Trigger> triggers = all(
                "trigger",
                w -> new CellEntry.Trigger(w.text(), w.text(), new Dialect(w.text(), w.text(), w.text()), w.flag()));
        return new CellEntry(
                table.text(),
                table.text(),
                table.text(),
                Long.parseLong(all("generation", Words::text).get(0)),
                all("key-id", Words::text).get(0),
                all("old-key-id", Words::text).stream().findFirst().orElse(null),
                CellEntry.Origin.valueOf(table.text().toUpperCase(Locale.ROOT)),
                all("key", Words::list).get(0),
                declared(""),
                all("moving", w -> new CellEntry.Move(w.text().equals("protect"), w.list(), triggers)).stream()
                        .findFirst()
                        .orElse(null),
                all("changing", this::change).stream().findFirst().orElse(null));
    }

    private CellEntry.Change change(Words w) {
        return new CellEntry.Change(
                new Sign(w.text(), w.text(), w.text(), w.text(), w.flag()),
                all(THEN + "key", Words::list).get(0),
                declared(THEN));
    }

    private Declared declared(String prefix) {
        return new Declared(
                all(
                        prefix + "column",
                        w -> new Declared.Secret(
                                w.text(),
                                Integer.parseInt(w.text()),
                                w.text(),
                                w.flag(),
                                w.flag(),
                                w.number(),
                                w.text())),
                all(
                        prefix + "generated",
                        w -> new Declared.Computed(
                                w.text(), w.text(), w.flag(), w.flag(), w.flag(), w.text(), w.text(), w.text(),
                                w.list())),
                all(prefix + "check", w -> new Declared.Check(w.text(), w.text(), w.text(), w.list())),
                all(
                        prefix + "view",
                        w -> new Declared.View(
                                w.text(), w.text(), w.text(), w.list(), w.flag(), w.text(), w.text(), w.text(),
                                w.text(), w.list())));
    }

    private <T> List<T> all(String kind, Function<Words, T> reader) {
        return lines.stream()
                .filter(line -> line.startsWith(kind + " "))
                .map(line -> reader.apply(new Words(line)))
                .toList();
    }

    static void line(StringBuilder out, String kind, Object... words) {
        out.append(kind);
        for (Object word : words) {
            List<?> parts = word instanceof List<?> list ? list : List.of(word);
            out.append(' ')
                    .append(parts.stream().map(part -> encode(part.toString())).collect(Collectors.joining(",")));
        }
        out.append('\n');
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8);
    }

    static String decode(String word) {
        return URLDecoder.decode(word, StandardCharsets.UTF_8);
    }

    /** The words of one line after its first, read in order. */
    static final class Words {
        private final String[] words;
        private int next = 1;

        Words(String line) {
            words = line.split(" ", -1);
        }

        String text() {
            return decode(words[next++]);
        }

        boolean flag() {
            return Boolean.parseBoolean(text());
        }

        @Nullable
        BigDecimal number() {
            String text = text();
            // An exponent could ask for any amount of memory. What is no plain number is not written back the same.
            return text.matches("-?[\\d.]{1,99}") ? new BigDecimal(text) : null;
        }

        List<String> list() {
            String word = words[next++];
            return word.isEmpty()
                    ? List.of()
                    : Stream.of(word.split(",", -1)).map(EntryFormat::decode).toList();
        }
    }
}
