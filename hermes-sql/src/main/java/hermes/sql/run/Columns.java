package hermes.sql.run;

import hermes.client.inventory.Field;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.FieldType;
import hermes.sql.text.Encoding;
import java.nio.charset.StandardCharsets;

/** The definitions of a result's columns. */
public final class Columns {
    static final int NOT_NULL = 0x1;
    private static final int NO_DEFAULT = 0x1000;

    private Columns() {}

    /** The tables and columns that the proxy has made up are not shown. */
    public static Column named(Column column, Bytes name) {
        return new Column(
                column.database(),
                isOwn(column.table()) ? Bytes.EMPTY : column.table(),
                isOwn(column.originalTable()) ? Bytes.EMPTY : column.originalTable(),
                name,
                isOwn(column.originalName()) ? name : column.originalName(),
                column.extendedType(),
                column.collation(),
                column.length(),
                column.type(),
                column.flags(),
                column.decimals());
    }

    private static boolean isOwn(Bytes name) {
        return name.decode(StandardCharsets.ISO_8859_1).startsWith("hermes$");
    }

    /** A column of text that the proxy makes up. */
    public static Column text(String name, int characters) {
        return Column.computed(Bytes.utf8(name), 45, 4L * characters, FieldType.VAR_STRING, NOT_NULL, 0);
    }

    /** An encrypted column as it was declared, in the table that the server names for its cells. */
    public static Column declared(Column value, Column stored, Field.Encrypted field, Encoding encoding) {
        Bytes origin = stored.originalName().length() == 0 ? Bytes.EMPTY : encoding.show(field.name());
        int noDefault = !field.nullable() && field.defaultValue() == null ? NO_DEFAULT : 0;
        return new Column(
                stored.database(),
                stored.table(),
                stored.originalTable(),
                value.name(),
                origin,
                Bytes.EMPTY,
                value.collation(),
                value.length(),
                value.type(),
                value.flags() | noDefault,
                value.decimals());
    }
}
