package hermes.csv;

import hermes.HermesException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The named columns of a file, once it is clear that the header is one and that no data stands above it. */
record Header(Layout layout, List<Field> fields) {
    static final int MAX_COLUMNS = 1000;

    static Header of(Layout layout, Charset charset, CsvOptions options, Set<String> secrets, Set<String> known) {
        Row row = layout.header();
        boolean detected = options.headerLine == null && options.header.isEmpty();
        List<Field> fields = new ArrayList<>();
        for (int i = 0; i < row.span(); i++) {
            String name = CsvColumn.normalise(row.cell(i));
            if (!name.isEmpty()) {
                fields.add(new Field(name, i, secrets.contains(name)));
            }
        }
        if (fields.size() > MAX_COLUMNS) {
            throw HermesException.of(
                    "line %d: the header has %d columns, and the limit is %d", row.line(), fields.size(), MAX_COLUMNS);
        }
        Header header = new Header(layout, List.copyOf(fields));
        if (detected) {
            header.requireNames();
        }
        header.requireLegibleAndDistinct(charset);
        // A file of edits has only some of a table's columns.
        header.require(secrets.stream().filter(name -> !known.contains(name)).toList(), "to encrypt");
        header.require(options.types.keySet(), "for --type");
        header.require(options.scales.keySet(), "for --scale");
        layout.titles().forEach(header::requireTitle);
        return header;
    }

    static boolean isValue(String cell) {
        return Numeral.isNumber(cell) || Moment.isDate(cell);
    }

    /**
     * Whether {@code ""} is an empty text rather than NULL. It is, unless the writer quotes everything, as the header
     * shows.
     */
    boolean keepsEmptyText() {
        return !layout.header().allQuoted();
    }

    private void requireNames() {
        Row row = layout.header();
        // Years make good headers, so a row that names a column to encrypt in words is the header whatever else it has.
        if (fields.stream().anyMatch(field -> field.secret() && !isValue(row.cell(field.index())))) {
            return;
        }
        for (Field field : fields) {
            if (isValue(row.cell(field.index()))) {
                throw HermesException.of(
                        "line %d, column %d: the header seems to be missing, since this is a value. Name the columns"
                                + " with --header NAME,NAME, or pass --header-line %1$d if this is the header",
                        row.line(), field.index() + 1);
            }
        }
    }

    private void requireLegibleAndDistinct(Charset charset) {
        Row row = layout.header();
        Map<String, Field> seen = new HashMap<>();
        for (Field field : fields) {
            String cell = row.cell(field.index());
            if (TextReader.isDamaged(cell)) {
                throw DataRows.undecodable(
                        row.line(), String.valueOf(field.index() + 1), cell, mayBeData(cell), charset);
            }
            Field twin = seen.put(field.name(), field);
            if (twin != null) {
                throw HermesException.of(
                        "line %d: columns %d and %d are both named %s. Rename one, or pass --header-line %1$d with"
                                + " --header NAME,NAME",
                        Math.max(row.line(), 1), twin.index() + 1, field.index() + 1, shown(field));
            }
        }
    }

    private void require(Collection<String> names, String purpose) {
        for (String name : names) {
            if (fields.stream().noneMatch(field -> field.name().equals(name))) {
                throw HermesException.of(
                        "there is no column %s %s. The columns are: %s. If those are not the headers, pass"
                                + " --header-line or --separator",
                        name, purpose, fields.stream().map(this::shown).collect(Collectors.joining(", ")));
            }
        }
    }

    /** A file that was sorted along with its header has data above it. */
    private void requireTitle(Row row) {
        for (Field field : fields) {
            boolean dataLike = field.secret() || row.filled().size() >= fields.size();
            if (dataLike && Numeral.isNumber(row.cell(field.index()))) {
                throw HermesException.of(
                        "line %d, column %s: this looks like data, but the header is on line %d. Move the header up,"
                                + " or pass --header-line %3$d to skip what is above it",
                        row.line(), field.name(), layout.header().line());
            }
        }
    }

    private String shown(Field field) {
        String cell = layout.header().cell(field.index());
        boolean unsplit = fields.size() == 1 && cell.chars().anyMatch(Character::isDigit);
        return unsplit || mayBeData(cell) || cell.length() > 100
                ? "(column " + (field.index() + 1) + ")"
                : field.name();
    }

    /** What is taken for the header may be a row of secrets, even one that is split at the wrong separator. */
    private static boolean mayBeData(String cell) {
        return cell.chars().anyMatch(Character::isDigit)
                && (isValue(cell)
                        || !Character.isLetter(cell.charAt(0))
                        || cell.chars().anyMatch(c -> Layout.SEPARATORS.indexOf(c) >= 0));
    }
}
