package hermes.sql.bind;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.FieldType;
import hermes.proxy.handler.Parameter;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Expr;
import hermes.sql.term.Term;
import hermes.sql.text.Encoding;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;

/** Turns what a client has bound into terms. Their text is a literal, since the server may crash on a bound one. */
public final class Parameters {
    private Parameters() {}

    public static Term term(Parameter parameter, Encoding encoding, boolean backslashEscapes) throws SqlException {
        if (parameter instanceof Parameter.Whole whole) {
            return number(whole.value().toString());
        } else if (parameter instanceof Parameter.Decimal decimal) {
            return decimal(decimal.value());
        } else if (parameter instanceof Parameter.Real real) {
            if (!Double.isFinite(real.value())) {
                throw Refusal.PARAMETER.of("a parameter that is infinite or not a number");
            }
            String digits = Double.toString(real.value());
            return number(digits.contains("E") ? digits : digits + "E0");
        } else if (parameter instanceof Parameter.Temporal temporal) {
            String keyword = temporal.type() == FieldType.DATE
                    ? "DATE"
                    : temporal.type() == FieldType.TIME ? "TIME" : "TIMESTAMP";
            // A typed literal cannot have a month or a day of zero.
            return opaque((temporal.text().matches("\\d+-(00-|\\d+-00).*") ? "" : keyword)
                    + Quoting.string(temporal.text(), backslashEscapes));
        } else if (parameter instanceof Parameter.Binary binary) {
            return binary(binary.value());
        } else if (parameter instanceof Parameter.Text text) {
            String value = encoding.decode(text.value());
            encoding.requireCertain(value);
            return new Term.Constant(Expr.Literal.Kind.STRING, value, Quoting.string(value, backslashEscapes));
        }
        return Term.Constant.NULL;
    }

    public static Term decimal(BigDecimal value) throws SqlException {
        // An exponent could make a few bytes into a gigabyte of zeros.
        if (Math.abs((long) value.scale()) > 400) {
            throw Refusal.PARAMETER.of("a DECIMAL parameter with so large an exponent");
        }
        String digits = value.toPlainString();
        return number(digits.contains(".") ? digits : digits + ".");
    }

    /** MySQL gives a parameter the type of the number beside it, where a literal string would make both DOUBLEs. */
    static Term besideNumber(Term parameter) {
        return parameter instanceof Term.Constant text
                        && text.kind() == Expr.Literal.Kind.STRING
                        && text.value().matches("-?\\d{1,35}(\\.\\d{1,30})?")
                ? number(text.value())
                : parameter;
    }

    static Term number(String text) {
        return text.startsWith("-")
                ? new Term.Call("NEG", List.of(Term.Constant.number(text.substring(1))), text)
                : Term.Constant.number(text);
    }

    private static Term binary(Bytes value) {
        return opaque("_binary " + Quoting.hex(value.toArray()));
    }

    private static Term opaque(String sql) {
        return new Term.Opaque(sql, Set.of(Term.Trait.LITERAL));
    }
}
