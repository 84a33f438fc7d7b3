package hermes.sql.run;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.Column;
import hermes.proxy.handler.Server;
import hermes.proxy.handler.SqlException;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result, as the text protocol has it. */
public interface Cursor {
    List<Column> columns();

    /** Null after the last row. */
    @Nullable
    List<@Nullable Bytes> next() throws SqlException, IOException;

    /** Says that no more rows will be asked for, so that none need be held. */
    default void abandon() {}

    /** The same rows, under other definitions. */
    default Cursor withColumns(List<Column> definitions) {
        Cursor rows = this;
        return new Cursor() {
            @Override
            public List<Column> columns() {
                return definitions;
            }

            @Override
            public @Nullable List<@Nullable Bytes> next() throws SqlException, IOException {
                return rows.next();
            }
        };
    }

    static Cursor of(Server.Result result) {
        return new Cursor() {
            @Override
            public List<Column> columns() {
                return result.columns();
            }

            @Override
            public @Nullable List<@Nullable Bytes> next() throws SqlException, IOException {
                return result.nextRow();
            }
        };
    }

    static Cursor of(List<Column> columns, List<List<@Nullable Bytes>> rows) {
        Iterator<List<@Nullable Bytes>> left = rows.iterator();
        return new Cursor() {
            @Override
            public List<Column> columns() {
                return columns;
            }

            @Override
            public @Nullable List<@Nullable Bytes> next() {
                return left.hasNext() ? left.next() : null;
            }
        };
    }
}
