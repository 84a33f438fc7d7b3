package hermes.client.inventory;

import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Declared;
import hermes.client.catalogue.PackedRecords;
import hermes.client.catalogue.PackedSchema;
import hermes.client.catalogue.Schema;
import hermes.client.catalogue.TableName;
import hermes.client.jdbc.ColumnTraits;
import hermes.client.jdbc.Sql;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a packed table's {@link Relation} from its rows in the catalogue, once they are known to fit its columns.
 *
 * @param columns all that the server has
 */
record PackedShape(Sql sql, Place place, List<ColumnTraits> columns) {
    private static final int VERSION = 1;
    /** A table that someone has locked must not use up the lease of all the others. */
    private static final String IMPATIENT =
            "/*M! SET STATEMENT lock_wait_timeout = 0 FOR */ SELECT /*+ MAX_EXECUTION_TIME(400) */ ";

    private record Row(
            String table,
            int version,
            String keyColumn,
            String rowColumn,
            String keyId,
            @Nullable String oldKeyId,
            Schema.Secret secret) {}

    Relation.Table relation(PackedRecords records) throws SQLException {
        Schema schema = schema();
        Path contradicted =
                records.follow(place.database(), place.name(), schema.columns()).orElse(null);
        List<Field> fields = new ArrayList<>();
        List<Field> own = new ArrayList<>();
        for (ColumnTraits column : columns) {
            boolean shown = schema.plain().contains(column.type());
            (shown ? fields : own)
                    .add(new Field.Plain(
                            column.name(),
                            column.type().sqlType(),
                            shown && column.visible(),
                            column.charset(),
                            column.collation()));
        }
        for (Schema.Secret secret : schema.secrets()) {
            fields.add(
                    Math.min(secret.position(), fields.size()),
                    new Field.Encrypted(
                            secret.name(),
                            Declared.Secret.loaded(secret.name(), secret.scale())
                                    .type(),
                            true,
                            secret.scale(),
                            true,
                            null,
                            "",
                            new Field.Packing(
                                    place.database(),
                                    schema.table().name(),
                                    schema.rowColumn(),
                                    schema.keyColumn(),
                                    secret.number(),
                                    contradicted)));
        }
        fields.addAll(own);
        return new Relation.Table(
                place.database(),
                place.name(),
                List.copyOf(fields),
                List.of(schema.rowColumn()),
                List.of(),
                schema.keyId(),
                null);
    }

    private Schema schema() throws SQLException {
        List<Row> rows = rows();
        if (rows.stream().map(Row::table).distinct().count() != 1) {
            throw damage("it has packs, and the catalogue has no entry for it, or several; restore hermes_tables and"
                    + " hermes_columns from a backup");
        }
        Row entry = rows.get(0);
        if (entry.version() != VERSION) {
            throw damage("it has catalogue version " + entry.version() + ", and this Hermes reads version " + VERSION);
        }
        Schema schema = new Schema(
                new TableName(entry.table()),
                Schema.visible(ColumnTraits.types(columns)),
                rows.stream().map(Row::secret).toList(),
                entry.keyColumn(),
                entry.rowColumn(),
                entry.keyId(),
                entry.oldKeyId());
        String packs = new Place(place.database(), schema.table().packsName()).quoted();
        if (sql.number(IMPATIENT + "MAX(column_number) FROM " + packs) > rows.size()) {
            throw damage("the catalogue lacks one of its encrypted columns; restore hermes_columns from a backup");
        }
        if (sql.session().isMariaDb()
                && sql.number(
                                "SELECT COUNT(*) FROM information_schema.tables WHERE table_schema = ? AND"
                                        + " table_name = ? AND table_type = 'SYSTEM VERSIONED'",
                                place.database(),
                                place.name())
                        > 0) {
            throw damage("it is system-versioned, and its old rows would show today's amounts; drop the"
                    + " versioning directly on the server");
        }
        return PackedSchema.checked(schema, ColumnTraits.types(columns));
    }

    private List<Row> rows() throws SQLException {
        String name = sql.session().ignoresCaseOfTables() ? "LOWER(t.table_name)" : "t.table_name";
        return sql.list(
                IMPATIENT + "t.table_name,"
                        + " version, key_column, row_column, key_id, old_key_id, column_number, column_name, scale,"
                        + " position FROM " + new Place(place.database(), Catalogue.TABLES).quoted() + " AS t JOIN "
                        + new Place(place.database(), Catalogue.COLUMNS).quoted()
                        + " AS c ON c.table_name = t.table_name WHERE " + name + " = ? ORDER BY column_number",
                List.of(place.name()),
                row -> new Row(
                        row.getString(1),
                        row.getInt(2),
                        row.getString(3),
                        row.getString(4),
                        row.getString(5),
                        row.getString(6),
                        new Schema.Secret(row.getInt(7), row.getString(8), row.getInt(9), row.getInt(10))));
    }

    private DamageException damage(String finding) {
        return new DamageException(place.toString(), finding);
    }
}
