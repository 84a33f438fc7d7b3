package hermes.sql.write;

import hermes.proxy.handler.Answer;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Outcome;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.bind.Bound.Setting;
import hermes.sql.run.Writing;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * LOAD DATA LOCAL into a table of cells. The server runs one such statement itself, on a file that the proxy writes as
 * it reads the client's: in one fixed format, with each line's cells and then only its plain fields.
 */
record CellLoad(Writing writing, Bound.Loading loading, Cells cells) {
    static String sql(Bound.Loading loading) {
        List<String> fields = new ArrayList<>();
        List<String> assignments = new ArrayList<>();
        if (loading.cells().isEmpty()) {
            // While a table is being protected it has no cells yet, and a line needs a first field.
            fields.add("@hermes$0");
        }
        for (Term.Cell cell : loading.cells()) {
            String variable = "@hermes$" + (fields.size() + 1);
            fields.add(variable);
            assignments.add(Quoting.name(cell.field().stored()) + " = UNHEX(" + variable + ")");
        }
        loading.places().stream().map(Bound.Place::sql).filter(Objects::nonNull).forEach(fields::add);
        for (Setting setting : loading.settings()) {
            if (setting instanceof Setting.Plain plain) {
                assignments.add(plain.sql());
            }
        }
        return loading.target().head() + " FIELDS ESCAPED BY X'5C' (" + String.join(", ", fields) + ")"
                + (assignments.isEmpty() ? "" : " SET " + String.join(", ", assignments));
    }

    Outcome run(Answer answer) throws SqlException, IOException {
        LoadedRows rows = new LoadedRows(writing, loading);
        Bytes name = writing.execution()
                .variables()
                .statements()
                .encode(loading.statement().file());
        // A file cannot be withdrawn, so what the server has loaded of a bad one must be rolled back.
        writing.save();
        return writing.load(sql(loading), server -> {
            try (InputStream file = answer.file(name)) {
                rows.read(file, row -> write(row, server));
            }
        });
    }

    private void write(LoadedRows.Row row, OutputStream server) throws SqlException, IOException {
        List<byte @Nullable []> fields = new ArrayList<>();
        for (BigDecimal amount : row.amounts()) {
            fields.add(
                    amount == null
                            ? null
                            : HexFormat.of()
                                    .formatHex(cells.encrypt(loading.cells().get(fields.size()), amount))
                                    .getBytes(StandardCharsets.US_ASCII));
        }
        if (fields.isEmpty()) {
            fields.add(null);
        }
        writeLine(fields, row, server);
    }

    /** @param fields those that stand before the row's plain ones, which are added to them */
    static void writeLine(List<byte @Nullable []> fields, LoadedRows.Row row, OutputStream server) throws IOException {
        fields.addAll(row.plain());
        if (row.cut()) {
            // So that the server says so.
            fields.add(new byte[] {'-'});
        }
        for (int i = 0; i < fields.size(); i++) {
            write(fields.get(i), server);
            server.write(i + 1 < fields.size() ? '\t' : '\n');
        }
    }

    private static void write(byte @Nullable [] field, OutputStream server) throws IOException {
        if (field == null) {
            server.write(new byte[] {'\\', 'N'});
            return;
        }
        for (byte value : field) {
            if (value == '\\' || value == '\t' || value == '\n') {
                server.write('\\');
            }
            server.write(value);
        }
    }
}
