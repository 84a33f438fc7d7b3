package hermes.sql.schema;

import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.run.Execution;
import hermes.sql.run.Task;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The way into this package. */
public final class SchemaStatements {
    private SchemaStatements() {}

    /**
     * Null unless it is a statement that the catalogue can follow.
     *
     * @param suspected whether it may involve an encrypted column, as far as its words tell
     */
    public static @Nullable Task task(Source source, boolean suspected) {
        Changing.Work work = work(source, suspected);
        return work == null ? null : Changing.task(work);
    }

    /** Whether it takes away or replaces what it names, and so must run even if that is damaged. */
    public static boolean replaces(Source source) {
        return dropsTables(source) || source.has(0, "DROP", "VIEW") || CreateView.is(source);
    }

    public static boolean makesView(Source source) {
        return CreateView.is(source);
    }

    public static boolean dropsDatabase(Source source) {
        return new Scan(source).sees("DROP DATABASE", "DROP SCHEMA");
    }

    /** Ends the session's transaction, as each of these statements does. */
    public static void commit(Execution execution) throws SqlException, IOException {
        if (execution.server().state().inTransaction()) {
            execution
                    .server()
                    .query(Bytes.utf8("COMMIT AND NO CHAIN NO RELEASE"))
                    .outcome();
        }
    }

    private static Changing.@Nullable Work work(Source source, boolean suspected) {
        Scan in = new Scan(source);
        if (in.take("ALTER")) {
            in.take("ONLINE");
            in.take("IGNORE");
            if (in.sees("TABLE")) {
                return changing -> new AlterTable(changing, source).alter();
            }
        } else if (in.sees("DROP INDEX")) {
            return changing -> new AlterTable(changing, source).dropIndex();
        } else if (in.sees("RENAME TABLE", "RENAME TABLES")) {
            return changing -> new WholeTables(changing, source).rename();
        } else if (dropsTables(source)) {
            return changing -> new WholeTables(changing, source).drop();
        } else if (dropsDatabase(source)) {
            return changing -> new WholeTables(changing, source).dropDatabase();
        } else if (in.sees("DROP VIEW")) {
            return changing -> new HeldViews(changing).drop(source);
        }
        return CreateView.is(source) ? changing -> new CreateView(changing, source, suspected).run() : null;
    }

    private static boolean dropsTables(Source source) {
        return new Scan(source).sees("DROP TABLE", "DROP TABLES");
    }
}
