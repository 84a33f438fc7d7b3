package hermes.sql.schema;

import hermes.proxy.handler.SqlException;
import hermes.sql.parse.Source;
import hermes.sql.parse.Span;
import hermes.sql.text.Quoting;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One clause of ALTER TABLE.
 *
 * @param name that of the column, constraint or index; empty if it is about none
 * @param newName the column's afterwards
 * @param optional whether it has MariaDB's IF EXISTS, or IF NOT EXISTS
 * @param text all of it but the column's position
 * @param body what follows the names, up to that position
 * @param after the column before it; empty for FIRST, and null if it gives no position
 */
record Clause(
        Kind kind,
        String name,
        String newName,
        boolean optional,
        String text,
        Scan body,
        @Nullable String after) {
    private static final String[] NO_COLUMN = {
        "INDEX",
        "KEY",
        "FULLTEXT",
        "SPATIAL",
        "PRIMARY",
        "UNIQUE",
        "FOREIGN",
        "CONSTRAINT",
        "CHECK",
        "PARTITION",
        "PERIOD FOR",
        "PERIOD IF",
        "SYSTEM VERSIONING",
        "VECTOR INDEX",
        "VECTOR KEY"
    };

    enum Kind {
        ADD,
        DROP,
        /** MODIFY and CHANGE. */
        REDEFINE,
        RENAME,
        /** ALTER COLUMN. */
        ALTER,
        DROP_CHECK,
        /** It may name a check or an index. */
        DROP_CONSTRAINT,
        DROP_INDEX,
        /** The body is the new name. */
        RENAME_TABLE,
        /** An index or a constraint is added. */
        ADD_OTHER,
        OTHER;

        boolean isOfColumn() {
            return this == ADD || this == DROP || this == REDEFINE || this == RENAME || this == ALTER;
        }
    }

    /** Gives several for an ADD with a list. */
    static List<Clause> read(Scan in) throws SqlException {
        int from = in.at();
        Clause other = new Clause(Kind.OTHER, "", "", false, in.text(), in.copy(), null);
        if (in.take("ADD")) {
            return added(in);
        } else if (in.take("DROP")) {
            return List.of(dropped(in, other));
        } else if (in.sees("MODIFY", "CHANGE")) {
            boolean renames = in.next().is("CHANGE");
            in.take("COLUMN");
            boolean optional = in.take("IF EXISTS");
            String name = in.name();
            String newName = renames ? in.name() : name;
            return List.of(positioned(Kind.REDEFINE, name, newName, optional, in.textSince(from), in));
        } else if (in.take("RENAME COLUMN")) {
            boolean optional = in.take("IF EXISTS");
            String name = in.name();
            in.expect("TO");
            return List.of(new Clause(Kind.RENAME, name, in.name(), optional, other.text(), in, null));
        } else if (!in.sees("RENAME INDEX", "RENAME KEY") && in.take("RENAME")) {
            in.take("TO", "AS", "=");
            return List.of(new Clause(Kind.RENAME_TABLE, "", "", false, other.text(), in, null));
        } else if (in.take("ALTER") && !in.sees(NO_COLUMN)) {
            in.take("COLUMN");
            boolean optional = in.take("IF EXISTS");
            String name = in.name();
            return List.of(new Clause(Kind.ALTER, name, name, optional, other.text(), in, null));
        }
        return List.of(other);
    }

    @Override
    public Scan body() {
        return body.copy();
    }

    private static List<Clause> added(Scan in) throws SqlException {
        boolean column = in.take("COLUMN");
        boolean optional = in.take("IF NOT EXISTS");
        List<Clause> clauses = new ArrayList<>();
        boolean listed = in.sees("(");
        for (Scan item : listed ? in.bracket().items() : List.of(in)) {
            if ((listed || !column) && item.sees(NO_COLUMN)) {
                clauses.add(new Clause(Kind.ADD_OTHER, "", "", false, "ADD " + item.text(), item, null));
            } else {
                String name = item.name();
                clauses.add(positioned(
                        Kind.ADD,
                        name,
                        name,
                        optional,
                        "ADD COLUMN " + (optional ? "IF NOT EXISTS " : "") + Quoting.name(name),
                        item));
            }
        }
        if (listed) {
            in.expectEnd();
        }
        return clauses;
    }

    private static Clause dropped(Scan in, Clause other) throws SqlException {
        Kind kind;
        if (in.take("PRIMARY KEY")) {
            return new Clause(Kind.DROP_INDEX, "PRIMARY", "", false, other.text(), in, null);
        } else if (in.take("INDEX", "KEY")) {
            kind = Kind.DROP_INDEX;
        } else if (in.take("CHECK")) {
            kind = Kind.DROP_CHECK;
        } else if (in.take("CONSTRAINT")) {
            kind = Kind.DROP_CONSTRAINT;
        } else if (in.sees(NO_COLUMN)) {
            return other;
        } else {
            in.take("COLUMN");
            kind = Kind.DROP;
        }
        boolean optional = in.take("IF EXISTS");
        return new Clause(kind, in.name(), "", optional, other.text(), in, null);
    }

    private static Clause positioned(Kind kind, String name, String newName, boolean optional, String head, Scan in) {
        Span all = in.rest();
        Source source = in.source();
        int end = all.to();
        String after = null;
        if (end - 2 > all.from()
                && source.has(end - 2, "AFTER")
                && source.tokens().get(end - 1).mayBeName()) {
            after = source.tokens().get(end - 1).value();
            end -= 2;
        } else if (end - 1 > all.from() && source.has(end - 1, "FIRST") && !source.has(end - 2, "REFERENCES")) {
            after = "";
            end--;
        }
        Scan body = new Scan(source, new Span(all.from(), end));
        return new Clause(kind, name, newName, optional, head + " " + body.text(), body, after);
    }
}
