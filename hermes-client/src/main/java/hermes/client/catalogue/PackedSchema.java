package hermes.client.catalogue;

import hermes.client.jdbc.ColumnType;
import java.util.List;

/** The way to a packed table's checked schema, for those who read its catalogue from another database. */
public final class PackedSchema {
    private PackedSchema() {}

    /**
     * Gives the schema, or fails if it does not fit the table.
     *
     * @param all the table's columns, with those that only Hermes needs
     */
    public static Schema checked(Schema schema, List<ColumnType> all) {
        new SchemaCheck(schema, all).ofPacks();
        return schema;
    }
}
