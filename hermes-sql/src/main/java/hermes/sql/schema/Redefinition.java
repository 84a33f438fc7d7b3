package hermes.sql.schema;

import hermes.HermesException;
import hermes.client.catalogue.Declared;
import hermes.core.pack.Amount;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Token;
import hermes.sql.run.Execution;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import hermes.sql.text.Refusal;
import hermes.sql.value.Warning;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives an encrypted column's declaration after a clause, as the server would have read it. Its cells stay as they are,
 * so its type cannot lose decimals.
 */
record Redefinition(Execution execution, Declared.Secret column, RowRules rules) {
    private static final int MAX_COMMENT_LENGTH = 1024;
    private static final Pattern NUMERAL =
            Pattern.compile("[-+]?(\\d{1,99}(\\.\\d{0,99})?|\\.\\d{1,99})([eE][-+]?\\d{1,2})?");

    Declared.Secret after(Clause clause) throws SqlException {
        Scan in = clause.body();
        Declared.Secret changed = switch (clause.kind()) {
            case REDEFINE -> defined(clause.newName(), in);
            case ALTER -> altered(in);
            default -> with(clause.newName(), column.visible());
        };
        in.expectEnd();
        return changed;
    }

    private Declared.Secret altered(Scan in) throws SqlException {
        if (in.take("DROP DEFAULT")) {
            return column.withDefault(null);
        } else if (in.take("SET DEFAULT")) {
            return column.withDefault(
                    stored(constant(in), NumberType.of(column, execution.dialect()), column.nullable(), column.name()));
        }
        in.expect("SET");
        if (execution.rules().mariadb() || !in.sees("VISIBLE", "INVISIBLE")) {
            throw in.unreadable();
        }
        return with(column.name(), in.next().is("VISIBLE"));
    }

    private Declared.Secret defined(String name, Scan in) throws SqlException {
        NumberType type = NumberType.read(in, column.name(), execution.warnings()::add);
        requireFit(type, name);
        boolean nullable = true;
        boolean visible = true;
        boolean hasDefault = false;
        BigDecimal value = null;
        String comment = "";
        while (!in.isDone()) {
            if (in.sees("NULL", "NOT NULL")) {
                nullable = !in.take("NOT");
                in.next();
            } else if (in.take("DEFAULT")) {
                hasDefault = true;
                value = constant(in);
            } else if (in.take("COMMENT")) {
                comment = comment(in, name);
            } else if (in.sees("VISIBLE", "INVISIBLE")) {
                visible = in.next().is("VISIBLE");
            } else {
                throw Refusal.STATEMENT.of("a change of " + column.name()
                        + " with more than a type, NULL, a default, a comment and visibility");
            }
        }
        if (column.nullable() && !nullable && !execution.variables().isStrict()) {
            // The server would fill the cells of each NULL with zeros.
            throw Refusal.STATEMENT.of("a change of " + column.name() + " to NOT NULL outside strict mode");
        }
        return new Declared.Secret(
                name,
                type.scale(),
                type.text(),
                nullable,
                visible,
                hasDefault ? stored(value, type, nullable, name) : null,
                comment);
    }

    private void requireFit(NumberType type, String name) throws SqlException {
        if (type.scale() < column.scale()) {
            throw Refusal.STATEMENT.of("a change of " + column.name() + " to fewer decimals");
        } else if (type.contains(NumberType.of(column, execution.dialect()))) {
            return;
        }
        rules.add(
                Quoting.name(column.name()) + " BETWEEN " + type.least().toPlainString() + " AND "
                        + type.most().toPlainString(),
                execution.variables().isStrict()
                        ? Errors.of(1264, "22003", "Out of range value for column '" + name + "'")
                        : Refusal.STATEMENT.of("a change of " + column.name() + " that would cut values to fit"));
    }

    private Declared.Secret with(String name, boolean visible) {
        return new Declared.Secret(
                name,
                column.scale(),
                column.type(),
                column.nullable(),
                visible,
                column.defaultValue(),
                column.comment());
    }

    /** The server keeps three bytes of a character at most. */
    private static String comment(Scan in, String name) throws SqlException {
        Token token = in.next();
        if (token.kind() != Token.Kind.STRING || Encoding.hasRawBytes(token.value())) {
            throw in.unreadable();
        }
        String text = token.value().replaceAll("[\\x{10000}-\\x{10FFFF}]", "?");
        if (text.length() > MAX_COMMENT_LENGTH) {
            throw Errors.of(
                    1629, "HY000", "Comment for field '" + name + "' is too long (max = " + MAX_COMMENT_LENGTH + ")");
        }
        return text;
    }

    private @Nullable BigDecimal constant(Scan in) throws SqlException {
        if (in.sees("(")) {
            Scan inside = in.bracket();
            BigDecimal value = constant(inside);
            if (!inside.isDone()) {
                throw noConstant();
            }
            return value;
        } else if (in.take("NULL")) {
            return null;
        } else if (in.sees("TRUE", "FALSE")) {
            return in.next().is("TRUE") ? BigDecimal.ONE : BigDecimal.ZERO;
        }
        String sign = in.sees("-", "+") ? in.next().value() : "";
        Token token = in.next();
        String digits = sign + token.value().strip();
        // The server rounds a number with an exponent as a DOUBLE.
        boolean exact =
                token.kind() == Token.Kind.STRING || (token.kind() == Token.Kind.NUMBER && !digits.matches(".*[eE].*"));
        if (!exact || !NUMERAL.matcher(digits).matches()) {
            throw noConstant();
        }
        return new BigDecimal(digits);
    }

    private SqlException noConstant() {
        return Refusal.STATEMENT.of("a change of the default of " + column.name() + " to what is no exact number");
    }

    private @Nullable BigDecimal stored(@Nullable BigDecimal value, NumberType type, boolean nullable, String name)
            throws SqlException {
        if (value == null && nullable) {
            return null;
        }
        BigDecimal rounded = value == null ? null : value.setScale(type.scale(), RoundingMode.HALF_UP);
        if (value == null || rounded == null || !type.holds(rounded)) {
            throw Errors.of(1067, "42000", "Invalid default value for '" + name + "'");
        }
        try {
            Amount.of(rounded, type.scale());
        } catch (HermesException e) {
            throw Refusal.STATEMENT.of(
                    "a change of the default of " + name + " to a number whose digits do not fit 64 bits");
        }
        if (rounded.compareTo(value) != 0 && type.text().startsWith("decimal")) {
            execution.warnings().add(new Warning("Note", 1265, "Data truncated for column '" + name + "' at row 1"));
        }
        return rounded;
    }
}
