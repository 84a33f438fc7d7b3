package hermes.sql.value;

import hermes.proxy.handler.SqlException;
import java.util.ArrayList;
import java.util.List;

/** An expression that can be printed as SQL and built as a formula. */
record Term(Form form, String name, List<Term> operands) {
    static final Term NULL = new Term(Form.NULL, "NULL", List.of());

    enum Form {
        COLUMN,
        NUMBER,
        STRING,
        NULL,
        CAST,
        CALL
    }

    static Term column(int index) {
        return new Term(Form.COLUMN, "c" + index, List.of());
    }

    static Term number(String literal) {
        return literal.startsWith("-")
                ? call("NEG", number(literal.substring(1)))
                : new Term(Form.NUMBER, literal, List.of());
    }

    static Term string(String value) {
        return new Term(Form.STRING, value, List.of());
    }

    static Term cast(Term operand, String type) {
        return new Term(Form.CAST, type, List.of(operand));
    }

    static Term call(String name, Term... operands) {
        return new Term(Form.CALL, name, List.of(operands));
    }

    int index() {
        return Integer.parseInt(name.substring(1));
    }

    Formula build(Formulas formulas, List<Type> columns, int collation) throws SqlException {
        List<Formula> built = new ArrayList<>();
        for (Term operand : operands) {
            built.add(operand.build(formulas, columns, collation));
        }
        return switch (form) {
            case COLUMN -> formulas.input(index(), columns.get(index()));
            case NUMBER -> formulas.number(name);
            case STRING -> formulas.string(name, collation);
            case NULL -> formulas.nothing();
            case CAST ->
                name.equals("CHAR") ? formulas.text(name, built, collation) : formulas.cast(built.get(0), name);
            case CALL ->
                Formulas.knowsText(name, built.size())
                        ? formulas.text(name, built, collation)
                        : formulas.call(name, built);
        };
    }

    String sql() {
        List<String> parts = operands.stream().map(Term::sql).toList();
        return switch (form) {
            case COLUMN, NUMBER, NULL -> name;
            case STRING -> "'" + name + "'";
            case CAST -> "CAST(" + parts.get(0) + " AS " + name + ")";
            case CALL -> sql(parts);
        };
    }

    private String sql(List<String> parts) {
        String first = parts.get(0);
        List<String> rest = parts.subList(1, parts.size());
        return switch (name) {
            case "NEG" -> "(-" + first + ")";
            case "NOT" -> "(NOT " + first + ")";
            case "IN", "NOT IN" -> "(" + first + " " + name + " (" + String.join(", ", rest) + "))";
            case "BETWEEN", "NOT BETWEEN" -> "(" + first + " " + name + " " + String.join(" AND ", rest) + ")";
            case "CASE" -> "(CASE" + branches(parts);
            case "CASE OF" -> "(CASE " + first + branches(rest);
            case "+", "-", "*", "/", "DIV", "MOD", "=", "<>", "<", "<=", ">", ">=", "<=>", "AND", "OR", "XOR" ->
                "(" + String.join(" " + name + " ", parts) + ")";
            default ->
                name.startsWith("IS ") ? "(" + first + " " + name + ")" : name + "(" + String.join(", ", parts) + ")";
        };
    }

    private static String branches(List<String> parts) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < parts.size(); i++) {
            text.append(i % 2 == 1 ? " THEN " : i == parts.size() - 1 ? " ELSE " : " WHEN ")
                    .append(parts.get(i));
        }
        return text + " END)";
    }
}
