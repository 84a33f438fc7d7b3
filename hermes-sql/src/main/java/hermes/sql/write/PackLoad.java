package hermes.sql.write;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.run.Writing;
import hermes.sql.run.packs.PackWriter;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * LOAD DATA LOCAL into a packed table. The server loads a file that has each line's place and its plain fields. The
 * amounts are held until it has shown which lines it took.
 */
record PackLoad(Writing writing, Bound.Loading loading) {
    static String sql(Bound.Loading loading, String rowColumn) {
        List<String> fields = new ArrayList<>(List.of(Quoting.name(rowColumn), Quoting.name(Schema.PACK)));
        loading.places().stream().map(Bound.Place::sql).filter(Objects::nonNull).forEach(fields::add);
        List<String> assignments = loading.settings().stream()
                .filter(Setting.Plain.class::isInstance)
                .map(setting -> ((Setting.Plain) setting).sql())
                .toList();
        return loading.target().head() + " FIELDS ESCAPED BY X'5C' (" + String.join(", ", fields) + ")"
                + (assignments.isEmpty() ? "" : " SET " + String.join(", ", assignments));
    }

    Outcome run(Answer answer) throws SqlException, IOException {
        PackedRows table = new PackedRows(writing, loading.target());
        String row = Quoting.name(table.rowColumn());
        if (loading.places().stream().anyMatch(place -> row.equalsIgnoreCase(place.sql()))
                || loading.settings().stream()
                        .anyMatch(setting -> setting instanceof Setting.Plain plain
                                && plain.column().equalsIgnoreCase(table.rowColumn()))) {
            throw Refusal.PACKED.of("a write to " + table.rowColumn());
        }
        LoadedRows rows = new LoadedRows(writing, loading);
        Bytes name = writing.execution()
                .variables()
                .statements()
                .encode(loading.statement().file());
        PackWriter writer = table.writer();
        PackWriter.Numbers numbers = writer.reserve(false);
        List<List<@Nullable BigDecimal>> values = new ArrayList<>();
        Outcome outcome = writing.load(sql(loading, table.rowColumn()), server -> {
            try (InputStream file = answer.file(name)) {
                rows.read(file, line -> {
                    PackWriter.Place place = numbers.place(values.size());
                    values.add(amounts(line, writer.fields()));
                    write(line, place, server);
                });
            }
        });
        writer.add(numbers, values);
        return outcome;
    }

    /** In the order of the table's columns. */
    private List<@Nullable BigDecimal> amounts(LoadedRows.Row line, List<Field.Encrypted> fields) throws SqlException {
        List<Field.Encrypted> given =
                loading.cells().stream().map(Term.Cell::field).toList();
        List<@Nullable BigDecimal> amounts = new ArrayList<>(fields.size());
        for (Field.Encrypted field : fields) {
            BigDecimal amount = line.amounts().get(given.indexOf(field));
            Cells.requireFit(field, amount);
            amounts.add(amount);
        }
        writing.hold(amounts);
        return amounts;
    }

    private static void write(LoadedRows.Row line, PackWriter.Place place, OutputStream server) throws IOException {
        List<byte @Nullable []> first = new ArrayList<>();
        for (long number : new long[] {place.row(), place.pack()}) {
            first.add(Long.toString(number).getBytes(StandardCharsets.US_ASCII));
        }
        CellLoad.writeLine(first, line, server);
    }
}
