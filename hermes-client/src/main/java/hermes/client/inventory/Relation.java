package hermes.client.inventory;

import hermes.client.layout.Phrase;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table or view that only a proxy can read in full. Its SQL is as the server prints it in its default mode. */
public sealed interface Relation {
    String database();

    String name();

    /** Whether it is a table whose values are in packs. Such a table has no entry in the catalogue of cells. */
    default boolean isPacked() {
        return false;
    }

    /**
     * A table with encrypted columns, as its users declared it.
     *
     * @param fields in their declared order, without the columns that hold cells or that only a conversion needs
     * @param rowKey plain columns, among the fields, that are never NULL and together identify a row by an index
     * @param keyId the key of new cells
     */
    record Table(
            String database,
            String name,
            List<Field> fields,
            List<String> rowKey,
            List<Check> checks,
            String keyId,
            @Nullable Move move)
            implements Relation {
        @Override
        public boolean isPacked() {
            return packing() != null;
        }

        /** That of its first encrypted column; null for a table of cells. */
        public Field.@Nullable Packing packing() {
            for (Field field : fields) {
                if (field instanceof Field.Encrypted encrypted) {
                    return encrypted.packing();
                }
            }
            return null;
        }
    }

    /**
     * A view over encrypted columns, of which the server keeps only the name. Bare names are in its database.
     *
     * @param updatable false if it was made with ALGORITHM = TEMPTABLE
     * @param checkOption its clause; empty if it has none
     * @param collation that of the connection over which it was made
     */
    record View(
            String database,
            String name,
            List<String> columns,
            String query,
            boolean updatable,
            String checkOption,
            String collation)
            implements Relation {
        /** For a query as the server prints it, with each join in parentheses. */
        public boolean isJoin() {
            Phrase words = Phrase.of(query);
            return words.at(words.find("FROM") + 1).is("\\(");
        }

        /** Likewise, whether new rows may go to that table or view, and not just its subqueries. */
        boolean mayWrite(Place table) {
            Phrase words = Phrase.of(query);
            int from = words.find("FROM");
            return isJoin()
                    || (words.at(from + 1).bare().equalsIgnoreCase(table.database())
                            && words.at(from + 3).bare().equalsIgnoreCase(table.name()));
        }

        public boolean checked() {
            return !checkOption.isEmpty();
        }
    }

    /** A CHECK constraint on encrypted columns alone, which the server can no longer enforce. */
    record Check(String name, String condition) {}

    /**
     * Some columns are being protected or unprotected, and one ALTER TABLE may switch them all at any moment.
     *
     * @param column the declared name of one of them
     * @param whilePlain the table for as long as, or as soon as, the server has a column of that name
     */
    record Move(String column, Table whilePlain) {}
}
