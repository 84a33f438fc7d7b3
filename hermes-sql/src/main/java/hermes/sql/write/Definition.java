package hermes.sql.write;

import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.bind.Bound;
import hermes.sql.run.Writing;
import hermes.sql.text.Encoding;
import hermes.sql.text.Errors;
import hermes.sql.text.Quoting;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What only the server knows of a table's plain columns.
 *
 * @param key those of the primary key, or of the index that serves as one
 * @param numbered the one with AUTO_INCREMENT; may be empty
 */
record Definition(List<Field.Plain> columns, List<String> key, List<String> generated, String numbered) {
    private static final int WIDTH = 7;

    static Definition of(Writing writing, Relation.Table table) throws SqlException, IOException {
        List<Field.Plain> columns = new ArrayList<>();
        List<String> key = new ArrayList<>();
        List<String> generated = new ArrayList<>();
        String numbered = "";
        Encoding results = writing.execution().results();
        for (List<@Nullable Bytes> row :
                writing.askAll("SHOW FULL COLUMNS FROM " + Quoting.name(table.database(), table.name()))) {
            if (row.size() < WIDTH) {
                throw Errors.failure("the server gave a malformed list of columns");
            }
            List<String> text = row.stream()
                    .map(value -> value == null ? "" : results.decode(value))
                    .toList();
            String collation = text.get(2).isEmpty() || text.get(2).equals("NULL") ? null : text.get(2);
            columns.add(new Field.Plain(
                    text.get(0),
                    text.get(1).toLowerCase(Locale.ROOT),
                    !text.get(6).contains("INVISIBLE"),
                    collation == null ? null : collation.replaceFirst("_.*", ""),
                    collation));
            numbered = text.get(6).contains("auto_increment") ? text.get(0) : numbered;
            if (text.get(4).equals("PRI")) {
                key.add(text.get(0));
            }
            if (text.get(6).matches(".*(VIRTUAL|STORED|PERSISTENT).*")) {
                generated.add(text.get(0));
            }
        }
        return new Definition(columns, key, generated, numbered);
    }

    /** The target's table, with the fields and the key of an ordinary one. */
    static Relation.Table complete(Writing writing, Bound.Target target) throws SqlException, IOException {
        Relation.Table table = target.table();
        if (!target.isOrdinary()) {
            return table;
        }
        Definition definition = of(writing, table);
        return new Relation.Table(
                table.database(), table.name(), List.copyOf(definition.columns), definition.key, List.of(), "", null);
    }

    /** Empty if it has no such column, which the server will say. */
    static String typeOf(Relation.Table table, String column) {
        return table.fields().stream()
                .filter(field -> field.name().equalsIgnoreCase(column))
                .map(Field::type)
                .findFirst()
                .orElse("");
    }
}
