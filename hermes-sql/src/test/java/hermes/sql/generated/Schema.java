package hermes.sql.generated;

import hermes.sql.generated.Scope.Source;
import hermes.sql.generated.Value.Kind;
import hermes.sql.twin.Layout;
import hermes.sql.twin.Marks;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Two tables with encrypted amounts, an ordinary one and two views. A seed chooses their types, keys and rows. */
record Schema(List<Table> tables, Layout layout) {
    static final List<String> SMALL = List.of("1", "0", "2", "5", "-3", "2.50", "0.05", "99.99", "100", "2.5", "-0.50");
    static final List<String> MARKED = List.of("100", "100.50", "200.25", "050", "101", "999.9999", "100.505").stream()
            .map(rest -> Marks.START + rest)
            .toList();
    static final List<String> NAMES = List.of("'a'", "'A'", "'á'", "'a '", "'b'", "'B'", "''", "'ab'", "'Zoe'");
    static final List<String> GRADES = List.of("'low'", "'mid'", "'high'");
    static final List<String> DAYS = List.of("'2023-12-31'", "'2024-01-15'", "'2024-02-29'", "'2024-02-01'");

    private static final List<Amount> TYPES = List.of(
            Amount.decimal(12, 2),
            Amount.decimal(15, 2),
            Amount.decimal(18, 4),
            Amount.decimal(18, 9),
            Amount.decimal(10, 0),
            Amount.decimal(4, 2),
            new Amount("DECIMAL(11,3) UNSIGNED", "0.000", "99999999.999"),
            new Amount("INT", "-2147483648", "2147483647"),
            new Amount("INT UNSIGNED", "0", "4294967295"),
            new Amount("SMALLINT", "-32768", "32767"),
            new Amount("BIGINT", "-9223372036854775808", "9223372036854775807"),
            new Amount("BIGINT UNSIGNED", "0", "18446744073709551615"));

    private static final String VIEWS = """
            CREATE VIEW paid AS SELECT id, ref, name, pay, fee * 1.5 AS gross FROM sale WHERE pay > 0;
            CREATE VIEW totals AS SELECT ref, SUM(pay) AS total, MAX(fee) AS most FROM cost GROUP BY ref;
            """;

    /** A type with its range. */
    record Amount(String type, String least, String greatest) {
        static Amount decimal(int digits, int scale) {
            String most =
                    new BigDecimal("9".repeat(digits)).movePointLeft(scale).toPlainString();
            return new Amount("DECIMAL(" + digits + "," + scale + ")", "-" + most, most);
        }

        Amount with(String attributes) {
            return new Amount(type + attributes, least, greatest);
        }

        String value(Dice dice, boolean secret, boolean extreme) {
            if (!type.contains("NOT NULL") && dice.oneIn(6)) {
                return "NULL";
            } else if (extreme && dice.oneIn(4)) {
                return dice.pick(least, greatest);
            }
            BigDecimal most = new BigDecimal(greatest);
            BigDecimal value = new BigDecimal(dice.pick(secret && dice.oneIn(2) ? MARKED : SMALL))
                    .setScale(most.scale(), RoundingMode.DOWN);
            return value.compareTo(most) > 0 || value.compareTo(new BigDecimal(least)) < 0
                    ? String.valueOf(dice.below(7))
                    : value.toPlainString();
        }
    }

    record Table(String name, boolean secret, Amount pay, Amount fee, String rest) {
        Source source() {
            return new Source(
                    name,
                    List.of(
                            plain("id", Kind.LINK),
                            plain("ref", Kind.LINK),
                            new Value("pay", Kind.NUMBER, secret, false),
                            new Value("fee", Kind.NUMBER, secret, false),
                            plain("qty", Kind.NUMBER),
                            plain("rate", Kind.NUMBER),
                            plain("name", Kind.TEXT),
                            plain("grade", Kind.ENUM),
                            plain("day", Kind.DATE),
                            plain("ratio", Kind.REAL),
                            plain("note", Kind.LONG)),
                    true);
        }

        String definition() {
            return ("CREATE TABLE %s (id INT NOT NULL, ref INT, pay %s, fee %s, qty INT, rate DECIMAL(6,3),"
                            + " name VARCHAR(20), grade ENUM('low', 'mid', 'high'), day DATE, ratio DOUBLE, %s")
                    .formatted(name, pay.type(), fee.type(), rest);
        }

        String row(Dice dice, int id, boolean extreme) {
            return String.join(
                    ", ",
                    String.valueOf(id),
                    orNull(dice, List.of("1", "2", "3", "1", "2", "5", "77")),
                    pay.value(dice, secret, extreme),
                    fee.value(dice, secret, extreme),
                    orNull(dice, List.of("1", "2", "3", "0", "10", "-4", extreme ? "2147483647" : "7")),
                    orNull(dice, List.of("1", "0.5", "0.075", "2.5", "0", "-1.25", "999.999")),
                    orNull(dice, NAMES),
                    orNull(dice, GRADES),
                    orNull(dice, DAYS),
                    orNull(dice, List.of("0.1", "2.5", "1e10", "0", "-0.3")),
                    orNull(dice, List.of("CONCAT(REPEAT('x', 1100), " + dice.pick("'a'", "'A'", "'b'") + ")")));
        }
    }

    static Schema of(Dice dice, Layout layout) {
        String collation = dice.pick(
                "",
                "",
                " COLLATE utf8mb4_general_ci",
                " COLLATE utf8mb4_unicode_ci",
                " COLLATE utf8mb4_bin",
                " CHARACTER SET latin1");
        List<Table> tables = new ArrayList<>();
        for (String name : List.of("sale", "cost", "memo")) {
            String rest = "note " + dice.pick("TEXT", "VARCHAR(1200)")
                    + dice.pick(
                            ", PRIMARY KEY (id)",
                            ", PRIMARY KEY (id)",
                            ", UNIQUE KEY (id)",
                            ", part CHAR(2) NOT NULL DEFAULT 'p', PRIMARY KEY (part, id), UNIQUE KEY (id)")
                    + dice.pick("", ", KEY (ref)", ", KEY (name)", ", KEY (ref, grade)")
                    + (layout == Layout.CELLS && dice.oneIn(4) ? ", CHECK (fee <> 13)" : "") + ")" + collation;
            tables.add(new Table(name, !name.equals("memo"), amount(dice, layout), amount(dice, layout), rest));
        }
        return new Schema(tables, layout);
    }

    /** A packed column has only a scale, and holds what fits 64 bits. */
    private static Amount amount(Dice dice, Layout layout) {
        if (layout == Layout.PACKS) {
            int scale = dice.pick(List.of(2, 2, 2, 0, 4, 9));
            String most = BigDecimal.valueOf(Long.MAX_VALUE, scale).toPlainString();
            return new Amount("DECIMAL(20," + scale + ")", "-" + most, most);
        }
        return dice.pick(dice.oneIn(2) ? TYPES : TYPES.subList(0, 3))
                .with(dice.pick("", "", " DEFAULT 4", " NOT NULL", " NOT NULL DEFAULT 0"));
    }

    private static Value plain(String name, Kind kind) {
        return new Value(name, kind, false, false);
    }

    private static String orNull(Dice dice, List<String> values) {
        return dice.oneIn(8) ? "NULL" : dice.pick(values);
    }

    String script() {
        return tables.stream().map(table -> table.definition() + ";\n").collect(Collectors.joining())
                + (layout == Layout.CELLS ? VIEWS : "");
    }

    String[] encrypted() {
        return tables.stream()
                .filter(Table::secret)
                .map(table -> table.name() + ": pay, fee")
                .toArray(String[]::new);
    }

    /** The views are rarer than the tables. */
    List<Source> sources() {
        Value pay = new Value("pay", Kind.NUMBER, true, false);
        Value ref = plain("ref", Kind.LINK);
        List<Source> all = new ArrayList<>();
        for (int index : new int[] {0, 1, 0, 1, 2, 0, 1, 0, 1, 2}) {
            all.add(tables.get(index).source());
        }
        if (layout == Layout.PACKS) {
            return all;
        }
        all.add(new Source(
                "paid", List.of(plain("id", Kind.LINK), ref, plain("name", Kind.TEXT), pay, pay.as("gross")), true));
        all.add(new Source("totals", List.of(ref, pay.as("total"), pay.as("most")), true));
        return all;
    }

    /** Statements that give every table new rows. Past 16 of them a total takes another form. */
    List<String> rows(Dice dice) {
        boolean extreme = dice.oneIn(4);
        List<String> statements = new ArrayList<>();
        for (Table table : tables) {
            statements.add("DELETE FROM " + table.name());
            List<String> rows = new ArrayList<>();
            for (int id = dice.pick(List.of(6, 8, 5, 3, 12, 7, 9, 20, 1, 0, 6, 8)); id > 0; id--) {
                rows.add("(" + table.row(dice, id, extreme) + ")");
            }
            if (!rows.isEmpty()) {
                statements.add("INSERT INTO %s (%s) VALUES\n%s"
                        .formatted(table.name(), Value.list(table.source().columns()), String.join(",\n", rows)));
            }
        }
        return statements;
    }
}
