package hermes.cli.sql;

import hermes.cli.console.Failures;
import hermes.cli.console.Output;
import hermes.cli.console.Subcommand;
import hermes.cli.options.DatabaseOptions;
import hermes.cli.options.KeyOptions;
import hermes.core.format.Form;
import hermes.sandbox.SqlScript;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sql",
        header = "Run SQL from -e, standard input or a prompt.",
        description = "With keys, it runs statements as hermes proxy would. A script stops at its first error."
                + " Binary ciphertexts are printed as base64.")
final class SqlCommand extends Subcommand {
    @Option(
            names = {"-e", "--execute"},
            paramLabel = "SQL",
            description = "Run these statements and exit.")
    private @Nullable String statements;

    @Option(names = "--format", description = "${COMPLETION-CANDIDATES}. A table on a terminal, else tsv.")
    private Output.Format format = Output.isTerminal() ? Output.Format.TABLE : Output.Format.TSV;

    @Option(
            names = {"-N", "--skip-column-names"},
            description = "Print tsv without a header.")
    private boolean bare;

    @Option(names = "--local-sums", description = "Add cells up here, for a server without the Hermes functions.")
    private boolean localSums;

    @Option(names = "--direct", description = "Ignore the keys: the server gets each statement as it is written.")
    private boolean direct;

    @Mixin
    private DatabaseOptions database;

    @Mixin
    private KeyOptions keys;

    @Override
    @SuppressWarnings("SystemConsoleNull")
    protected void run() throws IOException, SQLException {
        if (bare && wasGiven("--format") && format != Output.Format.TSV) {
            throw wrongCall("-N goes only with the format tsv");
        }
        if (direct && (localSums || wasGiven("--keys"))) {
            throw wrongCall("--direct goes with neither --keys nor --local-sums");
        }
        format = bare ? Output.Format.TSV : format;
        try (Route route = direct || (keys.named().isEmpty() && !localSums)
                        ? Route.direct(database)
                        : Route.withKeys(database, keys, localSums);
                Statement statement = route.connection().createStatement()) {
            statement.setEscapeProcessing(false);
            if (statements == null && Output.isTerminal() && System.console() != null) {
                converse(route, statement);
            } else {
                runScript(route, statement);
            }
        }
    }

    private void runScript(Route route, Statement statement) throws IOException, SQLException {
        // A decoder of its own reports bytes that are not UTF-8, where a charset would replace them.
        SqlScript script = new SqlScript(
                statements != null
                        ? new StringReader(statements)
                        : new InputStreamReader(System.in, StandardCharsets.UTF_8.newDecoder()));
        try {
            for (String sql = script.next(); sql != null && !isLast(sql); sql = script.next()) {
                route.admit(sql);
                execute(statement, sql, false);
            }
        } catch (CharacterCodingException e) {
            throw new IOException("the SQL is not UTF-8 text; save it as UTF-8", e);
        }
    }

    private void converse(Route route, Statement statement) throws IOException, SQLException {
        err().println("End each statement with a semicolon. Ctrl-D leaves.");
        try (Prompt prompt = new Prompt()) {
            for (String sql = prompt.next(); sql != null && !isLast(sql); sql = prompt.next()) {
                try {
                    route.admit(sql);
                    execute(statement, sql, true);
                } catch (SQLException e) {
                    if (route.connection().isClosed()) {
                        throw e;
                    }
                    err().println("ERROR: " + Failures.describe(e));
                }
            }
        }
    }

    private static boolean isLast(String sql) {
        return sql.matches("(?i)quit|exit");
    }

    private void execute(Statement statement, String sql, boolean prompt) throws SQLException {
        for (boolean rows = statement.execute(sql);
                rows || statement.getUpdateCount() >= 0;
                rows = statement.getMoreResults()) {
            if (rows) {
                try (ResultSet result = statement.getResultSet()) {
                    print(result);
                }
            } else if (prompt) {
                err().println("OK, " + statement.getUpdateCount() + " rows");
            }
        }
    }

    private void print(ResultSet result) throws SQLException {
        ResultSetMetaData columns = result.getMetaData();
        List<String> header = new ArrayList<>();
        for (int i = 1; i <= columns.getColumnCount(); i++) {
            header.add(columns.getColumnLabel(i));
        }
        Output output = new Output(out(), format, header, bare);
        while (result.next()) {
            List<@Nullable Object> cells = new ArrayList<>();
            for (int i = 1; i <= header.size(); i++) {
                cells.add(cell(result, i, columns.getColumnType(i)));
            }
            output.row(cells);
        }
        output.finish();
        if (format == Output.Format.TABLE) {
            out().println();
        }
    }

    private @Nullable Object cell(ResultSet row, int index, int type) throws SQLException {
        return switch (type) {
            case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT, Types.DECIMAL, Types.BIT ->
                row.getBigDecimal(index);
            case Types.REAL, Types.DOUBLE ->
                format == Output.Format.TSV ? row.getString(index) : row.getBigDecimal(index);
            default -> text(row.getBytes(index));
        };
    }

    private static @Nullable Object text(byte @Nullable [] bytes) {
        if (bytes == null) {
            return null;
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException binary) {
            return Form.recognises(ByteBuffer.wrap(bytes))
                    ? new String(Form.TEXT.fromBinary(bytes), StandardCharsets.US_ASCII)
                    : bytes;
        }
    }
}
