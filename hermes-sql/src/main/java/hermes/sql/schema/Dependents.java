package hermes.sql.schema;

import hermes.client.catalogue.Declared;
import hermes.client.layout.Phrase;
import hermes.proxy.handler.SqlException;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** What becomes of the generated columns, checks and views in an entry when columns are dropped or renamed. */
record Dependents(ColumnOrder order, boolean mariadb) {
    /** Without their places, which are known only once all columns have theirs. */
    List<Declared.Computed> computed(List<Declared.Computed> before) throws SqlException {
        List<Declared.Computed> after = new ArrayList<>();
        for (Declared.Computed column : before) {
            String name = order.newName(column.name());
            if (name == null) {
                continue;
            }
            for (String input : column.uses()) {
                if (!mariadb && (order.isDropped(input) || order.isRenamed(input))) {
                    throw Errors.of(3108, "HY000", "Column '" + input + "' has a generated column dependency.");
                } else if (order.isDropped(input)) {
                    throw Errors.unknownColumn(input, "GENERATED ALWAYS AS");
                }
            }
            after.add(column.as(name, renamed(column.expression()), order.renamed(column.uses())));
        }
        return after;
    }

    /** @param redefined the columns whose definitions are replaced, and with them MariaDB's checks in those */
    List<Declared.Check> checks(List<Declared.Check> before, List<String> redefined) throws SqlException {
        List<Declared.Check> after = new ArrayList<>();
        for (Declared.Check check : before) {
            if (Declared.has(redefined, check.column())
                    || order.isDropped(check.column())
                    || (check.uses().stream().allMatch(order::isDropped)
                            && (mariadb || check.uses().size() == 1))) {
                continue;
            }
            for (String input : check.uses()) {
                if (!mariadb && (order.isDropped(input) || order.isRenamed(input))) {
                    throw Errors.of(
                            3959,
                            "HY000",
                            "Check constraint '" + check.name() + "' uses column '" + input
                                    + "', hence column cannot be dropped or renamed.");
                } else if (order.isDropped(input)) {
                    throw Errors.unknownColumn(input, "CHECK");
                }
            }
            String column = Objects.requireNonNullElse(order.newName(check.column()), "");
            after.add(new Declared.Check(
                    column.isEmpty() ? check.name() : column,
                    renamed(check.condition()),
                    column,
                    order.renamed(check.uses())));
        }
        return after;
    }

    /** As on the server, a view keeps its text, and fails while that names a column which is gone. */
    List<Declared.View> views(List<Declared.View> before) {
        return before.stream()
                .map(view -> view.as(view.database(), view.query(), order.renamed(view.uses())))
                .toList();
    }

    /** The server prints every column's name in quotes. */
    private String renamed(String sql) {
        Phrase phrase = Phrase.of(sql);
        StringBuilder text = new StringBuilder(sql);
        for (int i = phrase.size() - 1; i >= 0; i--) {
            String written = phrase.at(i).text();
            String name = written.startsWith("`") ? order.newName(phrase.at(i).bare()) : null;
            if (name != null) {
                text.replace(phrase.start(i), phrase.start(i) + written.length(), Quoting.name(name));
            }
        }
        return text.toString();
    }
}
