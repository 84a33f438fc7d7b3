package hermes.sql.bind;

import hermes.client.inventory.Relation;
import hermes.sql.parse.Load;
import hermes.sql.term.Block;
import hermes.sql.term.Term;
import hermes.sql.text.Quoting;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A bound statement. */
public sealed interface Bound {
    /** Null unless the statement is one SELECT. */
    default @Nullable Block query() {
        if (this instanceof Read read) {
            return read.block();
        }
        return this instanceof Unchanged unchanged
                ? unchanged.block()
                : this instanceof Rewritten rewritten ? rewritten.block() : null;
    }

    /** It involves no encrypted column. */
    record Unchanged(@Nullable Block block) implements Bound {}

    /** The server can do all of it, in other words than the client's. */
    record Rewritten(String sql, @Nullable Block block) implements Bound {}

    /** A query that the proxy may have to finish. */
    record Read(Block block) implements Bound {}

    /** A write that the proxy takes part in. */
    sealed interface Write extends Bound {}

    /**
     * INSERT or REPLACE.
     *
     * @param rows each with a setting for the same columns, among them every encrypted one. With a source there is one,
     *     and only its columns count
     * @param returning that clause; may be empty
     * @param returned the cells among its columns, by their places
     */
    record Insert(
            Target target,
            List<List<Setting>> rows,
            @Nullable Selected source,
            @Nullable Upsert upsert,
            String returning,
            Map<Integer, Term.Cell> returned)
            implements Write {
        public List<Setting> columns() {
            return rows.get(0);
        }
    }

    /**
     * The query of an INSERT. Its first outputs go to the first columns.
     *
     * @param beside for each of its last outputs, the term by which ON DUPLICATE KEY UPDATE reads it
     * @param buffered whether it reads the table itself, for which the server first stores its rows
     */
    record Selected(Block query, List<Term> beside, boolean buffered) {
        /** The table whose columns the plain terms beside are. */
        public static final String TABLE = "`hermes$rows`";

        /** The column for a plain term, by its place among those. */
        public static String column(int index) {
            return "`hermes$beside" + index + "`";
        }

        public int width() {
            return query.outputs().size() - beside.size();
        }
    }

    /**
     * ON DUPLICATE KEY UPDATE.
     *
     * @param offered the terms for the encrypted values of the row that was to be inserted
     * @param aliased whether terms name that row by {@link #ALIAS}
     * @param deprecated how often the client has used VALUES(), of which MySQL warns
     */
    record Upsert(List<Setting> settings, Set<Term> offered, boolean aliased, int deprecated) {
        public static final String ALIAS = "`hermes$new`";
    }

    /**
     * LOAD DATA LOCAL.
     *
     * @param places one for each field of a line
     * @param settings those of its SET
     * @param cells all the table's encrypted columns
     */
    record Loading(Target target, Load statement, List<Place> places, List<Setting> settings, List<Term.Cell> cells)
            implements Write {}

    /**
     * Where a field goes. With neither it is for a variable that the server does not need.
     *
     * @param sql a plain column, or a variable
     */
    record Place(@Nullable String sql, Term.@Nullable Cell amount) {}

    /**
     * UPDATE or DELETE of rows that the proxy must see first.
     *
     * @param rows chooses and locks them, and has no outputs
     * @param joined whether a row of a table may be among them several times, or be made up by an outer join
     */
    record Change(List<Part> parts, Block rows, boolean joined) implements Write {}

    /**
     * What a change does to one of its tables.
     *
     * @param settings none for a DELETE
     */
    record Part(Target target, List<Setting> settings) {}

    /**
     * The table that is written to.
     *
     * @param table for an ordinary one, without fields or a key, which only the server knows
     * @param alias its name in the terms
     * @param sql the table under that name
     * @param head the start of the statement that writes it, up to and with the table
     * @param takesOrder whether that statement may have an ORDER BY and a LIMIT
     */
    record Target(
            Relation.Table table,
            String alias,
            String sql,
            String head,
            boolean takesOrder,
            boolean ignore,
            List<Check> checks) {
        public boolean isOrdinary() {
            return table.fields().isEmpty();
        }
    }

    /** A constraint that the proxy enforces. */
    record Check(String name, Term condition) {}

    /** A column, and what it is given. */
    sealed interface Setting {
        /** A plain column, by its bare name. */
        record Plain(String column, Term value) implements Setting {
            public String sql() {
                return Quoting.name(column) + " = " + value.sql();
            }
        }

        /**
         * An encrypted column.
         *
         * @param value null for the default
         */
        record Secret(Term.Cell column, @Nullable Term value) implements Setting {}
    }
}
