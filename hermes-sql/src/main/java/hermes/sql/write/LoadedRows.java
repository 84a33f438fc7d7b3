package hermes.sql.write;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.finish.InputRows;
import hermes.sql.parse.Expr;
import hermes.sql.parse.Load;
import hermes.sql.parse.Token;
import hermes.sql.plan.Compiler;
import hermes.sql.run.Execution;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of a LOAD DATA LOCAL, one at a time, with their amounts as the columns will hold them. */
final class LoadedRows {
    private static final int STEP = 1 << 16;
    private static final Pattern NUMBER = Pattern.compile("[-+0-9.eE ]*");

    /** A digit, and something that may be a separator. */
    private static final Pattern SEVERAL = Pattern.compile("(?s)(?=.*\\d).*[^\\p{L}\\d].*");

    private final Writing writing;
    private final Execution execution;
    private final Bound.Loading loading;
    private final Amounts amounts;
    private final Lines.Format format;
    private final Encoding charset;
    private final Compiler compiler;
    private final boolean holdsAmounts;
    private long number;
    private int held;

    /**
     * A line for the server.
     *
     * @param amounts one for each of the table's encrypted columns
     * @param plain those of its fields that the server is to get; fewer if the line ends early
     * @param cut whether it had more fields than the statement takes
     */
    record Row(List<@Nullable BigDecimal> amounts, List<byte @Nullable []> plain, boolean cut) {}

    /** Takes the rows. */
    interface Sink {
        void accept(Row row) throws SqlException, IOException;
    }

    LoadedRows(Writing writing, Bound.Loading loading) throws SqlException, IOException {
        this.writing = writing;
        this.execution = writing.execution();
        this.loading = loading;
        this.amounts = new Amounts(writing, loading.target(), false);
        Load.Format given = loading.statement().format();
        format = new Lines.Format(
                bytes(given.fieldEnd()),
                bytes(given.enclosure()),
                bytes(given.escape()),
                bytes(given.lineStart()),
                bytes(given.lineEnd()));
        if (format.enclosure().length > 1 || format.escape().length > 1) {
            throw Errors.of(1083, "42000", "Field separator argument is not what is expected; check the manual");
        } else if (format.fieldEnd().length == 0 && format.enclosure().length == 0) {
            throw Refusal.WRITE.of("a LOAD DATA of fields with fixed widths");
        } else if (format.lineEnd().length == 0 && given.skipped() > 0) {
            throw Refusal.WRITE.of("a LOAD DATA that ignores lines which have no end");
        }
        charset = charset();
        holdsAmounts = loading.places().stream().anyMatch(place -> place.amount() != null)
                || loading.settings().stream()
                        .anyMatch(setting -> setting instanceof Setting.Secret secret
                                && Stream.ofNullable(secret.value())
                                        .flatMap(Term::all)
                                        .anyMatch(Term.Argument.class::isInstance));
        List<Term.Cell> cells = loading.cells();
        compiler =
                execution.compiler(term -> execution.formulas().input(cells.indexOf(term), ((Term.Cell) term).type()));
        for (Setting setting : loading.settings()) {
            Term value = setting instanceof Setting.Secret secret ? secret.value() : null;
            if (value != null
                    && !value.all().allMatch(term -> term instanceof Term.Argument || ListedRows.isLocal(term))) {
                throw Refusal.STORED_VALUE.of("a value that the server must work out for each line of a file");
            }
        }
    }

    void read(InputStream file, Sink sink) throws SqlException, IOException {
        Lines lines = new Lines(file, format, this::need);
        lines.skip(loading.statement().format().skipped());
        List<Bound.Place> places = loading.places();
        for (Lines.Line line = lines.next(places.size()); line != null; line = lines.next(places.size())) {
            number++;
            List<@Nullable String> texts = new ArrayList<>();
            List<byte @Nullable []> plain = new ArrayList<>();
            for (byte[] field : line.fields()) {
                if (places.get(texts.size()).sql() != null) {
                    plain.add(field);
                }
                texts.add(field == null ? null : text(field));
            }
            requireAligned(line, texts);
            Map<Term.Cell, @Nullable BigDecimal> values = values(texts);
            if (amounts.pass(values)) {
                sink.accept(new Row(
                        loading.cells().stream()
                                .<@Nullable BigDecimal>map(values::get)
                                .toList(),
                        plain,
                        line.cut()));
            }
        }
    }

    private Map<Term.Cell, @Nullable BigDecimal> values(List<@Nullable String> texts) throws SqlException {
        Map<Term.Cell, @Nullable BigDecimal> values = new HashMap<>();
        for (int i = 0; i < loading.places().size(); i++) {
            Term.Cell column = loading.places().get(i).amount();
            if (column != null) {
                values.put(column, i < texts.size() ? field(column, texts.get(i)) : amounts.missing(column, number));
            }
        }
        for (Setting setting : loading.settings()) {
            if (setting instanceof Setting.Secret secret) {
                Term value = secret.value();
                @Nullable
                Object[] row = loading.cells().stream()
                        .map(cell -> values.getOrDefault(cell, Amounts.initial(cell)))
                        .toArray();
                InputRows.Value given =
                        value == null ? null : new InputRows.Value(compiler.compile(filled(value, texts)), row);
                values.put(secret.column(), amounts.value(secret.column(), given, number, false));
            }
        }
        for (Term.Cell column : loading.cells()) {
            if (!values.containsKey(column)) {
                // MySQL says nothing here of a column that lacks a default.
                values.put(
                        column,
                        execution.rules().mariadb()
                                ? amounts.value(column, null, number, false)
                                : Amounts.initial(column));
            }
        }
        return values;
    }

    private @Nullable BigDecimal field(Term.Cell column, @Nullable String text) throws SqlException {
        if (text == null) {
            return amounts.nothing(column, number);
        }
        // What a CRLF leaves after a number is a space to the servers.
        Term given = constant(text.endsWith("\r") ? text.replaceFirst("(?<=\\d)\r\\z", " ") : text);
        return amounts.value(column, new InputRows.Value(compiler.compile(given), new Object[0]), number, false);
    }

    /** The term with this line's fields in it, and with what is done to them as texts worked out. */
    private Term filled(Term term, List<@Nullable String> texts) throws SqlException {
        if (term instanceof Term.Argument field) {
            return constant(field.index() < texts.size() ? texts.get(field.index()) : null);
        }
        Term filled = term.withOperands(operand -> filled(operand, texts));
        if (term instanceof Term.Stored stored
                && stored.operand() instanceof Term.Argument
                && filled.operands().get(0).equals(Term.Constant.NULL)) {
            throw Refusal.STORED_VALUE.of("a value that reads a plain column whose field is NULL or missing");
        }
        if (!(filled instanceof Term.Call call) || call.operands().size() < 2) {
            return filled;
        }
        if (call.name().equals("IF") && call.operands().stream().skip(1).allMatch(LoadedRows::isNull)) {
            return Term.Constant.NULL;
        }
        String first = string(call.operands().get(0));
        String second = string(call.operands().get(1));
        if (call.name().equals("REPLACE")) {
            return first == null || second == null || second.isEmpty()
                    ? call.operands().get(0)
                    : constant(first.replace(
                            second,
                            Objects.requireNonNull(string(call.operands().get(2)))));
        }
        // In every collation a text with a digit differs from the empty one.
        if (first == null || !"".equals(second) || !(first.isEmpty() || first.matches("(?s).*[0-9A-Za-z].*"))) {
            return call.name().matches("NULLIF|=|<>") && call.operands().get(0).equals(Term.Constant.NULL)
                    ? Term.Constant.NULL
                    : filled;
        }
        return switch (call.name()) {
            case "NULLIF" -> constant(first.isEmpty() ? null : first);
            case "=" -> Term.Constant.number(first.isEmpty() ? "1" : "0");
            case "<>" -> Term.Constant.number(first.isEmpty() ? "0" : "1");
            default -> filled;
        };
    }

    /** Where a line is not cut as its writer meant, an amount would go to a plain column with only a warning. */
    private void requireAligned(Lines.Line line, List<@Nullable String> texts) throws SqlException {
        List<Bound.Place> places = loading.places();
        boolean uneven = line.cut() || texts.size() < places.size();
        boolean doubtful = line.unclosed();
        for (int i = 0; uneven && i < texts.size(); i++) {
            String text = Objects.requireNonNullElse(texts.get(i), "");
            if (places.get(i).sql() != null) {
                doubtful |= text.contains("\n")
                        || text.contains("\r")
                        || (texts.size() == 1 && SEVERAL.matcher(text).matches());
            } else {
                doubtful |= line.cut() && !NUMBER.matcher(text).matches();
            }
        }
        if (doubtful && holdsAmounts) {
            throw Errors.failure(
                    "line " + number + " of the file does not fit its columns, so an amount may be in a plain field;"
                            + " check FIELDS TERMINATED BY, ENCLOSED BY and LINES");
        }
    }

    private String text(byte[] field) throws SqlException {
        String text = charset.decode(Bytes.of(field));
        charset.requireCertain(text);
        return text;
    }

    private Encoding charset() throws SqlException, IOException {
        String name = loading.statement().charset();
        if (name == null || name.equals("default")) {
            Bytes given =
                    writing.values("CAST(@@character_set_database AS BINARY)").get(0);
            name = given == null ? "" : given.decode(StandardCharsets.US_ASCII);
        }
        if (name.matches("ucs2|utf16.*|utf32")) {
            throw Refusal.CHARACTER_SET.of(name);
        }
        return Encoding.of(name);
    }

    private byte[] bytes(Token separator) throws SqlException {
        String value = separator.value();
        if (separator.kind() == Token.Kind.STRING) {
            return execution.variables().statements().encode(value).toArray();
        }
        Matcher hex = Pattern.compile("(?i)(?:0x|x')((?:[0-9a-f]{2})*)'?").matcher(value);
        if (!hex.matches()) {
            throw Refusal.UNREADABLE.of("a separator in bits");
        }
        return HexFormat.of().parseHex(hex.group(1));
    }

    /** A line is held as bytes, in a buffer that doubles, and as text. */
    private void need(int bytes) throws SqlException {
        if (bytes > held) {
            held += STEP;
            writing.hold(6L * STEP);
        }
    }

    private static Term constant(@Nullable String text) {
        return text == null ? Term.Constant.NULL : new Term.Constant(Expr.Literal.Kind.STRING, text, "");
    }

    private static boolean isNull(Term term) {
        return term instanceof Term.Constant constant && constant.kind() == Expr.Literal.Kind.NULL;
    }

    private static @Nullable String string(Term term) {
        return term instanceof Term.Constant text && text.kind() == Expr.Literal.Kind.STRING ? text.value() : null;
    }
}
