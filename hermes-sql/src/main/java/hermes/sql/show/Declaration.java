package hermes.sql.show;

import hermes.client.catalogue.Schema;
import hermes.client.inventory.Field;
import hermes.client.inventory.Relation;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.SqlException;
import hermes.sql.finish.Reading;
import hermes.sql.run.Execution;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A column that its users know.
 *
 * @param anchor the server's column whose row stands for it; null for a view, which has only one
 * @param shown null if that row is right as it is
 */
record Declaration(@Nullable String anchor, @Nullable Shown shown) {
    /** In their order. */
    static List<Declaration> of(Execution execution, Relation relation) throws SqlException, IOException {
        List<Declaration> all = new ArrayList<>();
        if (relation instanceof Relation.Table table) {
            for (Field field : table.fields()) {
                String anchor = field instanceof Field.Encrypted encrypted
                        ? encrypted.anchor()
                        : field instanceof Field.Computed ? table.rowKey().get(0) : field.name();
                if (!isOwn(field.name())) {
                    all.add(new Declaration(
                            anchor, Shown.of(field, execution.rules().mariadb())));
                }
            }
        } else if (relation instanceof Relation.View view) {
            for (Column column : Reading.star(execution, view.database(), view.name())) {
                all.add(new Declaration(
                        null,
                        Shown.of(
                                view.columns().get(all.size()),
                                column,
                                execution.results(),
                                execution.rules().mariadb())));
            }
        }
        return all;
    }

    /** Whether a column of the server's is one of Hermes' own. */
    static boolean isOwn(String column) {
        return column.toLowerCase(Locale.ROOT).startsWith(Schema.OWN);
    }
}
