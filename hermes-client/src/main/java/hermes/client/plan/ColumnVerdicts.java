package hermes.client.plan;

import hermes.HermesException;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.Schema;
import hermes.client.definition.TableDefinition;
import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.ColumnType;
import hermes.client.jdbc.Sql;
import hermes.client.layout.Phrase;
import hermes.core.pack.Amount;
import hermes.core.pack.Decimals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What becomes of the columns that are to be encrypted, and of those that are generated from them. */
record ColumnVerdicts(Subject subject, Findings findings) {
    /** Any number of so many digits fits a cell. */
    private static final int SAFE_DIGITS = 18;

    /** Empty, with an obstacle, if the column cannot be encrypted. */
    Optional<Declared.Secret> secret(TableDefinition.Column column) throws SQLException {
        ColumnTraits traits = column.traits();
        ColumnType type = traits.type();
        String name = "column " + column.name();
        String obstacle = obstacle(column);
        if (obstacle != null) {
            findings.obstacle(name, obstacle);
            return Optional.empty();
        }
        String declared = type.sqlType().toLowerCase(Locale.ROOT);
        findings.note(name, declared + " becomes the cells " + Schema.stored(column.name()));
        if (type.dataType().equals("decimal") && Integer.parseInt(declared.split("[(,]", -1)[1]) > SAFE_DIGITS) {
            requireFit(column);
        }
        return Optional.of(new Declared.Secret(
                column.name(),
                type.scale(),
                declared,
                traits.nullable(),
                traits.visible(),
                defaultOf(column),
                traits.comment()));
    }

    /**
     * The generated columns that the server must give up, with those that it has given up before.
     *
     */
    List<Declared.Computed> generated(List<String> secrets) {
        List<Declared.Computed> all = new ArrayList<>();
        List<String> names = subject.declaredNames();
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            String after = i == 0 ? "" : names.get(i - 1);
            for (Declared.Computed c : subject.present().computed()) {
                if (c.name().equals(name)) {
                    all.add(c.following(after));
                }
            }
            TableDefinition.Column column = subject.definition().column(name).orElse(null);
            if (column != null && Declared.meet(inputs(column), secrets)) {
                ColumnTraits traits = column.traits();
                all.add(new Declared.Computed(
                        name,
                        traits.type().sqlType().toLowerCase(Locale.ROOT),
                        traits.nullable(),
                        traits.visible(),
                        traits.extra().contains("virtual"),
                        column.expression().orElseThrow().text(),
                        traits.comment(),
                        after,
                        inputs(column)));
            }
        }
        return all;
    }

    /** The columns from which one is generated, directly or not. */
    List<String> inputs(TableDefinition.Column column) {
        Set<String> inputs = new LinkedHashSet<>();
        collect(column, inputs);
        return List.copyOf(inputs);
    }

    private void collect(TableDefinition.Column column, Set<String> inputs) {
        TableDefinition table = subject.definition();
        for (String input :
                column.expression().map(each -> each.uses(table.names())).orElse(List.of())) {
            if (inputs.add(input)) {
                collect(table.column(input).orElseThrow(), inputs);
            }
        }
    }

    private @Nullable String obstacle(TableDefinition.Column column) {
        ColumnType type = column.traits().type();
        if (!type.isExactNumber()) {
            return "it is " + type.sqlType() + ", and only integers and DECIMAL can be encrypted";
        }
        if (column.expression().isPresent()) {
            return "it is generated from " + String.join(", ", inputs(column))
                    + ", which would give it away; encrypt that instead, and the proxy computes this one";
        }
        if (column.traits().extra().contains("auto_increment")) {
            return "the server must see an AUTO_INCREMENT column";
        }
        if (type.scale() > Amount.MAX_SCALE) {
            return "it has more than " + Amount.MAX_SCALE + " decimals";
        }
        String stored = Schema.stored(column.name());
        boolean own =
                subject.columns().inUse().stream().noneMatch(each -> each.name().equalsIgnoreCase(stored));
        return !own || Schema.isReserved(stored)
                ? "its cells would be named " + stored + ", and that name is taken; rename one of them"
                : null;
    }

    /** The bounds are those of every cell, so the server learns nothing by them. */
    private void requireFit(TableDefinition.Column column) throws SQLException {
        int scale = column.traits().type().scale();
        String least = BigDecimal.valueOf(Long.MIN_VALUE, scale).toPlainString();
        String most =
                new BigDecimal(BigInteger.ONE.shiftLeft(Long.SIZE).subtract(BigInteger.ONE), scale).toPlainString();
        long outside = subject.sql()
                .number("SELECT COUNT(*) FROM " + subject.place().quoted() + " WHERE " + Sql.quote(column.name())
                        + " NOT BETWEEN " + least + " AND " + most);
        String range = least + " to " + most;
        if (outside > 0) {
            findings.obstacle(
                    "column " + column.name(), outside + " of its values are outside a cell's range, " + range);
        } else {
            findings.note("column " + column.name(), "its values fit, and new ones must stay within " + range);
        }
    }

    private @Nullable BigDecimal defaultOf(TableDefinition.Column column) {
        String text = column.defaultValue().map(Phrase::text).orElse("NULL");
        if (text.replaceAll("[()]", "").equals("NULL")) {
            return null;
        }
        int scale = column.traits().type().scale();
        Optional<BigDecimal> constant = Optional.of(text)
                .filter(each -> each.matches("[(']*(?:-\\(?)?\\d+(?:\\.\\d+)?[')]*"))
                .flatMap(each -> Decimals.rescaled(new BigDecimal(each.replaceAll("[()']", "")), scale))
                .filter(number -> fits(number, scale));
        if (constant.isEmpty()) {
            findings.loss("default of " + column.name(), text + " is no constant that fits a cell, and is dropped");
        }
        return constant.orElse(null);
    }

    private static boolean fits(BigDecimal number, int scale) {
        try {
            Amount.of(number, scale);
            return true;
        } catch (HermesException tooLarge) {
            return false;
        }
    }
}
