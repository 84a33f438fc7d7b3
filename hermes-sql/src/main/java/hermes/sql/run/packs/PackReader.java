package hermes.sql.run.packs;

import hermes.client.inventory.Field;
import hermes.client.keys.KeyChain;
import hermes.client.packs.PackValues;
import hermes.proxy.handler.Bytes;
import hermes.proxy.handler.SqlException;
import hermes.sql.layout.FeedText;
import hermes.sql.layout.Lock;
import hermes.sql.layout.PackQuery;
import hermes.sql.layout.PackTables;
import hermes.sql.layout.Summary;
import hermes.sql.parse.Dialect;
import hermes.sql.plan.PackNeeds;
import hermes.sql.run.Cursor;
import hermes.sql.run.Execution;
import hermes.sql.term.Term;
import hermes.sql.text.Refusal;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives the values of packed tables for the rows of one query, from packs that come in the same statement. */
public final class PackReader {
    private final KeyChain keys;
    private final Dialect dialect;
    /** Whether all is to be read under locks, since rows and packs would otherwise be of different moments. */
    private final boolean latest;

    private final List<PackQuery> queries;
    private final Map<Field.Encrypted, HeldColumn> columns = new HashMap<>();

    /** Counts what a statement holds. */
    public interface Allowance {
        void hold(long bytes) throws SqlException;
    }

    /** Reads one input of a row. */
    public interface Decoder {
        @Nullable
        BigDecimal read(Bytes text) throws SqlException;
    }

    /** For one query, which is only to be described unless it {@code runs}. */
    public PackReader(Execution execution, String query, PackNeeds needs, boolean runs)
            throws SqlException, IOException {
        keys = execution.shared().keys();
        dialect = execution.dialect();
        FeedText given = new FeedText(query, dialect);
        latest = given.locksOnlySome()
                || (needs.hasTotals() && given.hasLocks())
                || (runs && given.lock() == Lock.NONE && new Moment(execution).needsLocks());
        FeedText text = latest ? new FeedText(given.latest(), dialect) : given;
        if (latest && !needs.hasTotals() && text.lock() == Lock.NONE) {
            throw Refusal.CLAUSE.of("a lock on other tables than the packed ones, in this transaction,");
        }
        queries = runs ? needs.queries(text) : List.of();
    }

    /** What to send for the query, in any of its wordings. */
    public String adapt(String query) throws SqlException {
        return latest ? new FeedText(query, dialect).latest() : query;
    }

    /** What to send before it, in the same statement. */
    public List<PackQuery> queries() {
        return queries;
    }

    /** Takes all rows of one of those. */
    public void load(PackQuery query, Cursor packs, Allowance allowance) throws SqlException, IOException {
        Map<Long, Field.Encrypted> fields = new HashMap<>();
        query.fields().forEach(field -> fields.put((long) PackTables.number(field), field));
        for (List<@Nullable Bytes> row = packs.next(); row != null; row = packs.next()) {
            Field.Encrypted field = fields.get(Digits.of(row.get(0)));
            if (field == null || Digits.of(row.get(3)) != 1) {
                throw Damage.changed(query.tables());
            }
            byte[] ciphertext =
                    Objects.requireNonNullElse(row.get(4), Bytes.EMPTY).toArray();
            PackValues values = PackValues.decrypt(keys, ciphertext, field.scale());
            allowance.hold(values.bytes());
            column(field).add(Digits.of(row.get(1)), Digits.of(row.get(2)), values);
        }
    }

    /** Null for an input that is not from a packed table. */
    public @Nullable Decoder decoder(Term input) {
        if (input instanceof Term.Cell cell && cell.field().packing() != null) {
            return column(cell.field())::value;
        }
        if (!(input instanceof Term.Total total) || total.summary().form() == Summary.Form.CELL_TOTAL) {
            return null;
        }
        Summary summary = total.summary();
        HeldColumn column = column(summary.field());
        return text -> {
            Summed summed = summary.form() == Summary.Form.ROW_SET
                    ? column.sum(text)
                    : Summed.ofTotals(keys, summary.field(), text);
            return summary.counts() ? BigDecimal.valueOf(summed.count()) : summed.count() == 0 ? null : summed.sum();
        };
    }

    private HeldColumn column(Field.Encrypted field) {
        return columns.computeIfAbsent(field, HeldColumn::new);
    }
}
