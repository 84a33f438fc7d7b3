package hermes.sql.route;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.Parameter;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Token;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.run.Writing;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Refusal;
import hermes.sql.value.Type;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The values after EXECUTE ... USING. The server is asked for a variable's, and never shown a constant. */
final class Using {
    private Using() {}

    /** @param using the index of that word, or the end of the statement */
    static List<Parameter> parameters(Execution execution, Source source, int using) throws SqlException, IOException {
        List<Token> tokens = source.tokens();
        List<Parameter> parameters = new ArrayList<>();
        for (int at = using; at < tokens.size(); at += 2) {
            boolean separated = source.has(at, at == using ? "USING" : ",");
            boolean negative = source.has(at + 1, "-");
            at += negative ? 1 : 0;
            if (!separated
                    || at + 1 == tokens.size()
                    || (negative && tokens.get(at + 1).kind() != Token.Kind.NUMBER)) {
                throw Refusal.PREPARE.of("an expression after USING");
            }
            parameters.add(parameter(execution, tokens.get(at + 1), negative ? "-" : ""));
        }
        return parameters;
    }

    /** A variable's value; null for NULL. */
    static @Nullable String text(Execution execution, Token variable) throws SqlException, IOException {
        Bytes text = new Writing(execution)
                .values("CAST(CONVERT(" + variable.value() + " USING utf8mb4) AS BINARY)")
                .get(0);
        return text == null ? null : Encoding.UTF_8.decode(text);
    }

    private static Parameter parameter(Execution execution, Token token, String sign) throws SqlException, IOException {
        if (token.kind() == Token.Kind.VARIABLE) {
            return variable(execution, token);
        } else if (!execution.rules().mariadb()) {
            throw Errors.syntax("only variables may follow USING");
        } else if (token.kind() == Token.Kind.STRING) {
            return new Parameter.Text(execution.variables().statements().encode(token.value()));
        } else if (token.is("NULL")) {
            return new Parameter.Null();
        } else if (token.kind() != Token.Kind.NUMBER) {
            throw Refusal.PREPARE.of("an expression after USING");
        }
        String digits = sign + token.value();
        return digits.matches("-?\\d+")
                ? new Parameter.Whole(new BigInteger(digits))
                : digits.matches(".*[eE].*")
                        ? new Parameter.Real(Double.parseDouble(digits))
                        : new Parameter.Decimal(new BigDecimal(digits));
    }

    private static Parameter variable(Execution execution, Token variable) throws SqlException, IOException {
        Cursor result = execution.query("SELECT " + variable.value() + " LIMIT 1");
        Column column = result.columns().get(0);
        List<@Nullable Bytes> row = result.next();
        Object value = Type.of(column).read(row == null ? null : row.get(0));
        if (value == null) {
            return new Parameter.Null();
        } else if (value instanceof BigDecimal number) {
            return column.type() == FieldType.NEWDECIMAL
                    ? new Parameter.Decimal(number)
                    : new Parameter.Whole(number.toBigInteger());
        } else if (value instanceof Double real) {
            return new Parameter.Real(real);
        }
        return column.collation() == Column.BINARY_COLLATION
                ? new Parameter.Binary((Bytes) value)
                : new Parameter.Text(execution
                        .variables()
                        .statements()
                        .encode(Objects.requireNonNullElse(text(execution, variable), "")));
    }
}
