package hermes.client.packs;

import hermes.client.Group;
import hermes.client.catalogue.Catalogue;
import hermes.client.catalogue.DamageException;
import hermes.client.catalogue.Schema;
import hermes.client.jdbc.Sql;
import hermes.client.keys.Ciphertexts;
import hermes.client.keys.KeyChain;
import hermes.client.layout.SumRequest;
import hermes.core.pack.Value;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Has the server sum, and decrypts one total for each group and column. */
record Sums(Sql sql, Schema schema, KeyChain keys) {
    List<Group> sum(SumRequest query) throws SQLException {
        SumPlan plan = new SumPlan(sql, schema, query);
        keys.byId(schema.keyId()).unpacker();
        // A row that plain SQL has let in, as INSERT IGNORE does under the number 0, must not make up for a deleted
        // one.
        new Rows(sql, schema, keys).requireIssued(new Catalogue(sql, schema.table()).frontier());
        List<Group> whole = plan.isWhole() ? whole(plan) : List.of();
        if (!whole.isEmpty()) {
            return Collections.unmodifiableList(whole);
        }
        return sql.session()
                .sorting(plan.sortRoom(), () -> sql.session().inCallersMode(() -> filtered(plan, query.parameters())));
    }

    /**
     * The sum of the packs, unless rows were deleted with plain SQL. Their values are still there, so the rows must
     * choose.
     */
    private List<Group> whole(SumPlan plan) throws SQLException {
        long rowCount =
                sql.number("SELECT COUNT(*) FROM " + schema.table().live().rows());
        List<Group> groups = new ArrayList<>();
        sql.stream(plan.wholeSql(), List.of(), row -> {
            if (row.getLong(1) < rowCount) {
                throw new DamageException(
                        schema.table(),
                        "packs are missing, or were written for fewer rows than it has; run hermes verify");
            }
            if (row.getLong(1) == rowCount) {
                groups.add(group(plan, row));
            }
        });
        return groups;
    }

    private List<Group> filtered(SumPlan plan, List<Object> parameters) throws SQLException {
        List<Group> groups = new ArrayList<>();
        sql.stream(plan.filteredSql(), parameters, row -> {
            if (row.getLong(plan.groups.size() + 1) != 0) {
                throw new DamageException(
                        schema.table(), "packs are missing, or rows name the wrong one; run hermes verify");
            }
            groups.add(group(plan, row));
        });
        return Collections.unmodifiableList(groups);
    }

    private Group group(SumPlan plan, ResultSet row) throws SQLException {
        List<@Nullable Object> key = new ArrayList<>();
        for (GroupKey group : plan.groups) {
            key.add(group.column().read(row, key.size() + 1));
        }
        Map<String, Group.Sum> sums = new LinkedHashMap<>();
        int index = key.size() + 2;
        for (Schema.Secret column : plan.columns) {
            BigDecimal sum = BigDecimal.valueOf(0, column.scale());
            long count = 0;
            for (int i = 0; i < plan.totalsPerColumn(); i++) {
                byte[] bytes = row.getBytes(index++);
                if (bytes != null) {
                    Value total = Ciphertexts.read(bytes);
                    if (total.count() > 0 && total.scale() != column.scale()) {
                        throw new DamageException(
                                schema.table(),
                                "the packs of " + column.name() + " have scale " + total.scale() + ", not "
                                        + column.scale());
                    }
                    sum = sum.add(keys.unpackerOf(total).sum(total));
                    count += total.count();
                }
            }
            sums.put(column.name(), new Group.Sum(count == 0 ? null : sum, count));
        }
        return new Group(Collections.unmodifiableList(key), Collections.unmodifiableMap(sums));
    }
}
